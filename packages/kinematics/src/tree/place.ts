// Forward kinematics of a tree, without allocation. The state is one array: each body's pose in the ground's frame.
import type { Joints } from "../kinematics.js";
import { Angle } from "../opw/angle.js";
import { composePoses, POSE_SIZE } from "../shared/poses.js";
import { GROUND, type KinematicTree } from "./tree.js";

/** `Angle` keeps its accuracy below this. */
const LARGEST_TABULATED = 1e8;
const half = /* @__PURE__ */ new Angle();

export function newBodyPoses(tree: KinematicTree): Float64Array {
  return new Float64Array(POSE_SIZE * tree.bodyCount);
}

/** Writes every body's pose at these values of the variables. The two products are written out, to stay in registers. */
export function placeBodies(tree: KinematicTree, values: Joints, poses: Float64Array): Float64Array {
  const { parents, origins, axes, slides, variables, multipliers, offsets } = tree;
  for (let body = 0, at = 0; body < parents.length; body++, at += POSE_SIZE) {
    const value = multipliers[body] * values[variables[body]] + offsets[body];
    const ux = axes[3 * body];
    const uy = axes[3 * body + 1];
    const uz = axes[3 * body + 2];
    let px = origins[at];
    let py = origins[at + 1];
    let pz = origins[at + 2];
    let x = origins[at + 3];
    let y = origins[at + 4];
    let z = origins[at + 5];
    let w = origins[at + 6];
    // The origin's quaternion times the axis.
    const tx = w * ux + y * uz - z * uy;
    const ty = w * uy + z * ux - x * uz;
    const tz = w * uz + x * uy - y * ux;
    const tw = -(x * ux + y * uy + z * uz);
    if (slides[body]) {
      px += value * (w * tx - tw * x + y * tz - z * ty);
      py += value * (w * ty - tw * y + z * tx - x * tz);
      pz += value * (w * tz - tw * z + x * ty - y * tx);
    } else {
      half.radians =
        Math.abs(value) < LARGEST_TABULATED ? value / 2 : Math.atan2(Math.sin(value / 2), Math.cos(value / 2));
      half.resolve();
      const { sin, cos } = half;
      x = cos * x + sin * tx;
      y = cos * y + sin * ty;
      z = cos * z + sin * tz;
      w = cos * w + sin * tw;
    }
    const from = POSE_SIZE * parents[body];
    const isGrounded = from < 0;
    const ax = isGrounded ? 0 : poses[from + 3];
    const ay = isGrounded ? 0 : poses[from + 4];
    const az = isGrounded ? 0 : poses[from + 5];
    const aw = isGrounded ? 1 : poses[from + 6];
    const cx = 2 * (ay * pz - az * py);
    const cy = 2 * (az * px - ax * pz);
    const cz = 2 * (ax * py - ay * px);
    poses[at] = (isGrounded ? 0 : poses[from]) + px + aw * cx + ay * cz - az * cy;
    poses[at + 1] = (isGrounded ? 0 : poses[from + 1]) + py + aw * cy + az * cx - ax * cz;
    poses[at + 2] = (isGrounded ? 0 : poses[from + 2]) + pz + aw * cz + ax * cy - ay * cx;
    poses[at + 3] = aw * x + ax * w + ay * z - az * y;
    poses[at + 4] = aw * y + ay * w + az * x - ax * z;
    poses[at + 5] = aw * z + az * w + ax * y - ay * x;
    poses[at + 6] = aw * w - ax * x - ay * y - az * z;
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
