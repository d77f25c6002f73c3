import { InvalidValueError } from "@orthant/linalg-core";
import { describeValue, Printable } from "@orthant/linalg-core/support";
import { checkFaceIndex, checkList, checkMesh } from "./arguments.js";
import { faceNormal, lengthOf } from "./measure.js";
import { type Mesh, toMesh } from "./mesh.js";
import { extractFaces } from "./patches.js";

/**
 * Tells whether a face of a mesh meets some condition.
 * @category Meshes
 */
export type FacePredicate = (face: number, mesh: Mesh) => boolean;

/**
 * Some faces of a mesh: those that meet a condition, or those with the listed indices.
 * @category Meshes
 */
export type FaceFilter = FacePredicate | ArrayLike<number>;

/** Lets a face at exactly the given angle pass, whichever way its normal was rounded. */
const ANGLE_SLACK = 1e-12;

/**
 * The condition that a face's normal is at most `maxAngle` radians from `direction`. A face without area never meets it.
 * @category Meshes
 */
export function facing(
  direction: { readonly x: number; readonly y: number; readonly z: number },
  maxAngle: number,
): FacePredicate {
  const given = [direction?.x, direction?.y, direction?.z];
  const length = given.every(Number.isFinite) ? lengthOf(given[0], given[1], given[2]) : 0;
  if (length === 0) {
    throw new InvalidValueError(
      "facing",
      `expected a finite direction { x, y, z } that is not zero, got ${describeValue(direction)}`,
    );
  }
  if (!(typeof maxAngle === "number" && maxAngle >= 0 && maxAngle <= Math.PI)) {
    throw new InvalidValueError("facing", `expected an angle from 0 to π radians, got ${describeValue(maxAngle)}`);
  }
  const [x, y, z] = given.map((component) => component / length);
  const normal = new Float64Array(3);
  return (face, mesh) => {
    if (faceNormal(mesh, face, normal) === 0) return false;
    const sine = lengthOf(normal[1] * z - normal[2] * y, normal[2] * x - normal[0] * z, normal[0] * y - normal[1] * x);
    return Math.atan2(sine, normal[0] * x + normal[1] * y + normal[2] * z) <= maxAngle + ANGLE_SLACK;
  };
}

/**
 * A set of a mesh's faces. Each step gives a new selection, and asks a predicate only about faces that it could change.
 *
 * @example
 * ```ts
 * import { FaceSelection, facing, Mesh } from "@orthant/geometry";
 *
 * const tetrahedron = new Mesh([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);
 * const sides = FaceSelection.all(tetrahedron).remove(facing({ x: 0, y: 0, z: -1 }, 0.1));
 * console.log(sides.count, sides.toMesh().boundaryLoops().length); // 3 1
 * ```
 * @category Meshes
 */
export class FaceSelection extends Printable {
  /** The mesh whose faces these are. */
  readonly mesh: Mesh;
  /** The number of selected faces. */
  readonly count: number;
  readonly #isSelected: Uint8Array;

  private constructor(mesh: Mesh, isSelected: Uint8Array) {
    super();
    if (isSelected === undefined) {
      throw new InvalidValueError(
        "FaceSelection",
        "expected a call of FaceSelection.all or FaceSelection.none, got new",
      );
    }
    this.mesh = mesh;
    this.#isSelected = isSelected;
    let count = 0;
    for (let face = 0; face < isSelected.length; face++) count += isSelected[face];
    this.count = count;
  }

  /** Every face. */
  static all(mesh: Mesh): FaceSelection {
    checkMesh("FaceSelection.all", mesh);
    return new FaceSelection(mesh, new Uint8Array(mesh.faces.length / 3).fill(1));
  }

  /** No face. */
  static none(mesh: Mesh): FaceSelection {
    checkMesh("FaceSelection.none", mesh);
    return new FaceSelection(mesh, new Uint8Array(mesh.faces.length / 3));
  }

  /** These faces and those that pass the filter. */
  add(filter: FaceFilter): FaceSelection {
    return this.#toggle(0, toPredicate("FaceSelection.add", filter, this.#isSelected.length));
  }

  /** These faces without those that pass the filter. */
  remove(filter: FaceFilter): FaceSelection {
    return this.#toggle(1, toPredicate("FaceSelection.remove", filter, this.#isSelected.length));
  }

  /** Those of these faces that pass the filter. */
  keep(filter: FaceFilter): FaceSelection {
    const passes = toPredicate("FaceSelection.keep", filter, this.#isSelected.length);
    return this.#toggle(1, (face, mesh) => !passes(face, mesh));
  }

  /** All the other faces. */
  invert(): FaceSelection {
    return new FaceSelection(
      this.mesh,
      this.#isSelected.map((flag) => 1 - flag),
    );
  }

  /** Whether a face is selected. */
  has(face: number): boolean {
    checkFaceIndex("FaceSelection.has", face, this.#isSelected.length);
    return this.#isSelected[face] === 1;
  }

  /** The selected faces' indices, ascending. */
  toIndices(): Uint32Array {
    const indices = new Uint32Array(this.count);
    for (let face = 0, length = 0; length < indices.length; face++)
      if (this.#isSelected[face]) indices[length++] = face;
    return indices;
  }

  /** A new mesh of the selected faces and their vertices. */
  toMesh(): Mesh {
    return toMesh(extractFaces(this.mesh, this.toIndices()));
  }

  /** The counts, as in `FaceSelection(2 of 12 faces)`. */
  override toString(): string {
    return `FaceSelection(${this.count} of ${this.#isSelected.length} faces)`;
  }

  #toggle(from: number, shouldChange: FacePredicate): FaceSelection {
    const flags = this.#isSelected.slice();
    for (let face = 0; face < flags.length; face++) {
      if (flags[face] === from && shouldChange(face, this.mesh)) flags[face] = 1 - from;
    }
    return new FaceSelection(this.mesh, flags);
  }
}

function toPredicate(operation: string, filter: FaceFilter, faceCount: number): FacePredicate {
  if (typeof filter === "function") return filter;
  checkList(operation, "a predicate, or face indices", filter);
  const isListed = new Uint8Array(faceCount);
  for (let i = 0; i < filter.length; i++) {
    checkFaceIndex(operation, filter[i], faceCount);
    isListed[filter[i]] = 1;
  }
  return (face) => isListed[face] === 1;
}
