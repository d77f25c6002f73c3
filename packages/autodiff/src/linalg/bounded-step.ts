// Brings a step within the bounds, as Lin and Moré (1999) do: search along its projection on the box, hold the variables
// that have met a bound, and solve again for the others. The model falls in every round.
import type { Box } from "../optimize/bounds.js";
import { addScaled, divided, dot } from "../optimize/flat.js";
import type { ModelStep } from "./jacobian.js";
import type { Point } from "./problem.js";

const MOST_ROUNDS = 6;
const SHARES = [1, 0.5, 0.25, 0.1, 0.01];

/** The share of `move` at which the first variable meets a bound, and Infinity where none does within the move. */
function firstContact({ lower, upper }: Box, x: Float64Array, move: Float64Array): number {
  let first = Infinity;
  for (let j = 0; j < x.length; j++) {
    const bound = move[j] < 0 ? lower[j] : upper[j];
    if (x[j] + move[j] < lower[j] || x[j] + move[j] > upper[j]) first = Math.min(first, (bound - x[j]) / move[j]);
  }
  return first;
}

/** Where the step ends, and the share of the sum of squares that the model expects to remove there. */
export function boundedStep(
  box: Box,
  point: Point,
  step: ModelStep,
  scales: Float64Array,
  radius: number,
): { target: Float64Array; gain: number } {
  const { x, jacobian, residuals, residualNorm } = point;
  if (firstContact(box, x, step.move) === Infinity)
    return { target: addScaled(x.slice(), 1, step.move), gain: step.gain };
  const judge = (target: Float64Array) => {
    const change = divided(jacobian.times(addScaled(target.slice(), -1, x)), residualNorm);
    return { target, change, gain: -dot(change, change) - (2 * dot(change, residuals)) / residualNorm };
  };

  let best = judge(x);
  let { held } = point;
  for (let round = 1, move = step.move; ; round++) {
    const from = best.target;
    const contact = firstContact(box, from, move);
    const along = (share: number) => judge(box.clamp(addScaled(from.slice(), share, move)));
    if (contact === Infinity) return along(1);
    // A little past the first contact, so that rounding cannot leave that variable short of its bound.
    const shares = [Math.min(1, contact * (1 + 1e-9)), ...SHARES.filter((share) => share > contact)];
    best = shares.map(along).reduce((a, b) => (b.gain > a.gain ? b : a));
    if (round === MOST_ROUNDS) return best;
    const { target, change } = best;
    held = held.map((isHeld, j) => (isHeld || box.blocks(j, target[j], move[j]) ? 1 : 0));
    move = jacobian.model(addScaled(residuals.slice(), residualNorm, change), scales, held).step(radius).move;
  }
}
