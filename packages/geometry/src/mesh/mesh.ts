import { type ApproxOptions, InvalidValueError, ParseError, Vector3, type Vector3Like } from "@orthant/linalg-core";
import {
  decodeNumbers,
  encodeNumbers,
  type JsonNumber,
  openJsonForm,
  Printable,
  readOptions,
  refuseOptions,
} from "@orthant/linalg-core/support";
import { Isometry3, type Isometry3Like } from "../motions/isometry3.js";
import { Point3 } from "../points/point3.js";
import { Aabb3 } from "../primitives/aabb3.js";
import { Plane3, type Plane3Like } from "../primitives/plane3.js";
import { checkNonNegative, refuse } from "../support/checks.js";
import {
  checkCoordinates,
  checkFaceIndex,
  checkFaces,
  checkList,
  checkMesh,
  checkOptionalChoice,
  checkTolerance,
  isMesh,
  type MeshArrays,
} from "./arguments.js";
import { findBoundaryLoops } from "./boundary.js";
import { dropDegenerateFaces, dropDuplicateFaces, mergeVertices } from "./clean.js";
import { findEdges } from "./edges.js";
import { tight } from "./growing-list.js";
import { type FillHolesOptions, fillHoles } from "./holes.js";
import { faceAreas, faceNormal, faceNormals, signedVolume, surfaceArea, vertexNormals } from "./measure.js";
import { reverseFace, windConsistently } from "./orient.js";
import { extractFaces, findPatches } from "./patches.js";
import { MOST_SMOOTHING_ITERATIONS, type SmoothOptions, smoothVertices } from "./smooth.js";
import { describeTopology, type MeshTopology } from "./topology.js";

/**
 * How a new {@link Mesh} is cleaned. By default it is taken as it comes.
 * @category Meshes
 */
export interface MeshOptions {
  /** Whether to merge vertices that coincide, and then faces with the same corners in the same winding. */
  readonly mergeDuplicates?: boolean;
  /** The distance up to which vertices coincide. The default is 0. Giving one turns `mergeDuplicates` on. */
  readonly tolerance?: number;
  /** Whether to leave out faces that have no area, after merging. */
  readonly dropDegenerate?: boolean;
  /**
   * With `false`, a `Float64Array` of vertices and a `Uint32Array` of faces are checked and then shared, not copied.
   * Cleaning always gives new arrays.
   */
  readonly copy?: boolean;
}

/**
 * The JSON form of a {@link Mesh}.
 * @category Meshes
 */
export interface MeshJson {
  readonly type: "Mesh";
  readonly version: number;
  readonly vertices: JsonNumber[];
  readonly faces: number[];
}

function cleaned(operation: string, mesh: MeshArrays, options: MeshOptions): MeshArrays {
  const { tolerance, mergeDuplicates = tolerance !== undefined, dropDegenerate } = options;
  checkOptionalChoice(operation, "mergeDuplicates", mergeDuplicates, [true, false]);
  checkOptionalChoice(operation, "dropDegenerate", dropDegenerate, [true, false]);
  checkTolerance(operation, tolerance);
  if (tolerance !== undefined && !mergeDuplicates) {
    throw new InvalidValueError(
      operation,
      "expected a tolerance only for merging, got one with mergeDuplicates: false",
    );
  }
  const merged = mergeDuplicates ? dropDuplicateFaces(mergeVertices(mesh, tolerance ?? 0)) : mesh;
  return dropDegenerate ? dropDegenerateFaces(merged) : merged;
}

/**
 * A surface of triangles. Seen from outside, each face runs counter-clockwise. Methods give new meshes and leave this
 * one as it is.
 *
 * @example
 * ```ts
 * import { Mesh } from "@orthant/geometry";
 *
 * const tetrahedron = new Mesh([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 6], [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);
 * console.log(tetrahedron.isWatertight(), tetrahedron.volume()); // true 1
 * ```
 * @category Meshes
 */
export class Mesh extends Printable {
  /** x, y, z for each vertex: the mesh's own storage, not a copy. */
  readonly vertices: Float64Array;
  /** Three vertex indices for each face: the mesh's own storage, not a copy. */
  readonly faces: Uint32Array;

  /** Copies flat lists of finite coordinates and of vertex indices counted from 0. */
  constructor(vertices: ArrayLike<number>, faces: ArrayLike<number>, options: MeshOptions = {}) {
    super();
    checkCoordinates("Mesh", "vertices", vertices);
    checkFaces("Mesh", faces, vertices.length / 3);
    readOptions("Mesh", options, ["mergeDuplicates", "tolerance", "dropDegenerate", "copy"]);
    checkOptionalChoice("Mesh", "copy", options.copy, [true, false]);
    const given = { vertices, faces } as MeshArrays;
    const arrays = isMesh(given) ? given : { vertices: new Float64Array(vertices), faces: new Uint32Array(faces) };
    const mesh = cleaned("Mesh", arrays, options);
    const cleans = options.mergeDuplicates || options.tolerance !== undefined || options.dropDegenerate;
    // Cleaning writes to no array that it is given, so only those that it hands back need a copy.
    const isShared = options.copy === false && !cleans;
    this.vertices =
      mesh.vertices !== vertices ? tight(mesh.vertices) : isShared ? mesh.vertices : new Float64Array(vertices);
    this.faces = mesh.faces !== faces ? tight(mesh.faces) : isShared ? mesh.faces : new Uint32Array(faces);
  }

  /** Rebuilds a mesh from {@link toJSON}'s form. */
  static fromJSON(json: unknown): Mesh {
    const form = openJsonForm(json, "Mesh");
    const vertices = decodeNumbers("Mesh.fromJSON", form.vertices);
    const faces = decodeNumbers("Mesh.fromJSON", form.faces);
    try {
      return new Mesh(vertices, faces);
    } catch (cause) {
      throw new ParseError("Mesh.fromJSON", (cause as Error).message.replace("Mesh: ", ""), { cause });
    }
  }

  /** The number of vertices, used or not. */
  get vertexCount(): number {
    return this.vertices.length / 3;
  }

  /** The number of triangles. */
  get faceCount(): number {
    return this.faces.length / 3;
  }

  /** The total area of the faces. */
  area(): number {
    return surfaceArea(this);
  }

  /**
   * The enclosed volume of a watertight, consistently wound mesh: negative if it is inside out. For any other mesh it
   * is the signed volume of the cones from the origin to the faces.
   */
  volume(): number {
    return signedVolume(this);
  }

  /** The box around all vertices. Throws `InvalidValueError` where there are none. */
  bounds(): Aabb3 {
    if (this.vertexCount === 0) throw new InvalidValueError("Mesh.bounds", "expected a vertex, got an empty mesh");
    return Aabb3.fromPoints(this.vertices);
  }

  /** The corners of a face, in its winding. */
  triangle(face: number): [Point3, Point3, Point3] {
    checkFaceIndex("Mesh.triangle", face, this.faceCount);
    const corner = (i: number): Point3 => {
      const at = 3 * this.faces[3 * face + i];
      return new Point3(this.vertices[at], this.vertices[at + 1], this.vertices[at + 2]);
    };
    return [corner(0), corner(1), corner(2)];
  }

  /** The unit normal of a face, or `undefined` if it has no area. */
  faceNormal(face: number): Vector3 | undefined {
    checkFaceIndex("Mesh.faceNormal", face, this.faceCount);
    const normal = new Float64Array(3);
    return faceNormal(this, face, normal) > 0 ? new Vector3(normal[0], normal[1], normal[2]) : undefined;
  }

  /** The area of each face. */
  faceAreas(): Float64Array {
    return faceAreas(this);
  }

  /** x, y, z of each face's unit normal; zeros for a face without area. */
  faceNormals(): Float64Array {
    return faceNormals(this);
  }

  /** x, y, z of each vertex's unit normal, with its faces weighted by their angles there; zeros where it has none. */
  vertexNormals(): Float64Array {
    return vertexNormals(this);
  }

  /** Whether there are faces, and every edge belongs to exactly two. Winding is not considered. */
  isWatertight(): boolean {
    const { count, boundaryCount, nonManifoldCount } = findEdges(this);
    return count > 0 && boundaryCount === 0 && nonManifoldCount === 0;
  }

  /** Counts of edges, patches and defects, and whether the winding is consistent. */
  topology(): MeshTopology {
    return describeTopology(this);
  }

  /** The vertex indices around each hole or open rim, directed as the faces are wound. The first is not repeated. */
  boundaryLoops(): Uint32Array[] {
    return findBoundaryLoops(this, findEdges(this));
  }

  /** A mesh for each part that shared edges connect. Faces that name a vertex twice belong to none. */
  patches(): Mesh[] {
    const scratch = new Uint32Array(this.vertexCount);
    return findPatches(findEdges(this)).map((patch) => toMesh(extractFaces(this, patch, scratch)));
  }

  /** The given faces in the given order, with only the vertices that they use. No face may be named twice. */
  subset(faceIndices: ArrayLike<number>): Mesh {
    checkList("Mesh.subset", "face indices", faceIndices);
    const isTaken = new Uint8Array(this.faceCount);
    for (let i = 0; i < faceIndices.length; i++) {
      const face = faceIndices[i];
      checkFaceIndex("Mesh.subset", face, isTaken.length);
      if (isTaken[face]) throw new InvalidValueError("Mesh.subset", `expected distinct faces, got ${face} twice`);
      isTaken[face] = 1;
    }
    return toMesh(extractFaces(this, faceIndices));
  }

  /** This mesh's vertices and faces followed by those of `other`. */
  append(other: Mesh, options: Omit<MeshOptions, "copy"> = {}): Mesh {
    checkMesh("Mesh.append", other);
    readOptions("Mesh.append", options, ["mergeDuplicates", "tolerance", "dropDegenerate"]);
    const vertices = new Float64Array(this.vertices.length + other.vertices.length);
    vertices.set(this.vertices);
    vertices.set(other.vertices, this.vertices.length);
    const faces = new Uint32Array(this.faces.length + other.faces.length);
    faces.set(this.faces);
    const shift = this.vertexCount;
    for (let i = 0; i < other.faces.length; i++) faces[this.faces.length + i] = other.faces[i] + shift;
    return toMesh(cleaned("Mesh.append", { vertices, faces }, options));
  }

  /** This mesh moved rigidly. */
  transform(pose: Isometry3Like): Mesh {
    return new Mesh(Isometry3.from(pose).transformPoints(this.vertices), this.faces);
  }

  /**
   * This mesh scaled about the origin: by one positive factor, as for a change of units, or by one for each axis. Those
   * may be negative, which mirrors the mesh; its outside stays outside.
   */
  scale(factor: number | Vector3Like): Mesh {
    const isUniform = typeof factor !== "object" || factor === null;
    const factors = isUniform ? [factor, factor, factor] : [factor.x, factor.y, factor.z];
    if (!factors.every((value) => Number.isFinite(value) && (isUniform ? value > 0 : value !== 0))) {
      const expected = isUniform ? "a finite factor above 0" : "finite factors x, y and z that are not 0";
      refuse("Mesh.scale", expected, ...(isUniform ? [factor] : factors));
    }
    const scaled = new Mesh(
      this.vertices.map((coordinate, i) => coordinate * factors[i % 3]),
      this.faces,
    );
    return factors.filter((value) => value < 0).length % 2 === 1 ? scaled.reverse() : scaled;
  }

  /** This mesh's image in a plane. Its faces are turned over, so that its outside stays outside. */
  mirror(plane: Plane3Like): Mesh {
    const { normal, offset } = new Plane3(plane?.normal, plane?.offset);
    const vertices = this.vertices.slice();
    for (let at = 0; at < vertices.length; at += 3) {
      const height = normal.x * vertices[at] + normal.y * vertices[at + 1] + normal.z * vertices[at + 2] - offset;
      vertices[at] -= 2 * height * normal.x;
      vertices[at + 1] -= 2 * height * normal.y;
      vertices[at + 2] -= 2 * height * normal.z;
    }
    return new Mesh(vertices, this.faces, { copy: false }).reverse();
  }

  /**
   * This mesh with triangles across its boundary loops, wound as their neighbors are. Its own vertices and faces come
   * first, unchanged. Loops that lie in one plane are filled around each other, as the end of a tube is.
   */
  fillHoles(options?: FillHolesOptions): Mesh {
    const { maxLength = Infinity } = readOptions("Mesh.fillHoles", options, ["maxLength"]);
    checkNonNegative("Mesh.fillHoles", "maxLength", maxLength);
    checkMesh("Mesh.fillHoles", this);
    return toMesh(fillHoles(this, maxLength));
  }

  /** This mesh with its noise smoothed away, by Taubin's filter, which hardly shrinks it. Boundaries stay in place. */
  smooth(options?: SmoothOptions): Mesh {
    const operation = "Mesh.smooth";
    const { iterations = 10, creaseAngle = Math.PI } = readOptions(operation, options, ["iterations", "creaseAngle"]);
    if (!(Number.isInteger(iterations) && iterations >= 0 && iterations <= MOST_SMOOTHING_ITERATIONS)) {
      refuse(operation, `a whole number of iterations up to ${MOST_SMOOTHING_ITERATIONS}`, iterations);
    }
    if (!(typeof creaseAngle === "number" && creaseAngle >= 0 && creaseAngle <= Math.PI)) {
      refuse(operation, "a creaseAngle from 0 to π radians", creaseAngle);
    }
    checkMesh(operation, this);
    return new Mesh(smoothVertices(this, iterations, creaseAngle), this.faces);
  }

  /** This mesh with every face turned over. */
  reverse(): Mesh {
    const reversed = this.clone();
    for (let face = 0; face < reversed.faceCount; face++) reverseFace(reversed.faces, face);
    return reversed;
  }

  /**
   * This mesh with faces turned over so that neighbors agree. A closed part that needed mending then faces out of the
   * material, so inward around a cavity, and an open one follows most of its faces. Throws `InvalidValueError` for a
   * one-sided surface.
   */
  windConsistently(): Mesh {
    refuseOptions("Mesh.windConsistently", arguments[0]);
    return new Mesh(this.vertices, windConsistently("Mesh.windConsistently", this, false));
  }

  /**
   * As {@link Mesh.windConsistently}, but every closed part then faces out of the material, even one that was wholly
   * inside out. A part within another is a cavity, and one within a cavity is solid again.
   */
  orientOutward(): Mesh {
    refuseOptions("Mesh.orientOutward", arguments[0]);
    return new Mesh(this.vertices, windConsistently("Mesh.orientOutward", this, true));
  }

  /** A copy that shares no storage. */
  clone(): Mesh {
    return new Mesh(this.vertices, this.faces);
  }

  /** Whether both have the same vertices and faces in the same order. */
  equals(other: Mesh): boolean {
    return this.approxEquals(other, { absolute: 0, relative: 0 });
  }

  /** Whether both have the same faces, and coordinates that agree; `relative` is to the largest of them. */
  approxEquals(other: Mesh, options: ApproxOptions = {}): boolean {
    readOptions("Mesh.approxEquals", options, ["absolute", "relative"]);
    const { absolute = 1e-12, relative = 1e-9 } = options;
    for (const value of [absolute, relative]) checkTolerance("Mesh.approxEquals", value);
    if (!isMesh(other) || other.vertices.length !== this.vertices.length) return false;
    if (other.faces.length !== this.faces.length || this.faces.some((index, i) => index !== other.faces[i]))
      return false;
    const largest = this.vertices.reduce((max, x, i) => Math.max(max, Math.abs(x), Math.abs(other.vertices[i])), 0);
    const allowed = Math.max(absolute, relative * largest);
    return this.vertices.every((x, i) => Math.abs(x - other.vertices[i]) <= allowed);
  }

  /** A form that survives `JSON.stringify` exactly. */
  toJSON(): MeshJson {
    return { type: "Mesh", version: 1, vertices: encodeNumbers(this.vertices), faces: Array.from(this.faces) };
  }

  /** The counts, as in `Mesh(8 vertices, 12 faces)`. */
  override toString(): string {
    const { vertexCount, faceCount } = this;
    return `Mesh(${vertexCount} ${vertexCount === 1 ? "vertex" : "vertices"}, ${faceCount} face${faceCount === 1 ? "" : "s"})`;
  }
}

/** Takes over arrays that nothing else holds. */
export function toMesh({ vertices, faces }: MeshArrays): Mesh {
  return new Mesh(tight(vertices), tight(faces), { copy: false });
}
