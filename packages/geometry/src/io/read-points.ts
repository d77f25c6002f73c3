import { ParseError } from "@orthant/linalg-core";
import type { FileContent, ReadCsvOptions } from "@orthant/linalg-core/io";
import { readOptions } from "@orthant/linalg-core/support";
import { checkOptionalChoice } from "../mesh/arguments.js";
import { mergePoints } from "../mesh/clean.js";
import { tight } from "../mesh/growing-list.js";
import { describeText, type MeshFormat, parseByContent, toText } from "./detect.js";
import type { PointCloud } from "./point-cloud.js";
import { defaultStlTolerance } from "./read-mesh.js";
import { readPointTable } from "./table-read.js";

/**
 * Options of {@link readPoints}. All but `format`, `encoding` and `nonFinite` apply to tables only.
 * @category Mesh files
 */
export interface ReadPointsOptions
  extends Pick<ReadCsvOptions, "delimiter" | "decimal" | "skipLines" | "header" | "encoding"> {
  /** The format to expect, where `"table"` is XYZ, CSV, PTS or ASCII PCD. By default the content tells. */
  readonly format?: MeshFormat | "table";
  /** The columns of x, y and z, and then perhaps of the normal, by name or by index from 0. */
  readonly columns?: readonly (string | number)[];
  /**
   * What becomes of a point with a NaN, infinite or empty coordinate, as scanners mark missing returns in tables and
   * PLY files. The default is `"error"`. `"keep"` preserves the grid of an organized scan.
   */
  readonly nonFinite?: "error" | "drop" | "keep";
}

/**
 * Reads a point cloud in full precision from a table (XYZ, CSV, PTS, ASCII PCD) or a PLY file, or the vertices of any mesh file.
 * In a table the header names the columns; without one, x, y and z come first, and of the rest unit vectors are
 * normals and bytes are colors.
 *
 * @throws `ParseError` with the line or byte, for a file that is malformed, cut short or ambiguous.
 * @example
 * ```ts
 * import { readPoints } from "@orthant/geometry/io";
 *
 * const { points } = readPoints("Name;X [mm];Y [mm];Z [mm]\nbore;1,5;2;0\nslot;4;2,25;0\n");
 * console.log(Array.from(points)); // [ 1.5, 2, 0, 4, 2.25, 0 ]
 * ```
 * @category Mesh files
 */
export function readPoints(input: FileContent, options: ReadPointsOptions = {}): PointCloud {
  const operation = "readPoints";
  readOptions(operation, options, [
    "format",
    "encoding",
    "nonFinite",
    "columns",
    "delimiter",
    "decimal",
    "skipLines",
    "header",
  ]);
  const { format, encoding, nonFinite = "error", ...tableOptions } = options;
  checkOptionalChoice(operation, "format", format, ["stl", "obj", "ply", "table"]);
  checkOptionalChoice(operation, "nonFinite", nonFinite, ["error", "drop", "keep"]);
  const allowsNonFinite = nonFinite !== "error";
  const finish = (cloud: PointCloud): PointCloud => compact(nonFinite === "drop" ? finitePart(cloud) : cloud);
  const parsed =
    format === "table"
      ? { format: undefined, text: toText(operation, input, encoding) }
      : parseByContent(operation, input, { format, encoding, allowsNonFinite });
  if (parsed.format === undefined) {
    if (!/\d[\s\S]|[\r\n]/.test(parsed.text) || parsed.text.trim() === "") {
      throw new ParseError(operation, `expected points, got ${describeText(parsed.text)}`, { line: 1 });
    }
    return finish(readPointTable(operation, parsed.text, tableOptions, allowsNonFinite));
  }
  const { vertices, normals, colors } = parsed.contents;
  const points = parsed.format === "stl" ? mergePoints(vertices, defaultStlTolerance(vertices)).points : vertices;
  return finish({ points, normals, colors });
}

/** Moves the finite points to the front of their arrays, and gives views of that part. */
function finitePart({ points, normals, colors }: PointCloud): PointCloud {
  let end = 0;
  for (let at = 0; at < points.length; at += 3) {
    if (!(Number.isFinite(points[at]) && Number.isFinite(points[at + 1]) && Number.isFinite(points[at + 2]))) continue;
    for (let from = at; from < at + 3; from++, end++) {
      points[end] = points[from];
      if (normals) normals[end] = normals[from];
      if (colors) colors[end] = colors[from];
    }
  }
  return { points: points.subarray(0, end), normals: normals?.subarray(0, end), colors: colors?.slice(0, end) };
}

/** Leaves out what is absent, and cuts views loose from their larger buffers. */
function compact({ points, normals, colors }: PointCloud): PointCloud {
  return { points: tight(points), ...(normals && { normals: tight(normals) }), ...(colors && { colors }) };
}
