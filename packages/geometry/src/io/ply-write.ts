import type { DType } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkMesh, checkOptionalChoice, isMesh } from "../mesh/arguments.js";
import type { Mesh } from "../mesh/mesh.js";
import {
  addScalars,
  COLUMN_BYTES,
  type Column,
  formatRecord,
  packColumn,
  realType,
  recordBytes,
  tripleColumns,
} from "./columns.js";
import { checkPointCloud, type PointCloudLike } from "./point-cloud.js";
import { formatTriple, TextOutput, toOneLine } from "./text-output.js";

/**
 * Options of {@link writePly}.
 * @category Mesh files
 */
export interface WritePlyOptions {
  /** The default, `"binary"`, is little-endian. */
  readonly format?: "binary" | "binaryBigEndian" | "ascii";
  /** The type of coordinates, normals and scalars. The default, `"float64"`, keeps them exactly. */
  readonly dtype?: DType;
  /** x, y, z for each vertex. They take the place of a point cloud's own. */
  readonly normals?: ArrayLike<number>;
  /** Red, green and blue from 0 to 255 for each vertex. They take the place of a point cloud's own. */
  readonly colors?: ArrayLike<number>;
  /** Further properties by name, each with a number for each vertex, such as `{ deviation }`. They join a cloud's own. */
  readonly scalars?: Readonly<Record<string, ArrayLike<number>>>;
  /** A line of text for the header. */
  readonly comment?: string;
}

const OPERATION = "writePly";
const FORMAT_NAMES = { binary: "binary_little_endian", binaryBigEndian: "binary_big_endian", ascii: "ascii" };
const FACE_BYTES = 13;

/**
 * The bytes of a PLY file for a mesh or a point cloud, with any normals, colors and scalars of its vertices.
 *
 * @example
 * ```ts
 * import { readPoints, writePly } from "@orthant/geometry/io";
 *
 * const file = writePly({ points: [0, 0, 0, 1, 2, 3] }, { colors: [255, 0, 0, 0, 0, 255] });
 * console.log(readPoints(file).colors?.[5]); // 255
 * ```
 * @category Mesh files
 */
export function writePly(source: Mesh | PointCloudLike, options: WritePlyOptions = {}): Uint8Array<ArrayBuffer> {
  readOptions(OPERATION, options, ["format", "dtype", "normals", "colors", "scalars", "comment"]);
  const { format = "binary", comment } = options;
  checkOptionalChoice(OPERATION, "format", format, ["binary", "binaryBigEndian", "ascii"]);
  checkOptionalChoice(OPERATION, "dtype", options.dtype, ["float64", "float32"]);
  const mesh = isMesh(source) ? source : undefined;
  if (mesh) checkMesh(OPERATION, mesh);
  else checkPointCloud(OPERATION, source as PointCloudLike);
  const cloud = mesh ? { points: mesh.vertices } : (source as PointCloudLike);
  const columns = toColumns(cloud, options);
  const count = cloud.points.length / 3;
  const faces = mesh?.faces ?? new Uint32Array(0);

  const output = new TextOutput(OPERATION);
  output.line(`ply\nformat ${FORMAT_NAMES[format]} 1.0`);
  // Some readers find the body by a plain search for this keyword.
  if (comment !== undefined)
    output.line(`comment ${toOneLine(OPERATION, "comment", comment).replace(/(end)_(header)/gi, "$1 $2")}`);
  output.line(`element vertex ${count}`);
  for (const { type, name } of columns) output.line(`property ${type} ${name}`);
  if (mesh) output.line(`element face ${faces.length / 3}\nproperty list uchar int vertex_indices`);
  output.line("end_header");
  if (format !== "ascii") return withBinaryBody(output.toBytes(), columns, count, faces, format === "binary");
  for (let i = 0; i < count; i++) output.line(formatRecord(columns, i));
  for (let face = 0; 3 * face < faces.length; face++) output.line(`3 ${formatTriple(faces, face)}`);
  return output.toBytes();
}

function toColumns(cloud: PointCloudLike, options: WritePlyOptions): Column[] {
  const { normals = cloud.normals, colors = cloud.colors, dtype = "float64" } = options;
  checkPointCloud(OPERATION, { points: cloud.points, normals, colors });
  const real = realType(OPERATION, cloud.points, dtype);
  const columns = [
    ...tripleColumns("x y z", real, cloud.points),
    ...tripleColumns("nx ny nz", real, normals),
    ...tripleColumns("red green blue", "uchar", colors),
  ];
  addScalars(OPERATION, columns, cloud.scalars, options.scalars);
  return columns;
}

function withBinaryBody(
  header: Uint8Array,
  columns: readonly Column[],
  count: number,
  faces: Uint32Array,
  isLittleEndian: boolean,
): Uint8Array<ArrayBuffer> {
  const stride = recordBytes(columns);
  const bytes = new Uint8Array(header.length + stride * count + (FACE_BYTES * faces.length) / 3);
  bytes.set(header);
  const view = new DataView(bytes.buffer);
  let start = header.length;
  for (const column of columns) {
    packColumn(column, view, start, stride, isLittleEndian);
    start += COLUMN_BYTES[column.type];
  }
  for (let h = 0, at = header.length + stride * count; h < faces.length; h += 3, at += FACE_BYTES) {
    bytes[at] = 3;
    for (let corner = 0; corner < 3; corner++) view.setInt32(at + 1 + 4 * corner, faces[h + corner], isLittleEndian);
  }
  return bytes;
}
