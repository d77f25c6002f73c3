// Meshes whose measures are known exactly.
import { Isometry3, Mesh, UnitQuaternion, Vector3 } from "@orthant/geometry";

/** A grid of quadrilaterals, each cut in two. `place(i, j)` gives a vertex; `wrap` joins the ends in both directions. */
export function sheet(columns, rows, place = (i, j) => [i, j, 0], wrap = false) {
  const [across, along] = wrap ? [columns, rows] : [columns + 1, rows + 1];
  const vertices = [];
  for (let j = 0; j < along; j++) for (let i = 0; i < across; i++) vertices.push(...place(i, j));
  const at = (i, j) => (j % along) * across + (i % across);
  const faces = [];
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      faces.push(at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j), at(i + 1, j + 1), at(i, j + 1));
    }
  }
  return new Mesh(vertices, faces);
}

/** Around the z axis, with radii 2 and 1. */
export function torus(columns = 24, rows = 12) {
  const place = (i, j) => {
    const [around, tube] = [(2 * Math.PI * i) / columns, (2 * Math.PI * j) / rows];
    return [(2 + Math.cos(tube)) * Math.cos(around), (2 + Math.cos(tube)) * Math.sin(around), Math.sin(tube)];
  };
  return sheet(columns, rows, place, true);
}

/** The outer surface of unit cubes, given by their least corners. */
export function voxels(cells) {
  const filled = new Set(cells.map(String));
  const vertices = [];
  const faces = [];
  for (const cell of cells) {
    for (let axis = 0; axis < 3; axis++) {
      for (const side of [0, 1]) {
        if (filled.has(String(cell.with(axis, cell[axis] + 2 * side - 1)))) continue;
        const first = vertices.length / 3;
        for (const [u, v] of [
          [0, 0],
          [1, 0],
          [1, 1],
          [0, 1],
        ]) {
          const step = [side, ...(side ? [u, v] : [v, u])];
          vertices.push(...cell.map((x, k) => x + step[(k - axis + 3) % 3]));
        }
        faces.push(first, first + 1, first + 2, first, first + 2, first + 3);
      }
    }
  }
  return new Mesh(vertices, faces, { mergeDuplicates: true });
}

/** The cells of a block that pass `isFilled`. */
export function cellsOf([width, depth, height], isFilled = () => true) {
  const all = Array.from({ length: width * depth * height }, (_, n) => [
    n % width,
    Math.floor(n / width) % depth,
    Math.floor(n / width / depth),
  ]);
  return all.filter((cell) => isFilled(...cell));
}

export const cube = () => voxels([[0, 0, 0]]);

export const moebiusStrip = () =>
  new Mesh([0, 0, 0, 2, 0, 1, 3, 2, 0, 1, 3, 1, -1, 2, 2], [0, 1, 2, 1, 2, 3, 2, 3, 4, 3, 4, 0, 4, 0, 1]);

/** The same faces, each with vertices of its own. */
export function soup(mesh) {
  const vertices = Array.from(mesh.faces).flatMap((vertex) => vertexOf(mesh.vertices, vertex));
  return new Mesh(
    vertices,
    mesh.faces.map((_, corner) => corner),
  );
}

export function vertexOf(flat, index) {
  return Array.from(flat.subarray(3 * index, 3 * index + 3));
}

export function gap(a, b) {
  return Math.hypot(...a.map((x, axis) => x - b[axis]));
}

export function randomVector(random) {
  return new Vector3(random.normal(), random.normal(), random.normal());
}

export function randomPose(random) {
  return new Isometry3(randomVector(random), UnitQuaternion.fromAxisAngle(randomVector(random), random.uniform(0, 3)));
}

/** The mesh with the faces that pass `isTurned` wound the other way. */
export function turnFaces(mesh, isTurned) {
  const faces = mesh.faces.slice();
  for (let face = 0; face < mesh.faceCount; face++)
    if (isTurned(face)) faces.subarray(3 * face, 3 * face + 3).reverse();
  return new Mesh(mesh.vertices, faces);
}
