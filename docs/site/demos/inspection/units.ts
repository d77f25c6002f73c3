// The question that comes before the alignment, when a scan's size does not suit its part.
import { byId } from "../shared/dom.js";
import { Cancelled, showProgress } from "../shared/status.js";

const MILLIMETERS = { millimeters: 1, meters: 1000, inches: 25.4, centimeters: 10, feet: 304.8 };

const dialog = byId<HTMLDialogElement>("units");

/** The commonest units that differ by this factor. */
function explain(scale: number): string {
  const units = Object.entries(MILLIMETERS);
  for (const [ofPart, partUnit] of units) {
    const match = units.find(([, scanUnit]) => Math.abs(scanUnit / partUnit / scale - 1) < 1e-9);
    if (match) return `, as if it were in ${match[0]} and the part in ${ofPart}`;
  }
  return "";
}

export const describeScale = (scale: number): string =>
  `${scale < 1 ? "÷" : "×"} ${Number(Math.max(scale, 1 / scale).toPrecision(4))}`;

/** Gives the factor that the user chooses: `scale` or 1. */
export async function askForScale(scanName: string, scale: number): Promise<number> {
  showProgress("Waiting for your answer", 0);
  byId("hint").textContent = `${scanName} is too ${scale < 1 ? "large" : "small"} for the part${explain(scale)}.`;
  byId("rescale").textContent = `Rescale ${describeScale(scale)}`;
  byId("patch").hidden = scale < 1;
  dialog.returnValue = "";
  dialog.showModal();
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
  if (!dialog.returnValue) throw new Cancelled();
  return dialog.returnValue === "rescale" ? scale : 1;
}

export const withdrawQuestion = (): void => dialog.close("");
