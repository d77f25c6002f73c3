// Merging duplicates and dropping degenerate faces. Survivors keep their order and their coordinates.
import type { MeshArrays } from "./arguments.js";
import { findCrowded } from "./crowded.js";
import { Grid } from "./grid.js";
import { coordinateList } from "./growing-list.js";
import { faceCross, nextCorner, previousCorner } from "./measure.js";
import { BLOCK_LENGTH, PointTable } from "./point-table.js";
import { SpacedPoints } from "./spaced-points.js";

const LONGEST_CHAIN = 12;

/** The distinct points, and for each given point its number among them. */
interface MergedPoints {
  readonly points: Float64Array;
  readonly numbers: Uint32Array;
}

/**
 * Merges each point into an earlier survivor within `tolerance`, so that none moves farther than that. Where distinct
 * points lie far wider apart than that, larger cells are quicker, as a search seldom meets more than one.
 */
export function mergePoints(points: Float64Array, tolerance: number, radiiPerCell = 8): MergedPoints {
  if (tolerance === 0) return mergeEqual(points);
  const grid = new Grid(tolerance, radiiPerCell);
  const crowded = findCrowded(points, grid);
  return crowded ? mergeAmong(points, crowded, grid) : mergeNear(points, grid);
}

function mergeEqual(points: Float64Array): MergedPoints {
  const numbers = new Uint32Array(points.length / 3);
  const table = new PointTable(numbers.length);
  table.addAll(points, numbers);
  return { points: table.points.view(), numbers };
}

/** {@link mergeNear} where only the chosen points have others near them. If none merge, it gives `points` itself. */
function mergeAmong(points: Float64Array, chosen: readonly number[], grid: Grid): MergedPoints {
  const few = coordinateList(3 * chosen.length);
  for (const i of chosen) few.pushThree(points[3 * i], points[3 * i + 1], points[3 * i + 2]);
  const merged = mergeNear(few.view(), grid);
  const numbers = new Uint32Array(points.length / 3);
  const lost = few.length - merged.points.length;
  const kept = lost === 0 ? points : new Float64Array(points.length - lost);
  const numberOfSurvivor: number[] = [];
  for (let i = 0, next = 0, count = 0; i < numbers.length; i++) {
    if (next < chosen.length && chosen[next] === i) {
      const survivor = merged.numbers[next++];
      if (survivor === numberOfSurvivor.length) numberOfSurvivor.push(count);
      numbers[i] = numberOfSurvivor[survivor];
      if (numbers[i] < count) continue;
    }
    if (lost > 0) for (let axis = 0; axis < 3; axis++) kept[3 * count + axis] = points[3 * i + axis];
    numbers[i] = count++;
  }
  return { points: kept, numbers };
}

function mergeNear(points: Float64Array, grid: Grid): MergedPoints {
  const numbers = new Uint32Array(points.length / 3);
  const survivors = new SpacedPoints(grid, numbers.length);
  for (let i = 0; i < numbers.length; i++) {
    if (i % BLOCK_LENGTH === 0) survivors.prepareFor(points, i);
    const near = survivors.findNear(points, 3 * i);
    numbers[i] = near >= 0 ? near : survivors.add(points, 3 * i);
  }
  return { points: survivors.points.view(), numbers };
}

export function mergeVertices(mesh: MeshArrays, tolerance: number, radiiPerCell?: number): MeshArrays {
  const { points, numbers } = mergePoints(mesh.vertices, tolerance, radiiPerCell);
  if (points.length === mesh.vertices.length) return mesh;
  const faces = new Uint32Array(mesh.faces.length);
  for (let i = 0; i < faces.length; i++) faces[i] = numbers[mesh.faces[i]];
  return { vertices: points, faces };
}

/** Asks about each face once, in order. If all are kept, it gives `mesh` itself. */
function keepFaces(mesh: MeshArrays, isKept: (face: number) => boolean): MeshArrays {
  const { vertices, faces } = mesh;
  let face = 0;
  while (3 * face < faces.length && isKept(face)) face++;
  if (3 * face === faces.length) return mesh;
  const kept = new Uint32Array(faces);
  let length = 3 * face;
  for (face++; 3 * face < faces.length; face++) {
    if (!isKept(face)) continue;
    for (let corner = 0; corner < 3; corner++) kept[length++] = faces[3 * face + corner];
  }
  return { vertices, faces: kept.subarray(0, length) };
}

/** The corner at which a face's vertices read lowest, so that all three rotations of it agree. */
function leadingCorner(faces: Uint32Array, face: number): number {
  const a = faces[3 * face];
  const b = faces[3 * face + 1];
  const c = faces[3 * face + 2];
  return 3 * face + (a <= b && a < c ? 0 : b <= c && b < a ? 1 : 2);
}

/**
 * Drops each face that repeats an earlier one's corners in the same winding. Faces are chained at their lowest vertex,
 * which stays in cache where a hash table would not. The hub of a large fan overflows into such a table.
 */
export function dropDuplicateFaces(mesh: MeshArrays): MeshArrays {
  const { faces } = mesh;
  // A link is a face's number plus one, and 0 ends the chain.
  const heads = new Uint32Array(mesh.vertices.length / 3);
  const links = new Uint32Array(faces.length / 3);
  const overflow = new PointTable();
  return keepFaces(mesh, (face) => {
    const corner = leadingCorner(faces, face);
    const first = faces[corner];
    const second = faces[nextCorner(corner)];
    const third = faces[previousCorner(corner)];
    let length = 0;
    for (let link = heads[first]; link !== 0; link = links[link - 1], length++) {
      const other = leadingCorner(faces, link - 1);
      if (faces[nextCorner(other)] === second && faces[previousCorner(other)] === third) return false;
    }
    if (length === LONGEST_CHAIN) return overflow.count === overflow.add(first, second, third);
    links[face] = heads[first];
    heads[first] = face + 1;
    return true;
  });
}

export function dropDegenerateFaces(mesh: MeshArrays): MeshArrays {
  const cross = new Float64Array(3);
  return keepFaces(mesh, (face) => faceCross(mesh, face, cross) > 0);
}
