import { ParseError } from "@orthant/linalg-core";
import type { FileContent } from "@orthant/linalg-core/io";
import { readOptions } from "@orthant/linalg-core/support";
import { checkOptionalChoice, checkTolerance } from "../mesh/arguments.js";
import { dropDegenerateFaces, mergeVertices } from "../mesh/clean.js";
import { type Mesh, toMesh } from "../mesh/mesh.js";
import { describeText, type MeshFormat, parseByContent } from "./detect.js";

/**
 * Options of {@link readMesh}.
 * @category Mesh files
 */
export interface ReadMeshOptions {
  /** The format to expect. By default the content tells. */
  readonly format?: MeshFormat;
  /** The encoding of a text file that has no byte-order mark, such as `"shift_jis"`. */
  readonly encoding?: string;
  /**
   * Welds vertices that are at most this far apart; 0 welds only equal ones. By default, STL vertices are welded at
   * 1e-10 of the model's size, and OBJ and PLY vertices stay as they are numbered.
   */
  readonly tolerance?: number;
  /** Whether to leave out faces that have no area, or fewer than three corners. The default is `false`. */
  readonly dropDegenerate?: boolean;
}

/** Far above the rounding of a CAD kernel, and far below the resolution of float32. */
const STL_RELATIVE_TOLERANCE = 1e-10;
/** Cells this large are still far smaller than any feature of a model. */
const STL_RADII_PER_CELL = 128;
const SIZE_SAMPLES = 1024;

/** The size is a median distance, because one stray vertex could make a bounding box arbitrarily large. */
export function defaultStlTolerance(vertices: Float64Array): number {
  const count = Math.min(SIZE_SAMPLES, vertices.length / 3);
  if (count === 0) return 0;
  const sample = (axis: number): Float64Array =>
    Float64Array.from({ length: count }, (_, i) => vertices[3 * Math.floor((i * vertices.length) / 3 / count) + axis]);
  const median = (values: Float64Array): number => values.slice().sort()[count >> 1];
  const [x, y, z] = [0, 1, 2].map(sample);
  const [centerX, centerY, centerZ] = [x, y, z].map(median);
  const radius = median(x.map((_, i) => Math.hypot(x[i] - centerX, y[i] - centerY, z[i] - centerZ)));
  return Number.isFinite(radius) ? 2 * STL_RELATIVE_TOLERANCE * radius : 0;
}

/**
 * Reads an STL, OBJ or PLY file, binary or text, telling them apart by content. All the solids, objects and groups of a
 * file become one mesh, and polygons are triangulated, concave ones too.
 *
 * @throws `ParseError` with the line or byte, for a file that is malformed, cut short or has no faces.
 * @example
 * ```ts
 * import { readMesh } from "@orthant/geometry/io";
 *
 * const square = readMesh("v 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0\nf 1 2 3 4\n");
 * console.log(square.faceCount, square.area()); // 2 4
 * ```
 * @category Mesh files
 */
export function readMesh(input: FileContent, options: ReadMeshOptions = {}): Mesh {
  const operation = "readMesh";
  readOptions(operation, options, ["format", "encoding", "tolerance", "dropDegenerate"]);
  checkOptionalChoice(operation, "format", options.format, ["stl", "obj", "ply"]);
  checkOptionalChoice(operation, "dropDegenerate", options.dropDegenerate, [true, false]);
  checkTolerance(operation, options.tolerance);
  const parsed = parseByContent(operation, input, options);
  if (parsed.format === undefined) {
    const hint = /\d[\s,;]+[-\d]/.test(parsed.text.slice(0, 4096)) ? "; readPoints reads tables of points" : "";
    throw new ParseError(operation, `expected STL, OBJ or PLY, got ${describeText(parsed.text)}${hint}`, { line: 1 });
  }
  const { contents, format } = parsed;
  if (contents.faces.length === 0 && contents.vertices.length > 0) {
    const got = `only ${contents.vertices.length / 3} vertices; the file is cut short, or is a point cloud for readPoints`;
    throw new ParseError(operation, `expected faces, got ${got}`, { line: 1 });
  }
  const tolerance = options.tolerance ?? (format === "stl" ? defaultStlTolerance(contents.vertices) : undefined);
  const radiiPerCell = options.tolerance === undefined ? STL_RADII_PER_CELL : undefined;
  const welded = tolerance === undefined ? contents : mergeVertices(contents, tolerance, radiiPerCell);
  return toMesh(options.dropDegenerate ? dropDegenerateFaces(welded) : welded);
}
