import { eigh3 } from "@orthant/decomp";
import { type Point3Like, Vector3, type Vector3Like } from "@orthant/geometry";
import { InvalidValueError, Matrix3, type SmallMatrixLike } from "@orthant/linalg-core";
import { Printable, readOptions } from "@orthant/linalg-core/support";
import { checkArray, checkFinite, checkNonNegative, checkRecord, refuse } from "../shared/checks.js";
import { checkXyz, POSE_SIZE } from "../shared/poses.js";
import { freeJointsOf, treeOfUrdf } from "../tree/from-urdf.js";
import type { KinematicTree } from "../tree/tree.js";
import type { UrdfModel } from "../urdf/model.js";
import { checkModel, checkName } from "../urdf/tree.js";
import type { UrdfJoint } from "../urdf/types.js";
import { addShiftedMass, MASS_SIZE, massAt, turnMass } from "./masses.js";
import { DynamicState } from "./state.js";

/**
 * A mass that a link carries, such as a tool or a workpiece.
 * @category Dynamics
 */
export interface Payload {
  readonly mass: number;
  /** Default: the model's `defaultTip`. */
  readonly link?: string;
  /** The center of mass, in the link's frame. Default: its origin. */
  readonly center?: Point3Like;
  /** About the center of mass, along the link's axes. Default zero, which is a point's. */
  readonly inertia?: SmallMatrixLike<3>;
}

/**
 * Options of {@link RigidBodyTree}.
 * @category Dynamics
 */
export interface RigidBodyTreeOptions {
  /** In the root link's frame, or in the world for a floating base. Default (0, 0, −9.81). */
  readonly gravity?: Vector3Like;
  /** Whether the root link moves freely. Default false. A model with a floating or planar joint must say. */
  readonly floating?: boolean;
  /** The joints that move, in the order wanted, such as a chain's `jointNames`. Default: all that follow no other. */
  readonly jointNames?: readonly string[];
  /** Where the other joints stand, by name. Default: zero, or the limit nearest to it. */
  readonly jointValues?: Readonly<Record<string, number>>;
  readonly payload?: Payload | readonly Payload[];
}

/** Depth first, and a link's joints by name, so that the order of the file plays no part. */
function orderedJoints(model: UrdfModel): UrdfJoint[] {
  const below = new Map<string, UrdfJoint[]>();
  for (const joint of [...model.joints].sort((a, b) => (a.name < b.name ? 1 : -1))) {
    if (!below.get(joint.parent)?.push(joint)) below.set(joint.parent, [joint]);
  }
  const ordered: UrdfJoint[] = [];
  const pending = [...(below.get(model.root) ?? [])];
  for (let joint = pending.pop(); joint; joint = pending.pop()) {
    ordered.push(joint);
    pending.push(...(below.get(joint.child) ?? []));
  }
  return ordered;
}

function massOfPayload(operation: string, payload: Payload): Float64Array {
  const { mass, center, inertia } = payload;
  const tensor = inertia === undefined ? Matrix3.zero() : Matrix3.from(inertia);
  const entries = tensor.toArray();
  const slack = 1e-9 * tensor.trace();
  const mirrored = tensor.transpose().toArray();
  if (!entries.every((entry, i) => Math.abs(entry - mirrored[i]) <= slack) || eigh3(tensor).values.x < -slack) {
    refuse(operation, "the payload's inertia to be symmetric, with no negative moment", inertia);
  }
  return massAt(
    checkNonNegative(operation, "payload.mass", mass),
    center === undefined ? Vector3.zero() : checkXyz(operation, "payload.center", center),
    tensor,
  );
}

function massesOf(
  operation: string,
  model: UrdfModel,
  tree: KinematicTree,
  payloads: readonly Payload[],
): Float64Array {
  const masses = new Float64Array(MASS_SIZE * (tree.bodyCount + 1));
  const indices = new Map(tree.linkNames.map((name, i) => [name, i]));
  const add = (name: string, mass: Float64Array): void => {
    const link = indices.get(name) as number;
    turnMass(mass, 0, tree.linkOrigins, POSE_SIZE * link + 3, mass, 0);
    addShiftedMass(mass, 0, tree.linkOrigins, POSE_SIZE * link, masses, MASS_SIZE * (tree.linkBodies[link] + 1));
  };
  for (const { name, inertial } of model.links) {
    if (inertial === undefined) continue;
    if (!(inertial.mass >= 0)) {
      const hint = Number.isNaN(inertial.mass) ? "; the model's warnings say why" : "";
      throw new InvalidValueError(operation, `expected a mass on link "${name}", got ${inertial.mass}${hint}`);
    }
    add(name, massAt(inertial.mass, inertial.center, inertial.inertia));
  }
  for (const payload of payloads) {
    if (payload === undefined) refuse(operation, "a payload", payload);
    const { link = model.defaultTip } = readOptions(operation, payload, ["mass", "link", "center", "inertia"]);
    add(checkName(operation, "payload.link", link, tree.linkNames), massOfPayload(operation, payload));
  }
  return masses;
}

/**
 * A URDF's links with their masses, for the functions of this entry point. Throws `InvalidValueError` if nothing that
 * moves has a mass, as in the many files without `<inertial>`.
 *
 * @example
 * ```ts
 * import { gravityTorques, RigidBodyTree } from "@orthant/kinematics/dynamics";
 * import { readUrdf } from "@orthant/kinematics/urdf";
 *
 * const model = readUrdf(`<robot name="lever"><link name="post"/><link name="bar"/>
 *   <joint name="hinge" type="continuous"><parent link="post"/><child link="bar"/><axis xyz="0 -1 0"/></joint>
 * </robot>`);
 * const tree = new RigidBodyTree(model, { payload: { mass: 2, center: { x: 0.5, y: 0, z: 0 } } });
 * console.log(gravityTorques(tree, [0])); // [9.81]
 * ```
 * @category Dynamics
 */
export class RigidBodyTree extends Printable {
  /** The independent joints, in the order of every array. A floating base's numbers come before theirs. */
  readonly jointNames: readonly string[];
  /** The length of an array of joints: seven more than the names for a floating base. */
  readonly jointCount: number;
  /** The length of an array of velocities, accelerations or torques: six more than the names for a floating base. */
  readonly velocityCount: number;
  /** The greatest torque or force of each named joint, and `Infinity` where the file gives none, or zero. */
  readonly effortLimits: readonly number[];
  readonly isFloating: boolean;
  readonly gravity: Vector3;
  /** Of every link and payload, moving or not. */
  readonly mass: number;
  /** @internal */
  readonly state: DynamicState;

  constructor(model: UrdfModel, options?: RigidBodyTreeOptions) {
    super();
    const operation = "RigidBodyTree";
    const settings = readOptions(operation, options, ["gravity", "floating", "jointNames", "jointValues", "payload"]);
    const { gravity = new Vector3(0, 0, -9.81), floating, jointValues = {}, payload = [] } = settings;
    const loose = checkModel(operation, model).joints.find(({ type }) => type === "floating" || type === "planar");
    if (loose && floating === undefined) {
      throw new InvalidValueError(
        operation,
        `expected the floating option, to free the root link or fix it: the ${loose.type} joint "${loose.name}" stays at its origin`,
      );
    }
    if (floating !== undefined && typeof floating !== "boolean")
      refuse(operation, "floating to be true or false", floating);
    const free = new Map(freeJointsOf({ joints: orderedJoints(model) }).map((joint) => [joint.name, joint]));
    const all = [...free.keys()];
    const { jointNames = all } = settings;
    const names = Array.from(checkArray(operation, "jointNames", jointNames), (name, i) => {
      if (jointNames.indexOf(name) < i) refuse(operation, "each of jointNames once", name);
      return checkName(operation, "a joint's name", name, all);
    });
    const others = all.filter((name) => !names.includes(name));
    const held = new Map<string, number>();
    for (const [name, value] of Object.entries(checkRecord(operation, "jointValues", jointValues))) {
      held.set(checkName(operation, "a joint outside jointNames", name, others), checkFinite(operation, name, value));
    }

    const tree = treeOfUrdf(model, names, { held, alongZ: true });
    const masses = massesOf(operation, model, tree, Array.isArray(payload) ? payload : [payload as Payload]);
    if (!masses.subarray(floating ? 0 : MASS_SIZE).some(Boolean)) {
      throw new InvalidValueError(operation, "expected an <inertial> or a payload on a link that moves, got no mass");
    }
    this.isFloating = floating === true;
    this.state = new DynamicState(tree, names.length, this.isFloating, masses);
    this.jointNames = Object.freeze(names);
    this.jointCount = names.length + (floating ? POSE_SIZE : 0);
    this.velocityCount = this.state.rateCount;
    this.effortLimits = Object.freeze(names.map((name) => Math.max(free.get(name)?.effort ?? 0, 0) || Infinity));
    this.gravity = checkXyz(operation, "gravity", gravity);
    this.mass = masses.reduce((sum, value, i) => (i % MASS_SIZE === 0 ? sum + value : sum), 0);
    this.state.gravity.set(this.gravity.toArray());
  }

  /** The names of the joints. */
  override toString(): string {
    return `RigidBodyTree(${[...(this.isFloating ? ["a floating base"] : []), ...this.jointNames].join(", ")})`;
  }
}
