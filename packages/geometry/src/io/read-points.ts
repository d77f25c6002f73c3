import { ParseError } from "@orthant/linalg-core";
import type { FileContent, ReadCsvOptions } from "@orthant/linalg-core/io";
import { readOptions } from "@orthant/linalg-core/support";
import { checkOptionalChoice } from "../mesh/arguments.js";
import { mergePoints } from "../mesh/clean.js";
import { tight } from "../mesh/growing-list.js";
import { describeText, type MeshFormat, parseByContent, toBytes, toText } from "./detect.js";
import { readBinaryPcd } from "./pcd-read.js";
import { type PointCloud, scalarsFromFiles } from "./point-cloud.js";
import { defaultStlTolerance } from "./read-mesh.js";
import { type PointColumns, readPointTable } from "./table-read.js";

/**
 * Options of {@link readPoints}. All but `format`, `encoding` and `nonFinite` apply to tables only.
 * @category Mesh files
 */
export interface ReadPointsOptions
  extends Pick<ReadCsvOptions, "delimiter" | "decimal" | "skipLines" | "header" | "encoding"> {
  /** The format to expect, where `"table"` is XYZ, CSV, PTS or PCD. By default the content tells. */
  readonly format?: MeshFormat | "table";
  /** The columns of x, y and z, and then perhaps of the normal, by name or by index from 0; or those of each role. */
  readonly columns?: readonly (string | number)[] | PointColumns;
  /**
   * What becomes of a point with a NaN, infinite or empty coordinate, as scanners mark missing returns in tables,
   * PLY and PCD files. The default is `"error"`. `"keep"` preserves the grid of an organized scan.
   */
  readonly nonFinite?: "error" | "drop" | "keep";
}

/**
 * Reads a point cloud in full precision from a table (XYZ, CSV, PTS), a PCD or PLY file, or the vertices of any mesh file.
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
  const mayBePcd = typeof input !== "string" && (format === undefined || format === "table");
  const pcd = mayBePcd && readBinaryPcd(operation, toBytes(operation, input), allowsNonFinite);
  if (pcd) return finish(pcd);
  const parsed =
    format === "table"
      ? { format: undefined, text: toText(operation, input, encoding) }
      : parseByContent(operation, input, {
          format,
          encoding,
          allowsNonFinite,
          dropDegenerate: true,
          keepsScalars: true,
        });
  if (parsed.format === undefined) {
    if (!/\d[\s\S]|[\r\n]/.test(parsed.text) || parsed.text.trim() === "") {
      throw new ParseError(operation, `expected points, got ${describeText(parsed.text)}`, { line: 1 });
    }
    return finish(readPointTable(operation, parsed.text, tableOptions, allowsNonFinite));
  }
  const { vertices, normals, colors, scalars } = parsed.contents;
  const points = parsed.format === "stl" ? mergePoints(vertices, defaultStlTolerance(vertices)).points : vertices;
  return finish({ points, normals, colors, scalars });
}

/** The finite points with their attributes. It overwrites the given arrays. */
function finitePart({ points, normals, colors, scalars }: PointCloud): PointCloud {
  const isKept = new Uint8Array(points.length / 3).map(
    (_, i) =>
      +(Number.isFinite(points[3 * i]) && Number.isFinite(points[3 * i + 1]) && Number.isFinite(points[3 * i + 2])),
  );
  const filter = <List extends Float64Array | Uint8Array>(list: List, width = 3): List => {
    let end = 0;
    for (let i = 0; i < isKept.length; i++) {
      if (isKept[i]) for (let from = width * i; from < width * (i + 1); from++) list[end++] = list[from];
    }
    return list.slice(0, end) as List;
  };
  return {
    points: filter(points),
    normals: normals && filter(normals),
    colors: colors && filter(colors),
    scalars: scalars && Object.fromEntries(Object.entries(scalars).map(([name, list]) => [name, filter(list, 1)])),
  };
}

/** Leaves out what is absent, and cuts views loose from their larger buffers. */
function compact({ points, normals, colors, scalars }: PointCloud): PointCloud {
  if (scalars) scalarsFromFiles.add(scalars);
  return {
    points: tight(points),
    ...(normals && { normals: tight(normals) }),
    ...(colors && { colors }),
    ...(scalars && { scalars }),
  };
}
