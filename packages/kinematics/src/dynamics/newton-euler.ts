// The recursive Newton–Euler algorithm of Luh, Walker and Paul, "On-Line Computational Scheme for Mechanical
// Manipulators" (1980): motions pass outward from the root, and the loads that they need pass back.
import { MASS_SIZE } from "./masses.js";
import type { DynamicState } from "./state.js";

function moveRoot({ first, motions, velocities: v, accelerations: a, gravity }: DynamicState): void {
  for (let k = 0; k < 3; k++) {
    const i = (k + 1) % 3;
    const j = (k + 2) % 3;
    motions[k] = first ? v[k + 3] : 0;
    motions[k + 3] = first ? a[k + 3] : 0;
    // The base's rates are in its own turning axes.
    motions[k + 6] = (first ? a[k] + v[i + 3] * v[j] - v[j + 3] * v[i] : 0) - gravity[k];
  }
}

function moveBodies({ tree, first, joints, motions, velocities, accelerations }: DynamicState): void {
  const { parents, slides, variables } = tree;
  for (let body = 0; body < parents.length; body++) {
    const from = 9 * (parents[body] + 1);
    const to = 9 * (body + 1);
    const at = 6 * (body + 1);
    const rate = velocities[first + variables[body]];
    const change = accelerations[first + variables[body]];
    const rx = joints[at];
    const ry = joints[at + 1];
    const rz = joints[at + 2];
    const ux = joints[at + 3];
    const uy = joints[at + 4];
    const uz = joints[at + 5];
    const wx = motions[from];
    const wy = motions[from + 1];
    const wz = motions[from + 2];
    const ex = motions[from + 3];
    const ey = motions[from + 4];
    const ez = motions[from + 5];
    const vx = wy * rz - wz * ry;
    const vy = wz * rx - wx * rz;
    const vz = wx * ry - wy * rx;
    const turns = 1 - slides[body];
    motions[to] = wx + turns * rate * ux;
    motions[to + 1] = wy + turns * rate * uy;
    motions[to + 2] = wz + turns * rate * uz;
    motions[to + 3] = ex;
    motions[to + 4] = ey;
    motions[to + 5] = ez;
    motions[to + 6] = motions[from + 6] + ey * rz - ez * ry + wy * vz - wz * vy;
    motions[to + 7] = motions[from + 7] + ez * rx - ex * rz + wz * vx - wx * vz;
    motions[to + 8] = motions[from + 8] + ex * ry - ey * rx + wx * vy - wy * vx;
    // The joint's own part goes to the angular acceleration, or, with Coriolis's factor of two, to the linear one.
    const own = turns ? to + 3 : to + 6;
    const carried = turns ? rate : 2 * rate;
    motions[own] += change * ux + carried * (wy * uz - wz * uy);
    motions[own + 1] += change * uy + carried * (wz * ux - wx * uz);
    motions[own + 2] += change * uz + carried * (wx * uy - wy * ux);
  }
}

/** Fills `loads` with what each body alone needs for its motion, in a placed state with its rates. */
export function loadBodies(state: DynamicState): void {
  const { motions, masses, loads } = state;
  moveRoot(state);
  moveBodies(state);
  for (let slot = 0; 6 * slot < loads.length; slot++) {
    const from = 9 * slot;
    const m = MASS_SIZE * slot;
    const wx = motions[from];
    const wy = motions[from + 1];
    const wz = motions[from + 2];
    const ex = motions[from + 3];
    const ey = motions[from + 4];
    const ez = motions[from + 5];
    const ax = motions[from + 6];
    const ay = motions[from + 7];
    const az = motions[from + 8];
    const hx = masses[m + 1];
    const hy = masses[m + 2];
    const hz = masses[m + 3];
    const xx = masses[m + 4];
    const xy = masses[m + 5];
    const xz = masses[m + 6];
    const yy = masses[m + 7];
    const yz = masses[m + 8];
    const zz = masses[m + 9];
    const px = wy * hz - wz * hy;
    const py = wz * hx - wx * hz;
    const pz = wx * hy - wy * hx;
    const lx = xx * wx + xy * wy + xz * wz;
    const ly = xy * wx + yy * wy + yz * wz;
    const lz = xz * wx + yz * wy + zz * wz;
    const at = 6 * slot;
    loads[at] = masses[m] * ax + ey * hz - ez * hy + wy * pz - wz * py;
    loads[at + 1] = masses[m] * ay + ez * hx - ex * hz + wz * px - wx * pz;
    loads[at + 2] = masses[m] * az + ex * hy - ey * hx + wx * py - wy * px;
    loads[at + 3] = xx * ex + xy * ey + xz * ez + wy * lz - wz * ly + hy * az - hz * ay;
    loads[at + 4] = xy * ex + yy * ey + yz * ez + wz * lx - wx * lz + hz * ax - hx * az;
    loads[at + 5] = xz * ex + yz * ey + zz * ez + wx * ly - wy * lx + hx * ay - hy * ax;
  }
}

/** Passes the `loads` to the root, and fills `torques` with their parts along the joints. */
export function gatherLoads({ tree, first, joints, loads, torques }: DynamicState): Float64Array {
  const { parents, slides, variables } = tree;
  for (let i = first; i < torques.length; i++) torques[i] = 0;
  for (let body = parents.length - 1; body >= 0; body--) {
    const at = 6 * (body + 1);
    const to = 6 * (parents[body] + 1);
    const part = slides[body] ? at : at + 3;
    torques[first + variables[body]] +=
      joints[at + 3] * loads[part] + joints[at + 4] * loads[part + 1] + joints[at + 5] * loads[part + 2];
    const fx = loads[at];
    const fy = loads[at + 1];
    const fz = loads[at + 2];
    loads[to] += fx;
    loads[to + 1] += fy;
    loads[to + 2] += fz;
    loads[to + 3] += loads[at + 3] + joints[at + 1] * fz - joints[at + 2] * fy;
    loads[to + 4] += loads[at + 4] + joints[at + 2] * fx - joints[at] * fz;
    loads[to + 5] += loads[at + 5] + joints[at] * fy - joints[at + 1] * fx;
  }
  for (let k = 0; k < first; k++) torques[k] = loads[k];
  return torques;
}
