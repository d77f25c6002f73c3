// The constant model of a mechanism, in flat arrays, after Carpentier et al., "The Pinocchio C++ library" (2019).
// What changes with the joints is kept by the caller: see `place.ts`.
import { Isometry3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { loadPose, POSE_SIZE } from "../shared/poses.js";

/** The parent of a body or link that hangs on nothing, and the body of a link that never moves. */
export const GROUND = -1;

/** A joint's motion by `multiplier × values[variable] + offset`, or by `offset` alone where `variable` is −1. */
export interface TreeMotion {
  readonly slides: boolean;
  /** A unit vector. */
  readonly axis: Vector3;
  readonly variable: number;
  readonly multiplier: number;
  readonly offset: number;
}

/** A link's frame is its parent's, then `origin`, then the motion, then `end`. */
export interface TreeLink {
  readonly name: string;
  /** The index of an earlier link, or `GROUND`. */
  readonly parent: number;
  readonly origin: Isometry3;
  readonly motion?: TreeMotion;
  readonly end?: Isometry3;
}

function heldPose({ slides, axis, offset }: TreeMotion): Isometry3 {
  return slides
    ? new Isometry3(axis.scale(offset), UnitQuaternion.identity())
    : Isometry3.fromRotation(UnitQuaternion.fromAxisAngle(axis, offset));
}

function flatten(poses: readonly Isometry3[]): Float64Array {
  const flat = new Float64Array(POSE_SIZE * poses.length);
  poses.forEach((pose, i) => {
    loadPose("KinematicTree", "origin", pose, flat.subarray(POSE_SIZE * i, POSE_SIZE * (i + 1)));
  });
  return flat;
}

/**
 * Bodies, each moved by one joint and listed after its parent, and the links that are fixed to them. Fixed and held
 * joints make no body. A pose is seven numbers, as in `shared/poses.ts`.
 */
export class KinematicTree {
  readonly bodyCount: number;
  readonly parents: Int32Array;
  /** Each body's frame in its parent's, where its joint's value is zero. */
  readonly origins: Float64Array;
  /** Each joint's unit axis in its body's frame, through the origin. */
  readonly axes: Float64Array;
  /** 1 for a prismatic joint, 0 for a revolute one. */
  readonly slides: Uint8Array;
  /** A joint's value is `multipliers[body] × values[variables[body]] + offsets[body]`. */
  readonly variables: Int32Array;
  readonly multipliers: Float64Array;
  readonly offsets: Float64Array;

  readonly linkNames: readonly string[];
  /** The body that carries each link, or `GROUND`. */
  readonly linkBodies: Int32Array;
  /** Each link's frame in its body's. */
  readonly linkOrigins: Float64Array;

  /** @param alongZ Turns each body's frame so that its axis is z. The links stay where they are, but for rounding. */
  constructor(links: readonly TreeLink[], alongZ = false) {
    const z = new Vector3(0, 0, 1);
    const bodies: (TreeMotion & { parent: number; origin: Isometry3 })[] = [];
    const placed: { body: number; pose: Isometry3 }[] = [];
    for (const { parent, origin, motion, end } of links) {
      let body = parent === GROUND ? GROUND : placed[parent].body;
      let pose = parent === GROUND ? origin : placed[parent].pose.compose(origin);
      if (motion && motion.variable < 0) pose = pose.compose(heldPose(motion));
      else if (motion) {
        const turn = alongZ ? Isometry3.fromRotation(UnitQuaternion.between(z, motion.axis)) : Isometry3.identity();
        body = bodies.push({ ...motion, axis: alongZ ? z : motion.axis, parent: body, origin: pose.compose(turn) }) - 1;
        pose = turn.inverse();
      }
      placed.push({ body, pose: end ? pose.compose(end) : pose });
    }
    this.bodyCount = bodies.length;
    this.parents = Int32Array.from(bodies, ({ parent }) => parent);
    this.origins = flatten(bodies.map(({ origin }) => origin));
    this.axes = Float64Array.from(bodies.flatMap(({ axis }) => axis.toArray()));
    this.slides = Uint8Array.from(bodies, ({ slides }) => Number(slides));
    this.variables = Int32Array.from(bodies, ({ variable }) => variable);
    this.multipliers = Float64Array.from(bodies, ({ multiplier }) => multiplier);
    this.offsets = Float64Array.from(bodies, ({ offset }) => offset);
    this.linkNames = links.map(({ name }) => name);
    this.linkBodies = Int32Array.from(placed, ({ body }) => body);
    this.linkOrigins = flatten(placed.map(({ pose }) => pose));
  }
}
