import { clearChart } from "../shared/dom.js";

const COLORS = ["#ff7b7b", "#6fdc9f", "#7ab3ff"];
const DECADES = 5;
const INSET = { left: 40, right: 14, top: 12, bottom: 22 };

/** Plots singular values, relative to the largest, on logarithmic axes, and shades those that are kept. */
export function drawSpectrum(channels: readonly number[][], rank: number): void {
  const { context, width, height } = clearChart("spectrum");
  const { length } = channels[0];
  const largest = Math.max(...channels.map(([first]) => first)) || 1;
  const [across, down] = [width - INSET.left - INSET.right, height - INSET.top - INSET.bottom];
  const xOf = (place: number): number => INSET.left + (across * Math.log(place)) / Math.log(Math.max(length, 2));
  const yOf = (ratio: number): number => INSET.top + down * Math.min(-Math.log10(ratio) / DECADES, 1);

  context.fillStyle = "#7ab3ff28";
  context.fillRect(INSET.left, INSET.top, Math.max(xOf(rank) - INSET.left, 2), down);
  for (let decade = 0; decade <= DECADES; decade++) {
    const y = yOf(10 ** -decade);
    context.fillStyle = "#2e3745";
    context.fillRect(INSET.left, y, across, 1);
    context.fillStyle = "#9aa6b6";
    context.fillText(decade === 0 ? "1" : `1e−${decade}`, 6, y + 4);
  }
  context.textAlign = "center";
  for (let place = 1; place <= length; place *= 10) context.fillText(String(place), xOf(place), height - 7);
  for (const [c, values] of channels.entries()) {
    context.beginPath();
    for (const [i, value] of values.entries()) context.lineTo(xOf(i + 1), yOf(value / largest));
    context.strokeStyle = COLORS[c];
    context.stroke();
  }
}
