// What a cast that ignores receding contacts does about the surfaces that the shapes rest on. A piece that lies wholly
// under one of those cannot be met more deeply than the shapes already are, however its edges face the motion.
import { dot, rotateBack } from "../convex/frame.js";
import type { Patch } from "../manifolds/patches.js";
import type { Seams } from "../manifolds/seams.js";
import { GRAZING, type SweepFilter } from "../pairs/sweep.js";
import type { Pieces } from "../pairs/visitor.js";

/** Only so many of the deepest patches are tried on each piece. */
const MOST_RESTS = 16;

export class Slide implements SweepFilter {
  /** @param rests The contacts at the start, none of which the motion deepens. */
  constructor(
    private readonly rests: readonly Patch[],
    private readonly seams: Seams,
  ) {}

  /** The patch under which the pieces lie, if any. */
  restOf(pieces: Pieces): Patch | undefined {
    const { rests } = this;
    const { direction } = this.seams;
    for (let i = 0; i < rests.length && i < MOST_RESTS; i++) {
      const { normal, distance } = rests[i].lead;
      rotateBack(pieces.first.frame, normal, 0, direction, 0);
      if (pieces.isSwapped) for (let k = 0; k < 3; k++) direction[k] = -direction[k];
      if (pieces.separator.pair.gapAlong(direction) >= distance - 2 * pieces.touch) return rests[i];
    }
    return undefined;
  }

  passesOver(pieces: Pieces): boolean {
    return this.restOf(pieces) !== undefined;
  }

  confirms(pieces: Pieces): boolean {
    const { seams } = this;
    if (!pieces.first.faces || seams.isSquareOn(pieces) || !seams.hidesPair(pieces)) return true;
    const { velocity } = pieces;
    if (!seams.turnToFace(pieces)) return false;
    return -dot(velocity, 0, pieces.separator.pair.normal, 0) > GRAZING * Math.sqrt(dot(velocity, 0, velocity, 0));
  }
}
