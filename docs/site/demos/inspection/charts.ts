import { colorOf } from "../../../../examples/deviation-colors.js";
import type { Verdict } from "../../../../examples/verdict.js";
import { byId, clearChart, figure } from "../shared/dom.js";
import type { Inspection } from "./inspect.js";
import type { Section } from "./worker.js";

const BINS = 61;
const INSET = 28;

const cssColorOf = (fraction: number): string => `rgb(${colorOf(fraction).join(" ")})`;

/** The color scale, under a histogram of the deviations whose heights are logarithmic, with the tolerance marked. */
export function drawLegend({ deviations }: Inspection, { isStray, tolerance }: Verdict, range: number): void {
  const { context, width, height } = clearChart("legend");
  const counts = new Array<number>(BINS).fill(0);
  for (let i = 0; i < deviations.length; i++)
    counts[Math.min(Math.max(Math.floor(((deviations[i] / range + 1) / 2) * BINS), 0), BINS - 1)] += 1 - isStray[i];
  const [across, base, tallest] = [width - 2 * INSET, height - 36, Math.log1p(Math.max(...counts))];
  for (const [bin, amount] of counts.entries()) {
    const [x, bar] = [INSET + (across * bin) / BINS, ((base - 20) * Math.log1p(amount)) / tallest];
    context.fillStyle = cssColorOf((2 * bin) / (BINS - 1) - 1);
    context.fillRect(x, base - bar, across / BINS - 1, bar);
    context.fillRect(x, base + 3, across / BINS + 1, 12);
  }
  context.fillStyle = "#e3e8ef";
  for (const limit of tolerance <= range ? [-tolerance, tolerance] : [])
    context.fillRect(INSET + (across * (limit / range + 1)) / 2 - 0.5, 6, 1, base + 12);
  context.textAlign = "center";
  for (const step of [-1, -0.5, 0, 0.5, 1]) {
    context.fillText(`${step > 0 ? "+" : ""}${figure(step * range)}`, INSET + (across * (step + 1)) / 2, height - 7);
  }
  context.fillStyle = "#9aa6b6";
  context.fillText("inside", INSET + 12, 14);
  context.fillText("outside", width - INSET - 14, 14);
  byId("legend").ariaLabel = `Deviations from ${figure(-range)}, in blue, to +${figure(range)}, in red`;
}

/** Draws the section face on, with a whisker for each deviation beside it, and gives the whiskers' magnification. */
export function drawProfile(
  inspection: Inspection,
  { segments, nearby }: Section,
  axis: number,
  range: number,
  greatest: number,
): number {
  const { context, width, height } = clearChart("profile");
  const { extent, points, normals, deviations } = inspection;
  const [right, up] = [0, 1, 2].filter((other) => other !== axis);
  const scale = Math.min((width - 2 * INSET) / extent[right], (height - 2 * INSET) / extent[up]);
  const magnification = Math.max(Number(((0.7 * INSET) / (scale * Math.max(range, greatest))).toPrecision(1)), 1);
  const lineTo = (flat: Float32Array, at: number, along = 0): void =>
    context.lineTo(
      width / 2 + scale * (flat[at + right] + (along && along * normals[at + right])),
      height / 2 - scale * (flat[at + up] + (along && along * normals[at + up])),
    );
  context.lineWidth = 1.2;
  for (const i of nearby) {
    context.beginPath();
    lineTo(points, 3 * i, -deviations[i]);
    lineTo(points, 3 * i, (magnification - 1) * deviations[i]);
    context.strokeStyle = cssColorOf(deviations[i] / range);
    context.stroke();
  }
  context.strokeStyle = "#e3e8ef";
  for (let at = 0; at < segments.length; at += 6) {
    context.beginPath();
    lineTo(segments, at);
    lineTo(segments, at + 3);
    context.stroke();
  }
  return magnification;
}
