// What the readers of scenes share: a geometry is read once, and placed wherever a node shows it.
import { LimitError, type Matrix4, ParseError } from "@orthant/linalg-core";
import { defaultStlTolerance } from "../io/read-mesh.js";
import type { MeshArrays } from "../mesh/arguments.js";
import { mergePoints, mergeVertices } from "../mesh/clean.js";
import { type Mesh, toMesh } from "../mesh/mesh.js";
import { refuse } from "../support/checks.js";

const DEFAULT_MAX_FACES = 10_000_000;
const MOST_NODES = 200_000;
export const MOST_DEPTH = 200;

/**
 * The triangles of one node that have one material.
 * @category Scene files
 */
export interface ScenePart {
  /** The name of the node, or else of its geometry. Several parts may share one. */
  readonly name: string;
  /** In the scene's frame. */
  readonly mesh: Mesh;
  /** The material's red, green, blue (sRGB) and opacity, from 0 to 1. */
  readonly color?: readonly [number, number, number, number];
  /** Red, green and blue (sRGB) for each vertex, from 0 to 255. */
  readonly vertexColors?: Uint8Array;
}

/**
 * The triangles of a COLLADA or glTF file, in meters, with every node's transform applied.
 * @category Scene files
 */
export interface Scene {
  /** The faces of all parts, in their order. Coincident vertices of a node are welded, so that a solid is closed. */
  readonly mesh: Mesh;
  readonly parts: readonly ScenePart[];
  /** The axis that the file calls up, if its format has one. The meshes are not turned for it. */
  readonly upAxis: "x" | "y" | "z" | undefined;
}

/**
 * Options of every reader of scenes.
 * @category Scene files
 */
export interface ReadSceneOptions {
  /** The most triangles to accept, counting each instance. Default 10,000,000. */
  readonly maxFaces?: number;
}

/** Triangles of one material in their geometry's frame, with only the vertices that they use. */
export interface Surface extends MeshArrays {
  readonly vertexColors?: Uint8Array;
}

interface Instance {
  readonly name: string;
  readonly matrix: Matrix4;
  readonly surfaces: readonly Surface[];
  readonly colors: readonly ScenePart["color"][];
}

export function checkMaxFaces(operation: string, maxFaces: number = DEFAULT_MAX_FACES): number {
  if (!(typeof maxFaces === "number" && maxFaces >= 0)) refuse(operation, "maxFaces to be 0 or more", maxFaces);
  return maxFaces;
}

/** Counts before it copies, as a small file can show one geometry in millions of places. */
export class SceneBuilder {
  private readonly operation: string;
  private readonly maxFaces: number;
  private readonly instances: Instance[] = [];
  private faceCount = 0;
  private nodeCount = 0;

  constructor(operation: string, maxFaces: number | undefined) {
    this.operation = operation;
    this.maxFaces = checkMaxFaces(operation, maxFaces);
  }

  countNodes(count: number, depth = 0): void {
    this.nodeCount += count;
    if (this.nodeCount > MOST_NODES)
      throw new LimitError(this.operation, `expected at most ${MOST_NODES} nodes and parts, got more`);
    if (depth > MOST_DEPTH)
      throw new LimitError(this.operation, `expected at most ${MOST_DEPTH} nested nodes; does one hold itself?`);
  }

  checkRoomFor(faceCount: number): void {
    if (this.faceCount + faceCount > this.maxFaces)
      throw new LimitError(this.operation, `expected at most ${this.maxFaces} faces, got more; raise maxFaces`);
  }

  add(instance: Instance): void {
    const count = instance.surfaces.reduce((sum, { faces }) => sum + faces.length / 3, 0);
    this.countNodes(instance.surfaces.length);
    this.checkRoomFor(count);
    this.faceCount += count;
    if (count > 0) this.instances.push(instance);
  }

  finish(upAxis: Scene["upAxis"]): Scene {
    const wholes = new Map<readonly Surface[], MeshArrays>();
    const parts: ScenePart[] = [];
    const placed = this.instances.map((instance) => {
      const { name, surfaces, colors } = instance;
      surfaces.forEach((surface, i) => {
        if (surface.faces.length === 0) return;
        const mesh = toMesh(this.place(surface, instance));
        parts.push({ name, mesh, color: colors[i], vertexColors: surface.vertexColors?.slice() });
      });
      if (!wholes.has(surfaces)) wholes.set(surfaces, welded(joined(surfaces)));
      return this.place(wholes.get(surfaces) as MeshArrays, instance);
    });
    return { mesh: toMesh(joined(placed)), parts, upAxis };
  }

  private place(mesh: MeshArrays, { matrix, name }: Instance): MeshArrays {
    const { m00, m01, m02, m03, m10, m11, m12, m13, m20, m21, m22, m23 } = matrix;
    const vertices = new Float64Array(mesh.vertices.length);
    for (let i = 0; i < vertices.length; i += 3) {
      const x = mesh.vertices[i];
      const y = mesh.vertices[i + 1];
      const z = mesh.vertices[i + 2];
      vertices[i] = m00 * x + m01 * y + m02 * z + m03;
      vertices[i + 1] = m10 * x + m11 * y + m12 * z + m13;
      vertices[i + 2] = m20 * x + m21 * y + m22 * z + m23;
    }
    if (!vertices.every(Number.isFinite))
      throw new ParseError(this.operation, `expected finite coordinates in "${name}", got ones that overflow`);
    const faces = mesh.faces.slice();
    // A mirror would turn the solid inside out.
    if (m00 * (m11 * m22 - m12 * m21) - m01 * (m10 * m22 - m12 * m20) + m02 * (m10 * m21 - m11 * m20) < 0) {
      for (let i = 0; i < faces.length; i += 3) [faces[i + 1], faces[i + 2]] = [faces[i + 2], faces[i + 1]];
    }
    return { vertices, faces };
  }
}

function joined(meshes: readonly MeshArrays[]): MeshArrays {
  if (meshes.length === 1) return meshes[0];
  const vertices = new Float64Array(meshes.reduce((sum, mesh) => sum + mesh.vertices.length, 0));
  const faces = new Uint32Array(meshes.reduce((sum, mesh) => sum + mesh.faces.length, 0));
  let [filled, corner] = [0, 0];
  for (const mesh of meshes) {
    vertices.set(mesh.vertices, filled);
    for (const index of mesh.faces) faces[corner++] = index + filled / 3;
    filled += mesh.vertices.length;
  }
  return { vertices, faces };
}

/** Closed solids that touch stay apart, as welding would give them edges of four faces. */
function welded(mesh: MeshArrays): MeshArrays {
  const merged = mergeVertices(mesh, defaultStlTolerance(mesh.vertices));
  return merged !== mesh && toMesh(mesh).isWatertight() ? mesh : merged;
}

/** The corners of the triangles of a strip or a fan, as places in its list of `count` vertices. */
export function unroll(kind: "strip" | "fan", count: number): Uint32Array {
  const corners = new Uint32Array(3 * Math.max(count - 2, 0));
  for (let i = 0; i + 2 < count; i++) {
    const swap = kind === "strip" ? i % 2 : 0;
    corners[3 * i] = kind === "strip" ? i : 0;
    corners[3 * i + 1] = i + 1 + swap;
    corners[3 * i + 2] = i + 2 - swap;
  }
  return corners;
}

/**
 * The surface of triangles whose corners index a larger list of positions. A vertex is split where its corners differ
 * in `cornerColors`, which hold 0xRRGGBB.
 */
export function surfaceOf(positions: ArrayLike<number>, corners: Uint32Array, cornerColors?: Uint32Array): Surface {
  // Each corner is a "point" of its index and its color, so that equal ones are found as equal vertices are.
  const keys = new Float64Array(3 * corners.length);
  for (let i = 0; i < corners.length; i++) {
    keys[3 * i] = corners[i];
    keys[3 * i + 1] = cornerColors ? cornerColors[i] : 0;
  }
  const { points, numbers: faces } = mergePoints(keys, 0);
  const vertices = new Float64Array(points.length);
  for (let i = 0; i < vertices.length; i++) vertices[i] = positions[3 * points[i - (i % 3)] + (i % 3)];
  if (!cornerColors) return { vertices, faces };
  const channel = (_: number, i: number): number => points[i - (i % 3) + 1] >> (16 - 8 * (i % 3));
  return { vertices, faces, vertexColors: new Uint8Array(vertices.length).map(channel) };
}

export function clampChannel(value: number): number {
  return value > 0 ? Math.min(value, 1) : 0;
}

/** 0xRRGGBB, of channels from 0 to 1. */
export function packColor(red: number, green: number, blue: number): number {
  const byte = (value: number): number => Math.round(255 * clampChannel(value));
  return (byte(red) << 16) | (byte(green) << 8) | byte(blue);
}
