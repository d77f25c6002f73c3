// Merging duplicates and dropping degenerate faces. Survivors keep their order and their coordinates.
import type { MeshArrays } from "./arguments.js";
import { faceCross } from "./measure.js";
import { PointTable } from "./point-table.js";
import { SpacedPoints } from "./spaced-points.js";

/** The distinct points, and for each given point its number among them. */
export interface MergedPoints {
  readonly points: Float64Array;
  readonly numbers: Uint32Array;
}

/** Merges each point into an earlier survivor within `tolerance`, so that none moves farther than that. */
export function mergePoints(points: Float64Array, tolerance: number): MergedPoints {
  const numbers = new Uint32Array(points.length / 3);
  if (tolerance === 0) {
    const table = new PointTable(numbers.length);
    for (let i = 0; i < numbers.length; i++)
      numbers[i] = table.add(points[3 * i], points[3 * i + 1], points[3 * i + 2]);
    return { points: table.points.view(), numbers };
  }
  const survivors = new SpacedPoints(tolerance, 8, numbers.length);
  for (let i = 0; i < numbers.length; i++) {
    const x = points[3 * i];
    const y = points[3 * i + 1];
    const z = points[3 * i + 2];
    const near = survivors.findNear(x, y, z);
    numbers[i] = near >= 0 ? near : survivors.add(x, y, z);
  }
  return { points: survivors.points.view(), numbers };
}

export function mergeVertices(mesh: MeshArrays, tolerance: number): MeshArrays {
  const { points, numbers } = mergePoints(mesh.vertices, tolerance);
  const faces = new Uint32Array(mesh.faces.length);
  for (let i = 0; i < faces.length; i++) faces[i] = numbers[mesh.faces[i]];
  return { vertices: points, faces };
}

function keepFaces({ vertices, faces }: MeshArrays, isKept: (face: number) => boolean): MeshArrays {
  const kept = new Uint32Array(faces.length);
  let length = 0;
  for (let face = 0; 3 * face < faces.length; face++) {
    if (!isKept(face)) continue;
    for (let corner = 0; corner < 3; corner++) kept[length++] = faces[3 * face + corner];
  }
  return { vertices, faces: kept.subarray(0, length) };
}

/** Drops each face that repeats an earlier one's corners in the same winding. */
export function dropDuplicateFaces(mesh: MeshArrays): MeshArrays {
  const { faces } = mesh;
  const seen = new PointTable(faces.length / 3);
  return keepFaces(mesh, (face) => {
    const a = faces[3 * face];
    const b = faces[3 * face + 1];
    const c = faces[3 * face + 2];
    const before = seen.count;
    if (a <= b && a < c) seen.add(a, b, c);
    else if (b <= c && b < a) seen.add(b, c, a);
    else seen.add(c, a, b);
    return seen.count > before;
  });
}

export function dropDegenerateFaces(mesh: MeshArrays): MeshArrays {
  const cross = new Float64Array(3);
  return keepFaces(mesh, (face) => faceCross(mesh, face, cross) > 0);
}
