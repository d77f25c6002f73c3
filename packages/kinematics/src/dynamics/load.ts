// Checks the arguments of the public functions, and copies them into a tree's state.
import { type Isometry3, Vector3 } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import type { Wrench } from "../differential/jacobian.js";
import type { Joints } from "../kinematics.js";
import { checkNumbers, checkRecord, refuse } from "../shared/checks.js";
import { POSE_SIZE, sixNumbersOf, toIsometry } from "../shared/poses.js";
import { placeLink } from "../tree/place.js";
import { GROUND } from "../tree/tree.js";
import { checkName } from "../urdf/tree.js";
import type { RigidBodyTree } from "./rigid-body-tree.js";
import type { DynamicState } from "./state.js";

/** A quaternion whose length is farther than this from 1 is no rounded one, but numbers in the wrong places. */
const UNIT_SLACK = 0.01;

export function checkTree(operation: string, tree: RigidBodyTree): RigidBodyTree {
  if (typeof tree?.state?.place !== "function") refuse(operation, "a RigidBodyTree", tree);
  return tree;
}

/** The pose that the first seven of a floating tree's checked joints hold. */
export function basePoseOf(operation: string, joints: Joints): Isometry3 {
  const length = Math.hypot(joints[3], joints[4], joints[5], joints[6]);
  if (!(Math.abs(length - 1) <= UNIT_SLACK)) {
    throw new InvalidValueError(
      operation,
      `expected joints[3] to joints[6] to be the base's unit quaternion x, y, z, w, got one of length ${length}`,
    );
  }
  return toIsometry(Float64Array.from({ length: POSE_SIZE }, (_, i) => joints[i]));
}

/** The tree's state, placed at these joints. */
export function placeTree(operation: string, tree: RigidBodyTree, joints: Joints): DynamicState {
  const { state, jointCount } = checkTree(operation, tree);
  const { values } = state;
  checkNumbers(operation, "joints", joints, jointCount);
  for (let i = 0, from = jointCount - values.length; i < values.length; i++) values[i] = joints[from + i];
  if (tree.isFloating) {
    state.rotation = basePoseOf(operation, joints).rotation;
    state.gravity.set(state.rotation.inverse().transformVector(tree.gravity).toArray());
  }
  state.place();
  return state;
}

export function loadRates(operation: string, name: string, rates: Joints, out: Float64Array): void {
  checkNumbers(operation, name, rates, out.length);
  for (let i = 0; i < out.length; i++) out[i] = rates[i];
}

/** Takes what the surroundings give off the `loads` that the joints must. */
export function subtractWrenches(
  operation: string,
  { tree, poses, loads, rotation }: DynamicState,
  wrenches: Readonly<Record<string, Wrench | ArrayLike<number>>>,
): void {
  const pose = new Float64Array(POSE_SIZE);
  for (const [name, wrench] of Object.entries(checkRecord(operation, "wrenches", wrenches))) {
    const link = tree.linkNames.indexOf(checkName(operation, "a link's name", name, tree.linkNames));
    const body = tree.linkBodies[link];
    const six = sixNumbersOf(operation, `wrenches.${name}`, wrench, ["force", "torque"]);
    const [force, torque] = [0, 3]
      .map((at) => Vector3.fromArray(six, at))
      .map((vector) => rotation?.inverse().transformVector(vector) ?? vector);
    const origin = body === GROUND ? Vector3.zero() : Vector3.fromArray(poses, POSE_SIZE * body);
    const arm = Vector3.fromArray(placeLink(tree, poses, link, pose)).sub(origin);
    [...force.toArray(), ...torque.add(arm.cross(force)).toArray()].forEach((part, k) => {
      loads[6 * (body + 1) + k] -= part;
    });
  }
}
