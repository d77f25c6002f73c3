import { refuseValues } from "./checks.js";
import type { ApproxOptions } from "./types.js";

/** Whether two lists of one length agree element by element within the tolerances. */
export function allClose(a: readonly number[], b: readonly number[], options: ApproxOptions = {}): boolean {
  if (typeof options !== "object" || options === null) {
    refuseValues("approxEquals", "options { absolute, relative }", options);
  }
  const fallback = options.absolute === undefined && options.relative === undefined ? 1e-12 : 0;
  const { absolute = fallback, relative = fallback } = options;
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
