// Checks shared by the public edge of the mesh functions and the file readers.
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import { checkChoice } from "../support/checks.js";

/** What the mesh algorithms read. Every `Mesh` is one, whichever copy of the package made it. */
export interface MeshArrays {
  readonly vertices: Float64Array;
  readonly faces: Uint32Array;
}

/** The name of a typed array's class, which is the same in every realm; otherwise `undefined`. */
export function typedArrayName(value: unknown): string | undefined {
  return ArrayBuffer.isView(value) ? (value as Uint8Array)[Symbol.toStringTag] : undefined;
}

export function isMesh(value: unknown): value is MeshArrays {
  const mesh = value as MeshArrays | undefined;
  return typedArrayName(mesh?.vertices) === "Float64Array" && typedArrayName(mesh?.faces) === "Uint32Array";
}

/** A mesh's arrays can be written to, so they are checked again wherever a bad value could derail an algorithm. */
export function checkMesh(operation: string, mesh: MeshArrays): void {
  if (!isMesh(mesh)) throw new InvalidValueError(operation, `expected a Mesh, got ${describeValue(mesh)}`);
  checkCoordinates(operation, "vertices", mesh.vertices);
  checkFaces(operation, mesh.faces, mesh.vertices.length / 3);
}

export function checkList(operation: string, name: string, list: ArrayLike<unknown>): void {
  if (Array.isArray(list) || (typedArrayName(list) !== undefined && list.length !== undefined)) return;
  throw new InvalidValueError(operation, `expected ${name} as an array or typed array, got ${describeValue(list)}`);
}

function checkTriples(operation: string, name: string, list: ArrayLike<number>): void {
  checkList(operation, name, list);
  if (typeof list[0] === "object") {
    throw new InvalidValueError(
      operation,
      `expected ${name} as one flat list of numbers, got a list of objects or arrays`,
    );
  }
  if (list.length % 3 !== 0) {
    throw new ShapeError(operation, `expected ${name} in groups of three, got ${list.length} numbers`);
  }
}

export function checkCoordinates(operation: string, name: string, coordinates: ArrayLike<number>): void {
  checkTriples(operation, name, coordinates);
  for (let i = 0; i < coordinates.length; i++) {
    if (Number.isFinite(coordinates[i])) continue;
    const place = `${"xyz"[i % 3]} of number ${Math.floor(i / 3)}`;
    throw new InvalidValueError(operation, `expected finite ${name}, got ${describeValue(coordinates[i])} as ${place}`);
  }
}

export function checkFaces(operation: string, faces: ArrayLike<number>, vertexCount: number): void {
  checkTriples(operation, "faces", faces);
  for (let i = 0; i < faces.length; i++) {
    const index = faces[i];
    if (Number.isInteger(index) && index >= 0 && index < vertexCount) continue;
    const got = `${describeValue(index)} in face ${Math.floor(i / 3)}`;
    throw new ShapeError(operation, `expected whole vertex indices in [0, ${vertexCount}), got ${got}`);
  }
}

export function checkFaceIndex(operation: string, face: number, faceCount: number): void {
  if (Number.isInteger(face) && face >= 0 && face < faceCount) return;
  throw new ShapeError(operation, `expected a whole face index in [0, ${faceCount}), got ${describeValue(face)}`);
}

/** Accepts `undefined`, which stands for the default. */
export function checkOptionalChoice<T>(
  operation: string,
  name: string,
  value: T | undefined,
  choices: readonly T[],
): void {
  if (value !== undefined) checkChoice(operation, name, value, choices);
}

/** Accepts `undefined`, which stands for the default. */
export function checkTolerance(operation: string, value: number | undefined): void {
  if (value === undefined || (Number.isFinite(value) && value >= 0)) return;
  throw new InvalidValueError(operation, `expected a finite tolerance of 0 or more, got ${describeValue(value)}`);
}
