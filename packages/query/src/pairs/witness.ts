// The one pair of points that answers a query.
import type { Faces } from "../bodies/composite.js";
import { copy3, rotate, rotateBack, transform, transformBack } from "../convex/frame.js";
import type { Pieces } from "./visitor.js";

/** Where a contact lies on a face of a surface. */
export class FacePlace {
  faces: Faces | undefined = undefined;
  slot = 0;
  /** The point, then the normal away from the face, measured as its corners are. */
  readonly numbers = new Float64Array(6);

  /** Takes the separator's result, for the first piece (0) or the second (1). */
  record(pieces: Pieces, side: number): void {
    const piece = side === 0 ? pieces.first : pieces.second;
    this.faces = piece.faces;
    if (!piece.faces) return;
    this.slot = piece.slot;
    const { numbers } = this;
    const { point, normal, distance, frame } = pieces.separator.pair;
    if (side === 0) {
      copy3(point, 0, numbers, 0);
      copy3(normal, 0, numbers, 3);
      return;
    }
    for (let k = 0; k < 3; k++) {
      numbers[k] = point[k] + distance * normal[k];
      numbers[3 + k] = -normal[k];
    }
    transformBack(frame, numbers, 0, numbers, 0);
    rotateBack(frame, numbers, 3, numbers, 3);
  }
}

export class Witness {
  found = false;
  /** The signed distance between the points. */
  gap = 0.5;
  /** Of an impact. */
  time = 0.5;
  /** The point on shape 1, the point on shape 2, and the normal from 1 to 2. */
  readonly numbers = new Float64Array(9);
  /** On shape 1 and on shape 2. */
  readonly places = [new FacePlace(), new FacePlace()] as const;
  /** The faces of shape 1 and shape 2, then their parts; −1 where there is none. */
  readonly names = new Int32Array(4);

  /** Takes the separator's result. The faces' numbers wait for {@link Witness.nameFaces}. */
  record(pieces: Pieces): void {
    const { numbers, names } = this;
    const { pair } = pieces.separator;
    const { frame } = pieces.first;
    const first = pieces.isSwapped ? 1 : 0;
    const second = 3 - 3 * first;
    const gap = pair.distance === -Infinity ? 0 : pair.distance;
    this.found = true;
    this.gap = pair.distance;
    for (let k = 0; k < 3; k++) numbers[second + k] = pair.point[k] + gap * pair.normal[k];
    transform(frame, numbers, second, numbers, second);
    transform(frame, pair.point, 0, numbers, 3 * first);
    rotate(frame, pair.normal, 0, numbers, 6);
    if (pieces.isSwapped) for (let k = 6; k < 9; k++) numbers[k] = -numbers[k];
    this.places[first].record(pieces, 0);
    this.places[1 - first].record(pieces, 1);
    names[2] = pieces.parts[0];
    names[3] = pieces.parts[1];
  }

  nameFaces(): void {
    for (let side = 0; side < 2; side++) {
      const { faces, slot } = this.places[side];
      this.names[side] = faces ? faces.faceAt(slot) : -1;
    }
  }

  /** Moves both points by a multiple of a vector. */
  shift(vector: Float64Array, factor: number): void {
    for (let k = 0; k < 3; k++) {
      this.numbers[k] += factor * vector[k];
      this.numbers[3 + k] += factor * vector[k];
    }
  }
}
