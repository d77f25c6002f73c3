// Trees of spheres over the surface of a mesh. Large faces are cut up first, or their spheres would fill the scene.
import { type Mesh, Vector3 } from "@orthant/geometry";
import { type FlatTriangle, SOLID_SIZE, solidOfTriangle } from "./solids.js";
import { buildSphereTree, CHILDREN, FIRST_CHILD, INNER, NODE_SIZE, PART, SPHERE_SIZE } from "./sphere-tree.js";

/** About how many spheres cover a mesh. One of more faces gets a sphere a face, up to the most. */
const FEWEST_SPHERES = 1000;
export const MOST_SPHERES = 50_000;

/** A unit vector at right angles to another, near `hint` unless that is nothing but rounding. */
function across(along: Vector3, hint: Vector3): Vector3 {
  const rest = hint.addScaled(along, -hint.dot(along));
  if (rest.norm() > 0.5 * hint.norm()) return rest.scale(1 / rest.norm());
  return across(along, Math.abs(along.x) < 0.7 ? new Vector3(1, 0, 0) : new Vector3(0, 1, 0));
}

function flatten({ vertices, faces }: Mesh, face: number): FlatTriangle {
  const corner = (k: number): Vector3 => Vector3.fromArray(vertices, 3 * faces[3 * face + k]);
  let [a, b, c] = [corner(0), corner(1), corner(2)];
  if (b.distanceTo(c) > a.distanceTo(b)) [a, c] = [c, a];
  if (c.distanceTo(a) > a.distanceTo(b)) [b, c] = [c, b];
  const length = a.distanceTo(b);
  const along = length > 0 ? b.sub(a).scale(1 / length) : new Vector3(1, 0, 0);
  const foot = Math.min(Math.max(c.sub(a).dot(along), 0), length);
  const rise = c.sub(a).addScaled(along, -foot);
  return { origin: a, along, up: across(along, rise), length, foot, height: rise.norm() };
}

/** Cuts a triangle into strips across its longest edge, and those into pieces no larger than `width`. */
function cover({ origin, along, up, length, foot, height }: FlatTriangle, width: number, spheres: number[]): void {
  const heightAt = (x: number): number =>
    height * (x === foot ? 1 : x < foot ? x / foot : (length - x) / (length - foot));
  const strips = Math.ceil(length / width) || 1;
  for (let strip = 0; strip < strips; strip++) {
    const left = length * (strip / strips);
    const right = length * ((strip + 1) / strips);
    const x = (left + right) / 2;
    const top = heightAt(Math.min(Math.max(foot, left), right));
    const rows = Math.ceil(top / width) || 1;
    const outer = Math.hypot(right - left, top / rows) / 2;
    for (let row = 0; row < rows; row++) {
      const y = (top * (row + 0.5)) / rows;
      const center = origin.addScaled(along, x).addScaled(up, y);
      spheres.push(center.x, center.y, center.z, outer, Math.min(heightAt(x) - y, 0));
    }
  }
}

function pieceWidth(mesh: Mesh): number {
  const { vertices, faces, faceCount } = mesh;
  let edges = 0;
  for (let at = 0; at < faces.length; at++) {
    const from = 3 * faces[at];
    const to = 3 * faces[at % 3 === 2 ? at - 2 : at + 1];
    edges += Math.sqrt(
      (vertices[from] - vertices[to]) ** 2 +
        (vertices[from + 1] - vertices[to + 1]) ** 2 +
        (vertices[from + 2] - vertices[to + 2]) ** 2,
    );
  }
  const wanted = Math.min(Math.max(faceCount, FEWEST_SPHERES), MOST_SPHERES);
  // Slivers have length without area.
  return Math.max(Math.sqrt(mesh.area() / wanted), edges / (16 * Math.max(faceCount, wanted)));
}

export function surfaceTreeOf(mesh: Mesh): Float64Array {
  const width = pieceWidth(mesh);
  const spheres: number[] = [];
  for (let face = 0; face < mesh.faceCount; face++) cover(flatten(mesh, face), width, spheres);
  return buildSphereTree(spheres, 0.8 * width);
}

/** For a mesh on the ground: a tree that ends in the faces themselves, as solids that follow its nodes. */
export function faceTreeOf(mesh: Mesh): Float64Array {
  const width = 2 * pieceWidth(mesh);
  const triangles = Array.from({ length: mesh.faceCount }, (_, face) => flatten(mesh, face));
  const spheres: number[] = [];
  const faceOf: number[] = [];
  triangles.forEach((triangle, face) => {
    cover(triangle, width, spheres);
    while (faceOf.length < spheres.length / SPHERE_SIZE) faceOf.push(face);
  });
  const nodes = buildSphereTree(spheres, 0, faceOf);
  const tree = new Float64Array(nodes.length + SOLID_SIZE * triangles.length);
  tree.set(nodes);
  triangles.forEach((triangle, face) => {
    tree.set(solidOfTriangle(triangle), nodes.length + SOLID_SIZE * face);
  });
  for (let at = 0; at < nodes.length; at += NODE_SIZE) {
    if (nodes[at + CHILDREN] > 0) continue;
    tree[at + FIRST_CHILD] = (nodes.length + SOLID_SIZE * faceOf[nodes[at + PART]] - at) / NODE_SIZE;
    tree[at + CHILDREN] = 1;
    tree[at + INNER] = 0;
  }
  return tree;
}
