import { Vector3 } from "@orthant/geometry";
import type { JointLimit } from "../kinematics.js";
import { POSE_SIZE, toIsometry } from "../shared/poses.js";
import { GROUND, type KinematicTree } from "./tree.js";

/**
 * For each body, a bound on the speed that a unit speed of its joint gives any point of a ball, anywhere
 * within the limits: zero for a body that does not carry the ball, and infinite above an unbounded slide. Going up the
 * tree, a ball is kept around every place where the joints below can put the first.
 * @param center In the frame of `carrier`, a body.
 */
export function leversOf(
  tree: KinematicTree,
  limits: readonly JointLimit[],
  carrier: number,
  center: Vector3,
  radius: number,
): Float64Array {
  const levers = new Float64Array(tree.bodyCount);
  let middle = center;
  let reach = radius;
  for (let body = carrier; body !== GROUND; body = tree.parents[body]) {
    const axis = Vector3.fromArray(tree.axes, 3 * body);
    const rate = Math.abs(tree.multipliers[body]);
    if (tree.slides[body]) {
      const { min, max } = limits[tree.variables[body]];
      middle = middle.addScaled(axis, tree.offsets[body]);
      reach += rate && rate * Math.max(-min, max);
    } else {
      const onAxis = axis.scale(middle.dot(axis));
      reach += middle.distanceTo(onAxis);
      middle = onAxis;
    }
    levers[body] = rate && (tree.slides[body] ? 1 : reach);
    middle = Vector3.from(toIsometry(tree.origins, POSE_SIZE * body).transformPoint(middle));
  }
  return levers;
}
