// Forward kinematics of a tree, without allocation. The state is one array: each body's pose in the ground's frame.
import type { Joints } from "../kinematics.js";
import { composePoses, POSE_SIZE } from "../shared/poses.js";
import { GROUND, type KinematicTree } from "./tree.js";

export function newBodyPoses(tree: KinematicTree): Float64Array {
  return new Float64Array(POSE_SIZE * tree.bodyCount);
}

/** Writes every body's pose at these values of the variables. */
export function placeBodies(tree: KinematicTree, values: Joints, poses: Float64Array): Float64Array {
  const { parents, origins, axes, slides, variables, multipliers, offsets } = tree;
  for (let body = 0, at = 0; body < parents.length; body++, at += POSE_SIZE) {
    const value = multipliers[body] * values[variables[body]] + offsets[body];
    const shift = slides[body] ? value : 0;
    const sine = slides[body] ? 0 : Math.sin(value / 2);
    for (let k = 0; k < 3; k++) {
      poses[at + k] = shift * axes[3 * body + k];
      poses[at + k + 3] = sine * axes[3 * body + k];
    }
    poses[at + 6] = slides[body] ? 1 : Math.cos(value / 2);
    composePoses(origins, at, poses, at, poses, at);
    if (parents[body] !== GROUND) composePoses(poses, POSE_SIZE * parents[body], poses, at, poses, at);
  }
  return poses;
}

/** Writes a link's pose to `out[at…]`, from the poses of the bodies. */
export function placeLink(
  { linkBodies, linkOrigins }: KinematicTree,
  poses: Float64Array,
  link: number,
  out: Float64Array,
  at = 0,
): Float64Array {
  const body = linkBodies[link];
  if (body !== GROUND) composePoses(poses, POSE_SIZE * body, linkOrigins, POSE_SIZE * link, out, at);
  else for (let k = 0; k < POSE_SIZE; k++) out[at + k] = linkOrigins[POSE_SIZE * link + k];
  return out;
}

/** Writes six numbers a variable, as `Kinematics.screwAxes` gives them, for the motion of one link. */
export function writeScrewAxes(tree: KinematicTree, poses: Float64Array, link: number, screws: Float64Array): void {
  const { parents, axes, slides, variables, multipliers } = tree;
  for (let k = 0; k < screws.length; k++) screws[k] = 0;
  for (let body = tree.linkBodies[link]; body !== GROUND; body = parents[body]) {
    const from = POSE_SIZE * body;
    const qx = poses[from + 3];
    const qy = poses[from + 4];
    const qz = poses[from + 5];
    const qw = poses[from + 6];
    const ax = multipliers[body] * axes[3 * body];
    const ay = multipliers[body] * axes[3 * body + 1];
    const az = multipliers[body] * axes[3 * body + 2];
    const tx = 2 * (qy * az - qz * ay);
    const ty = 2 * (qz * ax - qx * az);
    const tz = 2 * (qx * ay - qy * ax);
    const x = ax + qw * tx + qy * tz - qz * ty;
    const y = ay + qw * ty + qz * tx - qx * tz;
    const z = az + qw * tz + qx * ty - qy * tx;
    let at = 6 * variables[body];
    if (!slides[body]) {
      screws[at++] += poses[from + 1] * z - poses[from + 2] * y;
      screws[at++] += poses[from + 2] * x - poses[from] * z;
      screws[at++] += poses[from] * y - poses[from + 1] * x;
    }
    screws[at++] += x;
    screws[at++] += y;
    screws[at] += z;
  }
}
