import { clamp, nearestTurn, TURN } from "../shared/limits.js";
import type { Axis } from "./axis.js";

/**
 * With axes 4 and 6 in line, a pose fixes only `J4 + coupling × J6`, up to whole turns. Moves the two positions along
 * that line to the point of the ranges nearest to the reference, which lies within them. False where the line misses
 * the ranges.
 */
export function shareWristTurn(j4: Axis, j6: Axis, coupling: number): boolean {
  const { min, max, slack } = j4;
  const least6 = coupling > 0 ? j6.min : -j6.max;
  const most6 = coupling > 0 ? j6.max : -j6.min;
  const wanted = j4.reference + coupling * j6.reference;
  let total = nearestTurn(j4.position + coupling * j6.position, wanted);
  if (total > max + most6 + slack) total -= TURN;
  else if (total < min + least6 - slack) total += TURN;
  if (total > max + most6 + slack || total < min + least6 - slack) return false;

  const even = j4.reference + (total - wanted) / 2;
  j4.position = clamp(clamp(even, total - most6, total - least6), min, max);
  j6.position = clamp(coupling * (total - j4.position), j6.min, j6.max);
  return true;
}
