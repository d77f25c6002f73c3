import { readOptions } from "../support/options.js";
import { refuseValues } from "./checks.js";
import type { ApproxOptions } from "./types.js";

/** Whether two lists of one length agree element by element within the tolerances. */
export function allClose(a: readonly number[], b: readonly number[], given?: ApproxOptions): boolean {
  const options = readOptions("approxEquals", given, ["absolute", "relative"]);
  const isDefault = options.absolute === undefined && options.relative === undefined;
  const { absolute = isDefault ? 1e-12 : 0, relative = isDefault ? 1e-9 : 0 } = options;
  if (!(typeof absolute === "number" && absolute >= 0 && typeof relative === "number" && relative >= 0)) {
    refuseValues("approxEquals", "tolerances of 0 or more", absolute, relative);
  }
  return a.every((x, i) => {
    const gap = Math.abs(x - b[i]);
    return (
      x === b[i] || (gap < Infinity && gap <= Math.max(absolute, relative * Math.max(Math.abs(x), Math.abs(b[i]))))
    );
  });
}
