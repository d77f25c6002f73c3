// The composite rigid body algorithm of Walker and Orin, "Efficient Dynamic Computer Simulation of Robotic Mechanisms"
// (1982). Forward dynamics solves with its matrix, which, unlike the articulated body algorithm, allows mimic joints.
import { GROUND } from "../tree/tree.js";
import { addShiftedMass, MASS_SIZE } from "./masses.js";
import type { DynamicState } from "./state.js";

/** A pivot below this fraction of the masses that its joint moves is rounding. */
const LEAST_PIVOT = 1e-15;

/** Makes each of a placed state's `masses` that of its body together with all that the body carries. */
export function gatherMasses({ tree: { parents }, masses, joints }: DynamicState): void {
  for (let slot = parents.length; slot > 0; slot--) {
    addShiftedMass(masses, MASS_SIZE * slot, joints, 6 * slot, masses, MASS_SIZE * (parents[slot - 1] + 1));
  }
}

function fillBaseBlock({ masses, scales, rateCount }: DynamicState, matrix: Float64Array): void {
  const [m, hx, hy, hz, xx, xy, xz, yy, yz, zz] = masses;
  const rows = [
    [m, 0, 0, 0, hz, -hy],
    [0, m, 0, -hz, 0, hx],
    [0, 0, m, hy, -hx, 0],
    [0, -hz, hy, xx, xy, xz],
    [hz, 0, -hx, xy, yy, yz],
    [-hy, hx, 0, xz, yz, zz],
  ];
  rows.forEach((row, i) => {
    matrix.set(row, rateCount * i);
    scales[i] = i < 3 ? m : xx + yy + zz;
  });
}

/** Fills a `matrix` of zeros, row by row, and a placed state's `scales`. Gathers the `masses`. */
export function fillMassMatrix(state: DynamicState, matrix: Float64Array): Float64Array {
  const { tree, first, rateCount, masses, joints, scales } = state;
  const { parents, slides, variables, multipliers } = tree;
  gatherMasses(state);
  for (let k = 0; k < rateCount; k++) scales[k] = 0;
  if (first) fillBaseBlock(state, matrix);
  for (let body = 0; body < parents.length; body++) {
    const m = MASS_SIZE * (body + 1);
    const row = first + variables[body];
    const start = rateCount * row;
    const ux = joints[6 * body + 9];
    const uy = joints[6 * body + 10];
    const uz = joints[6 * body + 11];
    const isSlide = slides[body] === 1;
    const cx = uy * masses[m + 3] - uz * masses[m + 2];
    const cy = uz * masses[m + 1] - ux * masses[m + 3];
    const cz = ux * masses[m + 2] - uy * masses[m + 1];
    // The load that a unit acceleration of this joint needs, which each joint above it bears a part of.
    const fx = isSlide ? masses[m] * ux : cx;
    const fy = isSlide ? masses[m] * uy : cy;
    const fz = isSlide ? masses[m] * uz : cz;
    let nx = isSlide ? -cx : masses[m + 4] * ux + masses[m + 5] * uy + masses[m + 6] * uz;
    let ny = isSlide ? -cy : masses[m + 5] * ux + masses[m + 7] * uy + masses[m + 8] * uz;
    let nz = isSlide ? -cz : masses[m + 6] * ux + masses[m + 8] * uy + masses[m + 9] * uz;
    const size = isSlide ? masses[m] : masses[m + 4] + masses[m + 7] + masses[m + 9];
    scales[row] += multipliers[body] * multipliers[body] * size;
    for (let above = body; above !== GROUND; above = parents[above]) {
      const at = 6 * (above + 1);
      const column = first + variables[above];
      const rx = joints[at];
      const ry = joints[at + 1];
      const rz = joints[at + 2];
      const part = slides[above]
        ? joints[at + 3] * fx + joints[at + 4] * fy + joints[at + 5] * fz
        : joints[at + 3] * nx + joints[at + 4] * ny + joints[at + 5] * nz;
      // A mimic and its leader meet on the diagonal, which then gets their part twice.
      const entry = matrix[start + column] + (column === row && above !== body ? 2 * part : part);
      matrix[start + column] = entry;
      matrix[rateCount * column + row] = entry;
      nx += ry * fz - rz * fy;
      ny += rz * fx - rx * fz;
      nz += rx * fy - ry * fx;
    }
    if (!first) continue;
    matrix[start] += fx;
    matrix[start + 1] += fy;
    matrix[start + 2] += fz;
    matrix[start + 3] += nx;
    matrix[start + 4] += ny;
    matrix[start + 5] += nz;
    for (let k = 0; k < first; k++) matrix[rateCount * k + row] = matrix[start + k];
  }
  return matrix;
}

/**
 * Overwrites `rhs` with the solution of the filled `matrix`, which it destroys. Elimination runs from the last joint
 * up, so that the zeros between branches stay zeros (Featherstone, 2005). Gives −1, or a rate that moves no mass.
 */
export function solveMassMatrixInPlace(
  { scales, rateCount }: DynamicState,
  matrix: Float64Array,
  rhs: Float64Array,
): number {
  for (let k = rateCount - 1; k >= 0; k--) {
    const row = rateCount * k;
    if (!(matrix[row + k] > LEAST_PIVOT * scales[k])) return k;
    const inverse = 1 / matrix[row + k];
    for (let i = k - 1; i >= 0; i--) {
      const factor = matrix[row + i] * inverse;
      if (factor === 0) continue;
      for (let j = 0; j <= i; j++) matrix[rateCount * i + j] -= factor * matrix[row + j];
      rhs[i] -= factor * rhs[k];
      matrix[row + i] = factor;
    }
    rhs[k] *= inverse;
  }
  for (let k = 1; k < rateCount; k++) {
    let value = rhs[k];
    for (let i = 0; i < k; i++) value -= matrix[rateCount * k + i] * rhs[i];
    rhs[k] = value;
  }
  return -1;
}
