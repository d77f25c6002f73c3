// Exact distances between parts, in float64, and the proof that two of them stay apart. The proof is the adaptive
// bisection of Schwarzer, Saha and Latombe, "Exact Collision Checking of Robot Paths" (2002): parts cannot meet on a
// stretch on which they move less than their gap.
import { type Isometry3, Point3 } from "@orthant/geometry";
import { closestPoints } from "@orthant/query";
import type { Joints } from "../../kinematics.js";
import { POSE_SIZE, toIsometry } from "../../shared/poses.js";
import { newBodyPoses, placeBodies } from "../../tree/place.js";
import { GROUND, type KinematicTree } from "../../tree/tree.js";
import { type Curve, jointsAt, speedOf } from "./curve.js";
import { leverBetween } from "./groups.js";
import { type Form, type Part, samplesOf } from "./parts.js";
import { CHILDREN, FIRST_CHILD, NODE_SIZE, OUTER } from "./sphere-tree.js";

/** A move that needs more gaps measured than this only scrapes past, and counts as blocked. */
const MOST_MEASUREMENTS = 50_000;
const ROUNDING = 8 * Number.EPSILON;

/** Gives each part's pose in the base's frame. */
export type Placement = (part: Part) => Isometry3;

/** Two parts that spheres could not keep `margin` apart between two fractions of a motion. */
export interface Doubt {
  readonly a: Part;
  readonly b: Part;
  readonly margin: number;
  readonly start: number;
  readonly end: number;
}

export function placementAt(tree: KinematicTree, joints: Joints): Placement {
  const poses = placeBodies(tree, joints, newBodyPoses(tree));
  const placed = new Map<Part, Isometry3>();
  return (part) => {
    if (part.body === GROUND) return part.pose;
    const pose = placed.get(part) ?? toIsometry(poses, POSE_SIZE * part.body).compose(part.pose);
    placed.set(part, pose);
    return pose;
  };
}

/** The least of `distanceFrom` over a cloud's balls, if that is at most `farthest`, and otherwise Infinity. */
function leastOverCloud(cloud: Form, farthest: number, distanceFrom: (center: Point3) => number): number {
  const nodes = cloud.tree as Float64Array;
  const boundOf = (at: number): number =>
    Math.max(distanceFrom(new Point3(nodes[at], nodes[at + 1], nodes[at + 2])) - nodes[at + OUTER], 0);
  let least = Infinity;
  const waiting = [{ at: 0, bound: boundOf(0) }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { at, bound } = next;
    if (bound > farthest || bound >= least) continue;
    if (nodes[at + CHILDREN] === 0) least = bound;
    const children = Array.from({ length: nodes[at + CHILDREN] }, (_, i) => {
      const child = at + NODE_SIZE * (nodes[at + FIRST_CHILD] + i);
      return { at: child, bound: boundOf(child) };
    });
    waiting.push(...children.sort((first, second) => second.bound - first.bound));
  }
  return least;
}

/** Zero inside a solid. */
function distanceToPoint(form: Form, point: Point3): number {
  const { shape, isSolidMesh } = form;
  if (!shape) return leastOverCloud(form, Infinity, (center) => center.distanceTo(point));
  if (shape.kind === "ball") return Math.max(point.distanceTo(form.center) - form.radius, 0);
  const { distance, isInside } = shape.projectPoint(point);
  const isHeld = shape.kind === "triMesh" ? isSolidMesh && shape.containsPoint(point) : isInside;
  return isHeld ? 0 : distance;
}

/** The distance between two parts, or Infinity if it exceeds `farthest`. To another shape, a mesh is a surface. */
export function distanceWithin(a: Part, b: Part, place: Placement, farthest: number): number {
  const [poseA, poseB] = [place(a), place(b)];
  const apart = poseA.transformPoint(a.form.center).distanceTo(poseB.transformPoint(b.form.center));
  // Shapes that just touch must not be lost to the rounding of their balls.
  if (apart * (1 - 1e-12) - a.form.radius - b.form.radius > farthest) return Infinity;
  if (!b.form.shape) {
    const toA = poseA.inverse().compose(poseB);
    return leastOverCloud(b.form, farthest, (center) => distanceToPoint(a.form, toA.transformPoint(center)));
  }
  if (!a.form.shape) return distanceWithin(b, a, place, farthest);
  const closest = closestPoints(poseA, a.form.shape, poseB, b.form.shape, farthest);
  if (closest.kind === "withinMargin") return closest.point1.distanceTo(closest.point2);
  return closest.kind === "intersecting" ? 0 : Infinity;
}

function holds(outer: Part, inner: Part, place: Placement): boolean {
  const { shape, center, radius, isSolidMesh } = outer.form;
  if (!shape || !isSolidMesh) return false;
  if (!inner.form.shape) return distanceWithin(outer, inner, place, 0) === 0;
  return samplesOf(inner.form).some((sample) => {
    const point = place(outer).inverseTransformPoint(place(inner).transformPoint(sample));
    return point.distanceTo(center) <= radius && shape.containsPoint(point);
  });
}

/** Whether a closed mesh has a piece of the other part inside it. */
export function areNested(a: Part, b: Part, place: Placement): boolean {
  return holds(a, b, place) || holds(b, a, place);
}

/** Whether the parts of every doubt keep their margin on its stretch of a motion. Takes over the list. */
export function stayApart(tree: KinematicTree, doubts: Doubt[], curve: Curve): boolean {
  const most = doubts.length + MOST_MEASUREMENTS;
  // Breadth first, since the long stretches are the likeliest to hold a collision.
  for (let next = 0; next < doubts.length; next++) {
    if (next === most) return false;
    const { a, b, margin, start, end } = doubts[next];
    const middle = (start + end) / 2;
    const joints = jointsAt(curve, middle);
    const place = placementAt(tree, joints);
    let travel = 0;
    let magnitude = place(a).translation.norm() + place(b).translation.norm();
    for (let body = 0; start < end && body < tree.bodyCount; body++) {
      const lever = leverBetween(tree, a, b, body) * Math.abs(tree.multipliers[body]);
      const speed = speedOf(curve, tree.variables[body]);
      if (speed === 0) continue;
      travel += lever * speed;
      magnitude += lever * Math.abs(joints[tree.variables[body]]);
    }
    // A gap that stands for its neighbors must not count the rounding of the joints and the poses as room.
    const kept = margin + (travel > 0 ? ROUNDING * magnitude : 0);
    const enough = travel * (end - middle);
    const gap = distanceWithin(a, b, place, kept + enough) - kept;
    if (gap <= 0) return false;
    if (gap > enough) continue;
    const proved = gap / travel;
    doubts.push({ a, b, margin, start, end: Math.max(start, middle - proved) });
    doubts.push({ a, b, margin, start: Math.min(end, middle + proved), end });
  }
  return true;
}
