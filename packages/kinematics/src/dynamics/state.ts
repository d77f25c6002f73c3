// What the algorithms share for one position of a tree. Every vector has the axes of the root link, but is taken at its
// own body's origin: passing it on is then a mere shift, and no digits are lost far from the root.
import type { UnitQuaternion } from "@orthant/geometry";
import { POSE_SIZE } from "../shared/poses.js";
import { newBodyPoses, placeBodies } from "../tree/place.js";
import { GROUND, type KinematicTree } from "../tree/tree.js";
import { MASS_SIZE, turnMass } from "./masses.js";

/** A floating base comes first among the rates, with this many. */
export const BASE_RATES = 6;

/** Arrays by slot: the root link's is 0, and each body's is one more than its index. */
export class DynamicState {
  /** With every axis along its body's z. */
  readonly tree: KinematicTree;
  /** The place of the first joint among the rates. */
  readonly first: number;
  readonly rateCount: number;
  /** Each slot's mass in its own frame. */
  readonly ownMasses: Float64Array;

  /** The joints' values, without the base's pose. */
  readonly values: Float64Array;
  readonly velocities: Float64Array;
  readonly accelerations: Float64Array;
  readonly torques: Float64Array;
  /** In the axes of the root link. */
  readonly gravity = new Float64Array(3);
  /** The turn of a floating root link in the world. */
  rotation: UnitQuaternion | undefined;

  readonly poses: Float64Array;
  readonly masses: Float64Array;
  /** From the parent's origin to the body's, and then the joint's axis times its multiplier. */
  readonly joints: Float64Array;
  /** The angular velocity, the angular acceleration, and the acceleration of the origin less gravity. */
  readonly motions: Float64Array;
  /** The force, and the torque about the origin, that the parent gives. */
  readonly loads: Float64Array;
  /** For each rate, the size of the masses that it moves, beside which an inertia may be mere rounding. */
  readonly scales: Float64Array;
  private square: Float64Array | undefined;

  constructor(tree: KinematicTree, variableCount: number, isFloating: boolean, ownMasses: Float64Array) {
    const slots = tree.bodyCount + 1;
    this.tree = tree;
    this.first = isFloating ? BASE_RATES : 0;
    this.rateCount = this.first + variableCount;
    this.ownMasses = ownMasses;
    this.values = new Float64Array(variableCount);
    this.velocities = new Float64Array(this.rateCount);
    this.accelerations = new Float64Array(this.rateCount);
    this.torques = new Float64Array(this.rateCount);
    this.scales = new Float64Array(this.rateCount);
    this.poses = newBodyPoses(tree);
    this.masses = new Float64Array(MASS_SIZE * slots);
    this.joints = new Float64Array(6 * slots);
    this.motions = new Float64Array(9 * slots);
    this.loads = new Float64Array(6 * slots);
  }

  /** Room for the mass matrix, which inverse dynamics does not need. */
  zeroedMatrix(): Float64Array {
    this.square ??= new Float64Array(this.rateCount ** 2);
    return this.square.fill(0);
  }

  /** Fills `poses`, `masses` and `joints` from `values`. */
  place(): void {
    const { tree, poses, masses, ownMasses, joints } = this;
    const { parents, multipliers } = tree;
    placeBodies(tree, this.values, poses);
    for (let k = 0; k < MASS_SIZE; k++) masses[k] = ownMasses[k];
    for (let body = 0; body < parents.length; body++) {
      const at = POSE_SIZE * body;
      const slot = body + 1;
      const parent = parents[body];
      const x = poses[at + 3];
      const y = poses[at + 4];
      const z = poses[at + 5];
      const w = poses[at + 6];
      const rate = multipliers[body];
      const isGrounded = parent === GROUND;
      joints[6 * slot] = poses[at] - (isGrounded ? 0 : poses[POSE_SIZE * parent]);
      joints[6 * slot + 1] = poses[at + 1] - (isGrounded ? 0 : poses[POSE_SIZE * parent + 1]);
      joints[6 * slot + 2] = poses[at + 2] - (isGrounded ? 0 : poses[POSE_SIZE * parent + 2]);
      joints[6 * slot + 3] = rate * 2 * (x * z + w * y);
      joints[6 * slot + 4] = rate * 2 * (y * z - w * x);
      joints[6 * slot + 5] = rate * (1 - 2 * (x * x + y * y));
      turnMass(ownMasses, MASS_SIZE * slot, poses, at + 3, masses, MASS_SIZE * slot);
    }
  }
}
