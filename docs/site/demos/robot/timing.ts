// Times a path within the limits that the description and the user give, and samples it for the plots.
import { inverseDynamics, RigidBodyTree } from "@orthant/kinematics/dynamics";
import type { CollisionScene } from "@orthant/kinematics/planning";
import { type Trajectory, timePath } from "@orthant/kinematics/trajectory";
import type { UrdfModel } from "@orthant/kinematics/urdf";
import { InvalidValueError } from "@orthant/linalg-core";
import type { Limits, Route } from "./messages.js";
import { tripleOf } from "./shapes.js";

const STEPS = 300;
/** How far from a corner the motion may pass, in joint space. */
const BLEND = 0.25;

export interface Timer {
  readonly facts: Record<string, string>;
  time(path: number[][], limits: Limits): Pick<Route, "trail" | "trajectory" | "speeds" | "torques">;
}

/** The links with a shape that these joints move. */
function movingLinks(model: UrdfModel, jointNames: readonly string[]): UrdfModel["links"] {
  const carriers = new Map(model.joints.map((joint) => [joint.child, joint]));
  const moves = (link: string): boolean => {
    const joint = carriers.get(link);
    return joint !== undefined && (jointNames.includes(joint.name) || moves(joint.parent));
  };
  return model.links.filter(({ name, visuals, collisions }) => visuals.length + collisions.length > 0 && moves(name));
}

/** The masses, or why the torques are unknown. */
function treeOf(model: UrdfModel, jointNames: readonly string[]): RigidBodyTree | string {
  if (!model.links.some(({ inertial }) => inertial)) return "The description has no inertias, so torques are unknown.";
  try {
    return new RigidBodyTree(model, { jointNames, floating: false });
  } catch (error) {
    if (error instanceof InvalidValueError) return `Torques are unknown. ${error.message}`;
    throw error;
  }
}

const transposed = (rows: number[][]): number[][] => rows[0].map((_, i) => rows.map((row) => row[i]));

export function timerOf(model: UrdfModel, scene: CollisionScene): Timer {
  const { chain } = scene;
  const { jointNames, velocityLimits } = chain;
  const tree = treeOf(model, jointNames);
  const loads = typeof tree === "string" ? undefined : { tree, torques: tree.effortLimits };
  const unlimited = jointNames.filter((_, i) => velocityLimits[i] === Infinity);
  const massless = movingLinks(model, jointNames).flatMap(({ name, inertial }) => (inertial ? [] : name));
  const trailOf = (postures: number[][]): number[] =>
    postures.flatMap((joints) => tripleOf(chain.forward(joints).translation));

  const trajectoryOf = (path: number[][], { speed = Infinity, acceleration }: Limits): Trajectory | string => {
    if (speed === Infinity && unlimited.length > 0) {
      const which = unlimited.length === jointNames.length ? "limits" : `limit for ${unlimited.join(", ")}`;
      return `The description has no velocity ${which}. Enter a speed limit to time the path.`;
    }
    const velocities = velocityLimits.map((limit) => Math.min(limit, speed));
    try {
      return timePath(path, { velocities, accelerations: acceleration, blend: BLEND, scene, ...loads });
    } catch (error) {
      // Such as a joint too weak for the arm's weight.
      if (error instanceof InvalidValueError) return error.message;
      throw error;
    }
  };

  return {
    facts: loads && massless.length > 0 ? { "No mass": `${massless.join(", ")}: the torques leave them out` } : {},
    time(path, limits) {
      const trajectory = trajectoryOf(path, limits);
      if (typeof trajectory === "string") {
        const between = (from: number[], to: number[]): number[][] =>
          Array.from({ length: 31 }, (_, step) => from.map((value, i) => value + ((to[i] - value) * step) / 30));
        const trail = trailOf(path.flatMap((joints, i) => between(path[Math.max(i - 1, 0)], joints)));
        return {
          trail,
          trajectory: undefined,
          speeds: trajectory,
          torques: loads ? "The path is not timed." : `${tree}`,
        };
      }
      const points = Array.from({ length: STEPS + 1 }, (_, step) =>
        trajectory.at((trajectory.duration * step) / STEPS),
      );
      return {
        trail: trailOf(points.map(({ joints }) => joints)),
        trajectory: trajectory.toJSON(),
        speeds: transposed(points.map(({ velocities }) => velocities)),
        torques:
          typeof tree === "string"
            ? tree
            : transposed(points.map((at) => inverseDynamics(tree, at.joints, at.velocities, at.accelerations))),
      };
    },
  };
}
