import { clamp, nearestTurn, TURN } from "../shared/limits.js";

/**
 * With axes 4 and 6 in line, a pose fixes only `J4 + coupling × J6`, up to whole turns. Moves `joints[3]` and
 * `joints[5]` along that line to the point of the ranges nearest to the reference, which lies within them. False
 * where the line misses the ranges.
 */
export function shareWristTurn(
  joints: Float64Array,
  coupling: number,
  reference: Float64Array,
  min: Float64Array,
  max: Float64Array,
  slack: number,
): boolean {
  const least6 = coupling > 0 ? min[5] : -max[5];
  const most6 = coupling > 0 ? max[5] : -min[5];
  const wanted = reference[3] + coupling * reference[5];
  let total = nearestTurn(joints[3] + coupling * joints[5], wanted);
  if (total > max[3] + most6 + slack) total -= TURN;
  else if (total < min[3] + least6 - slack) total += TURN;
  if (total > max[3] + most6 + slack || total < min[3] + least6 - slack) return false;

  const even = reference[3] + (total - wanted) / 2;
  joints[3] = clamp(clamp(even, total - most6, total - least6), min[3], max[3]);
  joints[5] = clamp(coupling * (total - joints[3]), min[5], max[5]);
  return true;
}
