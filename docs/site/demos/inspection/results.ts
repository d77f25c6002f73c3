// The verdict and its figures, in words.
import type { Verdict } from "../../../../examples/verdict.js";
import { byId, count, element, figure, showFacts } from "../shared/dom.js";
import type { Inspection } from "./inspect.js";
import { describeScale } from "./units.js";

export function showFiles({ partName, scanName, faces, deviations, scale }: Inspection): void {
  const rescaled = scale === 1 ? "" : `, rescaled ${describeScale(scale)}`;
  showFacts("facts", {
    Part: `${partName}, ${count(faces.length / 3)} faces`,
    Scan: `${scanName}, ${count(deviations.length)} points${rescaled}`,
  });
}

export function showVerdict({ deviations, turn }: Inspection, verdict: Verdict, isSimulated: boolean): void {
  const { passed, warnings, below, above, tolerance } = verdict;
  const isDoubtful = warnings.length > 0;
  const points = `${count(verdict.count)} ${isSimulated ? "simulated " : ""}points`;
  const reason = passed ? `All ${points} are within` : `${count(below + above)} of ${points} are beyond`;
  const word = passed ? "Pass" : "Fail";
  byId("verdict").className = isDoubtful ? "doubtful" : word.toLowerCase();
  byId("verdict").replaceChildren(
    element("strong", "", isDoubtful ? `${word}, but in doubt` : word),
    ...[`${reason} ±${tolerance}.`, ...warnings].map((sentence) => element("div", "", sentence)),
  );
  showFacts("result", {
    Deviation: `${figure(verdict.min)} to ${figure(verdict.max)}, RMS ${figure(verdict.rms)}`,
    Faults: `${count(below)} points inside, ${count(above)} outside`,
    Strays: `${count(deviations.length - verdict.count)} left out`,
    Alignment: `turned by ${((turn * 180) / Math.PI).toFixed(1)}°`,
  });
}
