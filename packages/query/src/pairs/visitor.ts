// The two halves of a pair query meet here. A descent finds the pairs of convex pieces that could matter, and a visitor
// decides what they mean.
import type { Faces } from "../bodies/composite.js";
import { type Frame, identityFrame, magnitude, SHIFT } from "../convex/frame.js";
import { Separator } from "../convex/separate.js";

/** One piece of the pair that is being visited. */
export class Piece {
  /** Places the piece in the space of the search. */
  frame: Frame = identityFrame();
  /** The surface that it is a face of, if any, and its slot there. */
  faces: Faces | undefined = undefined;
  slot = 0;

  /** The number of the face, or −1. */
  get face(): number {
    return this.faces ? this.faces.faceAt(this.slot) : -1;
  }
}

/** The pair that is being visited. The separator's pair holds its geometry, in the frame of the first piece. */
export class Pieces {
  readonly separator = new Separator();
  readonly first = new Piece();
  readonly second = new Piece();
  /** The first piece belongs to shape 2. */
  isSwapped = false;
  /** Of the second piece, in the frame of the first. */
  velocity: Float64Array = new Float64Array(3);
  /** The sum of the sizes of the bodies that the pieces belong to. */
  size = 0.5;
  /** A gap this small is a touch. */
  touch = 0.5;
  /** For shape 1 and shape 2: the index of the outermost part that holds the piece, or −1. */
  readonly parts = Int32Array.of(-1, -1);
  /** For each shape, a hash of the indices of all the nested parts that hold the piece. */
  readonly paths = new Int32Array(2);

  /** Finds the signed distance, and tells whether it is within the `limit` that the separator's pair was given. */
  separate(): boolean {
    const { pair } = this.separator;
    pair.noise = 2 * Number.EPSILON * (this.size + magnitude(pair.frame, SHIFT));
    return this.separator.separate();
  }
}

export interface Visitor {
  /** Whether shape 2 moves at the search's velocity. */
  readonly isMoving: boolean;
  /** The greatest distance, or when moving the latest time, that is still of interest. `visit` may lower it. */
  limit: number;
  /** When moving: pieces that come this near each other are of interest. */
  margin: number;
  /** Ends the descent. */
  done: boolean;
  visit(pieces: Pieces): void;
}
