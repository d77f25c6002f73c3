// Unfolds a map into the plane that has triangles turned over (Garanzha and others, "Foldover-free maps in 50 lines of
// code", 2021). The distortion of each triangle is divided by χ(D) = (D + √(D² + ε²)) / 2, a smooth stand-in for its
// Jacobian's determinant D that stays positive. Newton steps lower the sum while ε shrinks, until every D is above 0.
import { SparseMatrix, sparseCholesky } from "@orthant/decomp/sparse";
import { ConvergenceError, Vector } from "@orthant/linalg-core";
import type { MeshArrays } from "./arguments.js";
import { cornerDot, edgeLength, faceCross, longestEdge } from "./measure.js";

/** A face lower than this share of its length has no sides to speak of, and is left out. */
const LEAST_ASPECT = 1e-7;
/** How much keeping areas counts beside keeping angles. */
const AREA_WEIGHT = 0.25;
const MAX_STEPS = 300;
const POLISHING_STEPS = 8;
/** The first attempt moves about this many vertices around the fold, and each later one eight times as many. */
const FIRST_REGION = 1500;

interface Triangle {
  readonly corners: readonly number[];
  readonly area: number;
  /** The gradient of each corner's weight, in the triangle's own plane. */
  readonly slopes: readonly number[];
}

function toTriangle(mesh: MeshArrays, face: number, scratch: Float64Array): Triangle | undefined {
  const h = longestEdge(mesh, face);
  const length = edgeLength(mesh, h);
  const height = faceCross(mesh, face, scratch) / length;
  if (!(height > LEAST_ASPECT * length)) return undefined;
  const foot = cornerDot(mesh, h) / length / length;
  return {
    corners: [0, 1, 2].map((k) => mesh.faces[3 * face + ((h + k) % 3)]),
    area: (length * height) / 2,
    slopes: [-1 / length, (foot - 1) / height, 1 / length, -foot / height, 0, 1 / height],
  };
}

/** ∂u/∂x, ∂u/∂y, ∂v/∂x and ∂v/∂y. */
function jacobian({ corners, slopes }: Triangle, uv: Float64Array): number[] {
  const entry = (axis: number, along: number): number =>
    (uv[2 * corners[1] + axis] - uv[2 * corners[0] + axis]) * slopes[2 + along] +
    (uv[2 * corners[2] + axis] - uv[2 * corners[0] + axis]) * slopes[4 + along];
  return [entry(0, 0), entry(0, 1), entry(1, 0), entry(1, 1)];
}

const determinant = ([a, b, c, d]: number[]): number => a * d - b * c;

function softened(det: number, epsilon: number): number {
  const root = Math.sqrt(det * det + epsilon * epsilon);
  return det > 0 ? (det + root) / 2 : (epsilon * epsilon) / (2 * (root - det));
}

function energy(triangles: readonly Triangle[], uv: Float64Array, epsilon: number): number {
  let sum = 0;
  for (const triangle of triangles) {
    const j = jacobian(triangle, uv);
    const det = determinant(j);
    const distortion = j[0] ** 2 + j[1] ** 2 + j[2] ** 2 + j[3] ** 2 + AREA_WEIGHT * (det * det + 1);
    sum += (triangle.area * distortion) / softened(det, epsilon);
  }
  return sum;
}

/** The step of the free vertices, with the part of the Hessian that is always positive. */
function newtonStep(
  triangles: readonly Triangle[],
  uv: Float64Array,
  epsilon: number,
  free: ReadonlyMap<number, number>,
): ArrayLike<number> {
  const size = 2 * free.size;
  const downhill = new Float64Array(size);
  const [rowIndices, colIndices, values]: number[][] = [[], [], []];
  for (const triangle of triangles) {
    const { corners, slopes, area } = triangle;
    const j = jacobian(triangle, uv);
    const det = determinant(j);
    const weight = (2 * area) / softened(det, epsilon);
    // χ′ / χ
    const rate = 1 / Math.sqrt(det * det + epsilon * epsilon);
    const norm = j[0] ** 2 + j[1] ** 2 + j[2] ** 2 + j[3] ** 2;
    const byDet = AREA_WEIGHT * det - (rate * (norm + AREA_WEIGHT * (det * det + 1))) / 2;
    const byDetTwice = rate * rate * (norm + AREA_WEIGHT) + AREA_WEIGHT * (1 - det * rate) ** 2;
    // For each free coordinate: its slopes, and its effects on half of `norm` and on `det`.
    const unknowns = corners.flatMap((vertex, k) => {
      const place = free.get(vertex);
      const [x, y] = [slopes[2 * k], slopes[2 * k + 1]];
      if (place === undefined) return [];
      return [
        { index: 2 * place, x, y, onNorm: j[0] * x + j[1] * y, onDet: j[3] * x - j[2] * y },
        { index: 2 * place + 1, x, y, onNorm: j[2] * x + j[3] * y, onDet: j[0] * y - j[1] * x },
      ];
    });
    for (const a of unknowns) {
      downhill[a.index] -= weight * (a.onNorm + byDet * a.onDet);
      for (const b of unknowns) {
        if (b.index > a.index) continue;
        const stiffness = (a.index ^ b.index) & 1 ? 0 : a.x * b.x + a.y * b.y;
        const value = stiffness - rate * (a.onNorm * b.onDet + a.onDet * b.onNorm) + byDetTwice * a.onDet * b.onDet;
        rowIndices.push(a.index);
        colIndices.push(b.index);
        // The slight excess on the diagonal holds the whole map in place.
        values.push(weight * value * (a === b ? 1 + 1e-10 : 1));
      }
    }
  }
  const hessian = SparseMatrix.fromTriplets({ rows: size, cols: size, rowIndices, colIndices, values });
  return sparseCholesky(hessian).solve(Vector.fromArray(downhill)).data;
}

/** Moves the free vertices, and tells whether all of their triangles then face up. */
function relax(triangles: readonly Triangle[], uv: Float64Array, free: ReadonlyMap<number, number>): boolean {
  const leastDeterminant = (): number =>
    triangles.reduce((least, triangle) => Math.min(least, determinant(jacobian(triangle, uv))), Infinity);
  let epsilon = Math.max(0.1, -0.5 * leastDeterminant());
  for (let steps = 0, polished = 0; steps < MAX_STEPS && polished < POLISHING_STEPS && epsilon > 1e-100; steps++) {
    const before = energy(triangles, uv, epsilon);
    const step = newtonStep(triangles, uv, epsilon, free);
    const start = uv.slice();
    let after = Infinity;
    for (let share = 1; !(after <= before); share = share > 1e-9 ? share / 2 : 0) {
      for (const [vertex, place] of free) {
        for (let k = 0; k < 2; k++) uv[2 * vertex + k] = start[2 * vertex + k] + (share && share * step[2 * place + k]);
      }
      after = energy(triangles, uv, epsilon);
    }
    const least = leastDeterminant();
    // The paper's schedule: the worst triangle's χ falls by the share that the energy did, or by a tenth.
    const wanted = Math.min(after / before, 0.9) * softened(least, epsilon);
    epsilon = least > 0 ? 1e-12 : 2 * Math.sqrt(wanted * (wanted - least));
    if (least > 0) polished++;
  }
  return leastDeterminant() > 0;
}

/** Changes `uv` so that no face with an area is turned over. It leaves a map without such faces as it is. */
export function untangle(operation: string, mesh: MeshArrays, uv: Float64Array): void {
  const { faces } = mesh;
  const scratch = new Float64Array(3);
  const region = new Map<number, number>();
  const include = (vertex: number): unknown => region.has(vertex) || region.set(vertex, region.size);
  for (let h = 0; h < faces.length; h += 3) {
    const [a, b, c] = [2 * faces[h], 2 * faces[h + 1], 2 * faces[h + 2]];
    if ((uv[b] - uv[a]) * (uv[c + 1] - uv[a + 1]) > (uv[b + 1] - uv[a + 1]) * (uv[c] - uv[a])) continue;
    toTriangle(mesh, h / 3, scratch)?.corners.forEach(include);
  }
  if (region.size === 0) return;

  const triangles = Array.from({ length: faces.length / 3 }, (_, face) => toTriangle(mesh, face, scratch) ?? []).flat();
  const trianglesAt = Array.from({ length: uv.length / 2 }, (): Triangle[] => []);
  for (const triangle of triangles) for (const vertex of triangle.corners) trianglesAt[vertex].push(triangle);
  for (let wanted = FIRST_REGION + 8 * region.size; ; wanted *= 8) {
    // A map's iteration takes in what is added meanwhile, which makes this a breadth-first search.
    for (const vertex of region.keys()) {
      if (region.size >= wanted) break;
      for (const { corners } of trianglesAt[vertex]) corners.forEach(include);
    }
    const moved = triangles.filter(({ corners }) => corners.some((vertex) => region.has(vertex)));
    if (relax(moved, uv, region)) return;
    if (region.size >= wanted) continue;
    const advice = "cut the surface into flatter pieces";
    throw new ConvergenceError(operation, `expected a map without folds, got faces that stay turned over; ${advice}`);
  }
}
