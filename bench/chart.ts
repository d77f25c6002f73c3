// A bar chart of times as SVG: one group for each operation, each bar a multiple of our time on a logarithmic axis.
import { formatFigure, formatTime, type Timings } from "./harness.js";

const COLORS: Record<string, string> = {
  Orthant: "#1f6fd0",
  NumPy: "#8a8f98",
  "numpy-ts": "#e0912a",
  "ml-matrix": "#c2504a",
};
const WIDTH = 760;
const LEFT = 190;
const BAR = 17;
/** The axis starts at this multiple of our time. */
const ORIGIN = 0.1;
const PIXELS_PER_DECADE = 120;

const xOf = (ratio: number): number =>
  Math.round(LEFT + PIXELS_PER_DECADE * Math.log10(Math.max(ratio, 1.1 * ORIGIN) / ORIGIN));

export function drawChart(caption: string, groups: readonly (Timings & { readonly title: string })[]): string {
  const parts: string[] = [];
  let y = 48;
  for (const { title, ours, peers } of groups) {
    parts.push(`<text x="16" y="${y + 12}" font-weight="bold">${title}</text>`);
    const times: Record<string, number> = { Orthant: ours, ...peers };
    for (const name of Object.keys(COLORS).filter((known) => known in times)) {
      const ratio = times[name] / ours;
      const label = formatTime(times[name]) + (name === "Orthant" ? "" : ` (${formatFigure(ratio)}×)`);
      parts.push(
        `<text x="${LEFT - 8}" y="${y + 12}" text-anchor="end">${name}</text>`,
        `<rect x="${LEFT}" y="${y + 1}" width="${xOf(ratio) - LEFT}" height="${BAR - 3}" fill="${COLORS[name]}"/>`,
        `<text x="${xOf(ratio) + 6}" y="${y + 12}">${label}</text>`,
      );
      y += BAR;
    }
    y += 12;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${y}" width="${WIDTH}" font-family="sans-serif" font-size="12" fill="#222">`,
    `<title>${caption}</title>`,
    `<rect width="100%" height="100%" fill="white"/>`,
    `<text x="16" y="26" font-size="14">${caption}</text>`,
    ...parts,
    "</svg>\n",
  ].join("\n");
}
