import type { Pieces, Visitor } from "./visitor.js";
import type { Witness } from "./witness.js";

/** Keeps the pair of pieces with the least signed distance. */
export class Nearest implements Visitor {
  readonly isMoving: boolean = false;
  limit = 0.5;
  margin = 0.5;
  done = false;
  /** A distance this low ends the query. */
  enough = 0.5;

  constructor(private readonly witness: Witness) {}

  visit(pieces: Pieces): void {
    const { witness } = this;
    const { pair } = pieces.separator;
    // Pieces that only tie with the best, as the faces of a flat floor do, can then be given up early.
    pair.limit = witness.found ? this.limit - pair.noise : this.limit;
    pair.enough = this.enough;
    if (!pieces.separate() || (witness.found && pair.distance >= witness.gap)) return;
    witness.record(pieces);
    this.limit = pair.distance;
    this.done = pair.distance <= this.enough;
  }
}
