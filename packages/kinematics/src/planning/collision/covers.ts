// Covers any shape with spheres. They need not fit well: where they cannot decide, an exact query does.
import { type Mesh, Vector3 } from "@orthant/geometry";
import type { Ball, Capsule, Shape, TriMesh } from "@orthant/query";
import { buildSphereTree } from "./sphere-tree.js";

/** About how many spheres cover a convex shape, and a mesh. A mesh of more faces gets one a face, up to the most. */
const CONVEX_SPHERES = 600;
const MESH_SPHERES = 1000;
const MOST_MESH_SPHERES = 50_000;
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

/** Halves the bounding box again and again, and keeps the cells that may hold something of the shape. */
function coverCells(shape: Shape): number[] {
  const isConvex = CONVEX_KINDS.includes(shape.kind);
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
      if (isInside && isConvex && (isLast || distance >= radius)) {
        spheres.push(center.x, center.y, center.z, Math.max(radius, distance), distance);
      } else if (!isLast) {
        halves.push(center.add(step), center.sub(step));
      } else if (isConvex) {
        // All of a convex shape lies behind its nearest point, so a smaller sphere about that point will do.
        spheres.push(point.x, point.y, point.z, Math.sqrt(Math.max(1.0001 * radius ** 2 - distance ** 2, 0)), 0);
      } else {
        spheres.push(center.x, center.y, center.z, radius, -distance);
      }
    }
    cells = halves;
  }
  return spheres;
}

/** Cuts a triangle into strips across its longest edge, from a to b, and those into pieces no larger than `width`. */
function coverTriangle(a: Vector3, b: Vector3, c: Vector3, width: number, spheres: number[]): void {
  const length = a.distanceTo(b);
  const along = b.sub(a).scale(length > 0 ? 1 / length : 0);
  const foot = Math.min(Math.max(c.sub(a).dot(along), 0), length);
  const rise = c.sub(a).addScaled(along, -foot);
  const height = rise.norm();
  /** As a fraction of the triangle's own. */
  const heightAt = (x: number): number => (x === foot ? 1 : x < foot ? x / foot : (length - x) / (length - foot));
  const strips = Math.ceil(length / width) || 1;
  for (let strip = 0; strip < strips; strip++) {
    const [left, right] = [length * (strip / strips), length * ((strip + 1) / strips)];
    const x = (left + right) / 2;
    const top = heightAt(Math.min(Math.max(foot, left), right));
    const rows = Math.ceil((top * height) / width) || 1;
    const outer = Math.hypot(right - left, (top * height) / rows) / 2;
    for (let row = 0; row < rows; row++) {
      const y = (top * (row + 0.5)) / rows;
      const center = a.addScaled(along, x).addScaled(rise, y);
      spheres.push(center.x, center.y, center.z, outer, Math.min(heightAt(x) - y, 0) * height);
    }
  }
}

/** The surface only. */
function meshTree(mesh: Mesh): Float64Array {
  const { vertices, faces, faceCount } = mesh;
  const cornersOf = (face: number): [Vector3, Vector3, Vector3] => {
    const [a, b, c] = [0, 1, 2].map((k) => Vector3.fromArray(vertices, 3 * faces[3 * face + k]));
    const [ab, bc, ca] = [a.distanceTo(b), b.distanceTo(c), c.distanceTo(a)];
    return ab >= bc && ab >= ca ? [a, b, c] : bc >= ca ? [b, c, a] : [c, a, b];
  };
  let lengths = 0;
  for (let face = 0; face < faceCount; face++) {
    const [a, b] = cornersOf(face);
    lengths += a.distanceTo(b);
  }
  const wanted = Math.min(Math.max(faceCount, MESH_SPHERES), MOST_MESH_SPHERES);
  // Slivers have length without area.
  const width = Math.max(Math.sqrt(mesh.area() / wanted), lengths / (8 * Math.max(faceCount, wanted)));
  const spheres: number[] = [];
  for (let face = 0; face < faceCount; face++) coverTriangle(...cornersOf(face), width, spheres);
  return buildSphereTree(spheres, 0.8 * width);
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
      return meshTree((shape as TriMesh).mesh);
    default:
      return buildSphereTree(coverCells(shape));
  }
}
