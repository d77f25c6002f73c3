import { type DType, InvalidValueError } from "@orthant/linalg-core";
import { describeValue, readOptions } from "@orthant/linalg-core/support";
import { checkMesh, checkOptionalChoice, isMesh } from "../mesh/arguments.js";
import type { Mesh } from "../mesh/mesh.js";
import { checkLength, checkPointCloud, type PointCloudLike } from "./point-cloud.js";
import { checkSinglePrecision } from "./single-precision.js";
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
  /** Further properties by name, each with a number for each vertex, such as `{ deviation }`. */
  readonly scalars?: Readonly<Record<string, ArrayLike<number>>>;
  /** A line of text for the header. */
  readonly comment?: string;
}

/** A vertex property: its value for vertex i is `values[offset + i * stride]`. */
interface Column {
  readonly name: string;
  readonly type: "uchar" | "float" | "double";
  readonly values: ArrayLike<number>;
  readonly offset: number;
  readonly stride: number;
}

const OPERATION = "writePly";
const FORMAT_NAMES = { binary: "binary_little_endian", binaryBigEndian: "binary_big_endian", ascii: "ascii" };
const BYTES = { uchar: 1, float: 4, double: 8 };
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
  for (let i = 0; i < count; i++) output.line(columns.map((column) => formatValue(column, i)).join(" "));
  for (let face = 0; 3 * face < faces.length; face++) output.line(`3 ${formatTriple(faces, face)}`);
  return output.toBytes();
}

function toColumns(cloud: PointCloudLike, options: WritePlyOptions): Column[] {
  const { normals = cloud.normals, colors = cloud.colors, scalars = {} } = options;
  checkPointCloud(OPERATION, { points: cloud.points, normals, colors });
  const real = options.dtype === "float32" ? "float" : "double";
  if (real === "float")
    checkSinglePrecision(OPERATION, cloud.points, 'move it to the origin, or pass dtype: "float64"');
  const triple = (names: string, type: Column["type"], values?: ArrayLike<number>): Column[] =>
    values ? names.split(" ").map((name, offset) => ({ name, type, values, offset, stride: 3 })) : [];
  const columns = [
    ...triple("x y z", real, cloud.points),
    ...triple("nx ny nz", real, normals),
    ...triple("red green blue", "uchar", colors),
  ];
  if (typeof scalars !== "object" || scalars === null) {
    throw new InvalidValueError(OPERATION, `expected scalars as lists by name, got ${describeValue(scalars)}`);
  }
  for (const [name, values] of Object.entries(scalars)) {
    if (
      !/^[a-z_]\w*$/i.test(name) ||
      /end_header/i.test(name) ||
      columns.some((column) => column.name.toLowerCase() === name.toLowerCase())
    ) {
      throw new InvalidValueError(
        OPERATION,
        `expected a new property name of letters, digits and _, got ${describeValue(name)}`,
      );
    }
    checkLength(OPERATION, name, values, cloud.points.length / 3);
    for (let i = 0; i < values.length; i++) {
      if (typeof values[i] !== "number")
        throw new InvalidValueError(OPERATION, `expected numbers in ${name}, got ${describeValue(values[i])}`);
    }
    columns.push({ name, type: real, values, offset: 0, stride: 1 });
  }
  return columns;
}

function formatValue({ type, values, offset, stride }: Column, vertex: number): string {
  const value = values[offset + vertex * stride];
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  // Nine digits tell any two float32 values apart.
  return String(type === "float" ? Number(Math.fround(value).toPrecision(9)) : value);
}

function withBinaryBody(
  header: Uint8Array,
  columns: readonly Column[],
  count: number,
  faces: Uint32Array,
  isLittleEndian: boolean,
): Uint8Array<ArrayBuffer> {
  const recordBytes = columns.reduce((sum, { type }) => sum + BYTES[type], 0);
  const bytes = new Uint8Array(header.length + recordBytes * count + (FACE_BYTES * faces.length) / 3);
  bytes.set(header);
  const view = new DataView(bytes.buffer);
  let start = header.length;
  for (const { type, values, offset, stride } of columns) {
    for (let i = 0, at = start; i < count; i++, at += recordBytes) {
      const value = values[offset + i * stride];
      if (type === "double") view.setFloat64(at, value, isLittleEndian);
      else if (type === "float") view.setFloat32(at, value, isLittleEndian);
      else bytes[at] = value;
    }
    start += BYTES[type];
  }
  for (let h = 0, at = header.length + recordBytes * count; h < faces.length; h += 3, at += FACE_BYTES) {
    bytes[at] = 3;
    for (let corner = 0; corner < 3; corner++) view.setInt32(at + 1 + 4 * corner, faces[h + corner], isLittleEndian);
  }
  return bytes;
}
