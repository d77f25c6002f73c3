import { Isometry3, Point3, Vector3 } from "@orthant/geometry";
import { Matrix, ShapeError, SingularMatrixError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import type { Wrench } from "../differential/jacobian.js";
import type { Joints } from "../kinematics.js";
import { checkFinite, checkNumbers, refuse } from "../shared/checks.js";
import { POSE_SIZE } from "../shared/poses.js";
import { fillMassMatrix, gatherMasses, solveMassMatrixInPlace } from "./composite.js";
import { basePoseOf, checkTree, loadRates, placeTree, subtractWrenches } from "./load.js";
import { gatherLoads, loadBodies } from "./newton-euler.js";
import type { RigidBodyTree } from "./rigid-body-tree.js";
import type { DynamicState } from "./state.js";

/**
 * Options of {@link inverseDynamics}, {@link forwardDynamics} and {@link gravityTorques}.
 * @category Dynamics
 */
export interface DynamicsOptions {
  /** What the surroundings exert on links, by name: a force through the link's origin and a torque, in world axes. */
  readonly wrenches?: Readonly<Record<string, Wrench | ArrayLike<number>>>;
}

function torquesOf(operation: string, state: DynamicState, options: DynamicsOptions | undefined): Float64Array {
  loadBodies(state);
  if (options !== undefined) {
    const { wrenches = {} } = readOptions(operation, options, ["wrenches"]);
    subtractWrenches(operation, state, wrenches);
  }
  return gatherLoads(state);
}

/** Several times as quick as `Array.from`. */
function listOf(values: Float64Array): number[] {
  const list = new Array<number>(values.length);
  for (let i = 0; i < values.length; i++) list[i] = values[i];
  return list;
}

/**
 * The torques (on a prismatic joint, the forces) that give the joints these accelerations, without friction.
 * @category Dynamics
 */
export function inverseDynamics(
  tree: RigidBodyTree,
  joints: Joints,
  velocities: Joints,
  accelerations: Joints,
  options?: DynamicsOptions,
): number[] {
  const operation = "inverseDynamics";
  const state = placeTree(operation, tree, joints);
  loadRates(operation, "velocities", velocities, state.velocities);
  loadRates(operation, "accelerations", accelerations, state.accelerations);
  return listOf(torquesOf(operation, state, options));
}

/**
 * The torques that hold the tree still at these joints.
 * @category Dynamics
 */
export function gravityTorques(tree: RigidBodyTree, joints: Joints, options?: DynamicsOptions): number[] {
  const operation = "gravityTorques";
  const state = placeTree(operation, tree, joints);
  state.velocities.fill(0);
  state.accelerations.fill(0);
  return listOf(torquesOf(operation, state, options));
}

/**
 * The accelerations that these torques give. Throws `SingularMatrixError`, which names it, if a joint moves no mass.
 * @category Dynamics
 */
export function forwardDynamics(
  tree: RigidBodyTree,
  joints: Joints,
  velocities: Joints,
  torques: Joints,
  options?: DynamicsOptions,
): number[] {
  const operation = "forwardDynamics";
  const state = placeTree(operation, tree, joints);
  loadRates(operation, "velocities", velocities, state.velocities);
  checkNumbers(operation, "torques", torques, state.rateCount);
  for (let i = 0; i < state.rateCount; i++) state.accelerations[i] = 0;
  const rest = torquesOf(operation, state, options);
  for (let i = 0; i < rest.length; i++) rest[i] = torques[i] - rest[i];
  const massless = solveMassMatrixInPlace(state, fillMassMatrix(state, state.zeroedMatrix()), rest);
  if (massless >= 0) {
    const which = massless < state.first ? "the floating base" : `joint "${tree.jointNames[massless - state.first]}"`;
    throw new SingularMatrixError(operation, `expected ${which} to move a positive mass or inertia of its own`);
  }
  return listOf(rest);
}

/**
 * The symmetric matrix M for which the kinetic energy is half of `velocities · M velocities`.
 * @category Dynamics
 */
export function massMatrix(tree: RigidBodyTree, joints: Joints, options?: { readonly out?: Matrix }): Matrix {
  const operation = "massMatrix";
  const state = placeTree(operation, tree, joints);
  const count = state.rateCount;
  const { out } = readOptions(operation, options, ["out"]);
  if (out === undefined) {
    const matrix = Matrix.zeros(count, count);
    fillMassMatrix(state, matrix.data as Float64Array);
    return matrix;
  }
  if (typeof out?.rowStride !== "number" || !ArrayBuffer.isView(out.data)) refuse(operation, "out to be a Matrix", out);
  if (out.rows !== count || out.cols !== count) {
    throw new ShapeError(operation, `expected out to be ${count}×${count}, got ${out.rows}×${out.cols}`);
  }
  const entries = fillMassMatrix(state, state.zeroedMatrix());
  const { data, offset, rowStride, colStride } = out;
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < count; j++) data[offset + i * rowStride + j * colStride] = entries[count * i + j];
  }
  return out;
}

/**
 * The center of all the tree's mass, that of a fixed base included: in the root link's frame, or in the world for a
 * floating base.
 * @category Dynamics
 */
export function centerOfMass(tree: RigidBodyTree, joints: Joints): Point3 {
  const operation = "centerOfMass";
  const state = placeTree(operation, tree, joints);
  gatherMasses(state);
  const [mass, x, y, z] = state.masses;
  if (!(mass > 0)) refuse(operation, "a tree with a mass", mass);
  const center = new Point3(x / mass, y / mass, z / mass);
  return tree.isFloating ? basePoseOf(operation, joints).transformPoint(center) : center;
}

/**
 * The joints after moving at constant `velocities` for a `time`. A floating base follows its screw motion, which a sum
 * of the two arrays cannot give. The limits play no part.
 * @category Dynamics
 */
export function advanceJoints(tree: RigidBodyTree, joints: Joints, velocities: Joints, time: number): number[] {
  const operation = "advanceJoints";
  const { jointCount, velocityCount, isFloating } = checkTree(operation, tree);
  const next = Array.from(checkNumbers(operation, "joints", joints, jointCount));
  checkNumbers(operation, "velocities", velocities, velocityCount);
  checkFinite(operation, "time", time);
  for (let i = 1; i <= tree.jointNames.length; i++) next[jointCount - i] += time * velocities[velocityCount - i];
  if (isFloating) {
    const [linear, angular] = [0, 3].map((at) => Vector3.fromArray(velocities, at).scale(time));
    const { translation, rotation } = basePoseOf(operation, joints).compose(Isometry3.exp({ linear, angular }));
    next.splice(0, POSE_SIZE, ...translation.toArray(), ...rotation.toArray());
  }
  return next;
}
