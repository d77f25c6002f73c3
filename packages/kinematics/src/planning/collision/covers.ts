// Covers any shape with spheres. They need not fit well: where they cannot decide, an exact query does.
import { Vector3 } from "@orthant/geometry";
import type { Ball, Capsule, Shape, TriMesh } from "@orthant/query";
import { surfaceTreeOf } from "./mesh-trees.js";
import { buildSphereTree } from "./sphere-tree.js";

/** About how many spheres cover a convex shape. */
const CONVEX_SPHERES = 600;
const MOST_CAPSULE_SPHERES = 256;
/** A cell is not halved more often than this, even if it is the only one. */
const MOST_HALVINGS = 30;
const CONVEX_KINDS = ["cone", "convexHull", "cuboid", "customConvex", "cylinder", "segment", "triangle"];

function coverCapsule({ a, b, radius }: Capsule): number[] {
  const length = a.distanceTo(b);
  const count = Math.min(Math.ceil((4 * length) / radius) || 1, MOST_CAPSULE_SPHERES);
  const outer = Math.hypot(radius, length / count / 2);
  // One sphere on each end, so that the caps are covered too.
  return Array.from({ length: count + 1 }, (_, i) => [...a.lerp(b, i / count).toArray(), outer, radius]).flat();
}

/** Halves the bounding box again and again, and keeps the cells that may hold something of a convex shape. */
function coverConvex(shape: Shape): number[] {
  const box = shape.bounds();
  const half = box.extent().scale(0.5).toArray();
  const spheres: number[] = [];
  let cells = [Vector3.from(box.center())];
  for (let halvings = 0; cells.length > 0; halvings++) {
    const radius = Math.hypot(...half);
    const isLast = cells.length >= CONVEX_SPHERES || halvings === MOST_HALVINGS || radius === 0;
    const axis = half.indexOf(Math.max(...half));
    half[axis] /= 2;
    const step = Vector3.fromArray(half.map((extent, k) => (k === axis ? extent : 0)));
    const halves: Vector3[] = [];
    for (const center of cells) {
      const { point, distance, isInside } = shape.projectPoint(center);
      // The slight excess keeps a cell that the shape only touches.
      if (!isInside && halvings > 0 && distance > 1.000001 * radius) continue;
      if (isInside && (isLast || distance >= radius)) {
        spheres.push(center.x, center.y, center.z, Math.max(radius, distance), distance);
      } else if (!isLast) {
        halves.push(center.add(step), center.sub(step));
      } else {
        // All of a convex shape lies behind its nearest point, so a smaller sphere about that point will do.
        spheres.push(point.x, point.y, point.z, Math.sqrt(Math.max(1.0001 * radius ** 2 - distance ** 2, 0)), 0);
      }
    }
    cells = halves;
  }
  return spheres;
}

/** A tree of spheres around a shape that is no compound, in its own frame. */
export function sphereTreeOf(shape: Shape): Float64Array {
  switch (shape.kind) {
    case "ball":
      return buildSphereTree([0, 0, 0, (shape as Ball).radius, (shape as Ball).radius]);
    case "halfSpace":
      return buildSphereTree([0, 0, 0, Infinity, -Infinity]);
    case "capsule":
      return buildSphereTree(coverCapsule(shape as Capsule));
    case "triMesh":
      return surfaceTreeOf((shape as TriMesh).mesh);
    default: {
      if (CONVEX_KINDS.includes(shape.kind)) return buildSphereTree(coverConvex(shape));
      // A later version of query may have other kinds. All that comes near one is left to exact queries.
      const box = shape.bounds();
      return buildSphereTree([...box.center().toArray(), box.extent().norm() / 2, -Infinity]);
    }
  }
}
