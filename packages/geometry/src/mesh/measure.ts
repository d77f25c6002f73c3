// Areas, normals and volume.
import type { MeshArrays } from "./arguments.js";

/** The length of a vector, without overflow or underflow on the way. */
export function lengthOf(x: number, y: number, z: number): number {
  const square = x * x + y * y + z * z;
  return square > 1e-290 && square < 1e290 ? Math.sqrt(square) : Math.hypot(x, y, z);
}

/** Writes (b − a) × (c − a) for a face with corners a, b, c, and gives its length, which is twice the area. */
export function faceCross({ vertices, faces }: MeshArrays, face: number, out: Float64Array): number {
  const a = 3 * faces[3 * face];
  const b = 3 * faces[3 * face + 1];
  const c = 3 * faces[3 * face + 2];
  const ux = vertices[b] - vertices[a];
  const uy = vertices[b + 1] - vertices[a + 1];
  const uz = vertices[b + 2] - vertices[a + 2];
  const vx = vertices[c] - vertices[a];
  const vy = vertices[c + 1] - vertices[a + 1];
  const vz = vertices[c + 2] - vertices[a + 2];
  out[0] = uy * vz - uz * vy;
  out[1] = uz * vx - ux * vz;
  out[2] = ux * vy - uy * vx;
  return lengthOf(out[0], out[1], out[2]);
}

/** Writes a face's unit normal, or zeros where it has no area, and gives twice its area. */
export function faceNormal(mesh: MeshArrays, face: number, out: Float64Array): number {
  const length = faceCross(mesh, face, out);
  for (let axis = 0; axis < 3; axis++) out[axis] = length > 0 ? out[axis] / length + 0 : 0;
  return length;
}

export function faceAreas(mesh: MeshArrays): Float64Array {
  const areas = new Float64Array(mesh.faces.length / 3);
  const cross = new Float64Array(3);
  for (let face = 0; face < areas.length; face++) areas[face] = faceCross(mesh, face, cross) / 2;
  return areas;
}

export function surfaceArea(mesh: MeshArrays): number {
  const cross = new Float64Array(3);
  let sum = 0;
  for (let face = 0; 3 * face < mesh.faces.length; face++) sum += faceCross(mesh, face, cross);
  return sum / 2;
}

/**
 * Σ a · (b × c) / 6. The sum is taken about a vertex p, so that it does not cancel far from the origin, and moved
 * back by p · Σ (b − a) × (c − a). That term vanishes on a closed surface, and is left out when it is only rounding.
 */
export function signedVolume(mesh: MeshArrays): number {
  const { vertices, faces } = mesh;
  if (faces.length === 0) return 0;
  const [px, py, pz] = vertices.subarray(3 * faces[0]);
  const cross = new Float64Array(3);
  let sum = 0;
  let doubleArea = 0;
  let openX = 0;
  let openY = 0;
  let openZ = 0;
  for (let face = 0; 3 * face < faces.length; face++) {
    doubleArea += faceCross(mesh, face, cross);
    const a = 3 * faces[3 * face];
    sum += (vertices[a] - px) * cross[0] + (vertices[a + 1] - py) * cross[1] + (vertices[a + 2] - pz) * cross[2];
    openX += cross[0];
    openY += cross[1];
    openZ += cross[2];
  }
  const isOpen = lengthOf(openX, openY, openZ) > 1e-12 * doubleArea;
  return (isOpen ? sum + px * openX + py * openY + pz * openZ : sum) / 6;
}

export function faceNormals(mesh: MeshArrays): Float64Array {
  const normals = new Float64Array(mesh.faces.length);
  const normal = new Float64Array(3);
  for (let face = 0; 3 * face < normals.length; face++) {
    faceNormal(mesh, face, normal);
    for (let axis = 0; axis < 3; axis++) normals[3 * face + axis] = normal[axis];
  }
  return normals;
}

/** The half-edge that follows in the same face. Half-edge h runs from vertex `faces[h]` to `faces[nextCorner(h)]`. */
export function nextCorner(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

export function previousCorner(corner: number): number {
  return corner % 3 === 0 ? corner + 2 : corner - 1;
}

/** The dot product of the two edges that leave a corner. */
export function cornerDot({ vertices, faces }: MeshArrays, corner: number): number {
  const a = 3 * faces[corner];
  const b = 3 * faces[nextCorner(corner)];
  const c = 3 * faces[previousCorner(corner)];
  return (
    (vertices[b] - vertices[a]) * (vertices[c] - vertices[a]) +
    (vertices[b + 1] - vertices[a + 1]) * (vertices[c + 1] - vertices[a + 1]) +
    (vertices[b + 2] - vertices[a + 2]) * (vertices[c + 2] - vertices[a + 2])
  );
}

/** Weights each face by its angle at the vertex (Thürmer and Wüthrich, 1998), which no retriangulation changes. */
export function vertexNormals(mesh: MeshArrays): Float64Array {
  const normals = new Float64Array(mesh.vertices.length);
  const normal = new Float64Array(3);
  for (let face = 0; 3 * face < mesh.faces.length; face++) {
    const doubleArea = faceNormal(mesh, face, normal);
    for (let corner = 3 * face; corner < 3 * face + 3; corner++) {
      const angle = Math.atan2(doubleArea, cornerDot(mesh, corner));
      for (let axis = 0; axis < 3; axis++) normals[3 * mesh.faces[corner] + axis] += angle * normal[axis];
    }
  }
  for (let i = 0; i < normals.length; i += 3) {
    const length = lengthOf(normals[i], normals[i + 1], normals[i + 2]) || 1;
    for (let axis = 0; axis < 3; axis++) normals[i + axis] /= length;
  }
  return normals;
}

export function edgeLength({ vertices, faces }: MeshArrays, halfEdge: number): number {
  const a = 3 * faces[halfEdge];
  const b = 3 * faces[nextCorner(halfEdge)];
  return lengthOf(vertices[b] - vertices[a], vertices[b + 1] - vertices[a + 1], vertices[b + 2] - vertices[a + 2]);
}

/** The longest of a face's half-edges. */
export function longestEdge(mesh: MeshArrays, face: number): number {
  const first = edgeLength(mesh, 3 * face);
  const second = edgeLength(mesh, 3 * face + 1);
  const third = edgeLength(mesh, 3 * face + 2);
  return 3 * face + (first >= second && first >= third ? 0 : second >= third ? 1 : 2);
}
