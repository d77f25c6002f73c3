import { type DType, LimitError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkOptionalChoice } from "../mesh/arguments.js";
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
import { compressLzf } from "./lzf.js";
import { checkPointCloud, type PointCloudLike } from "./point-cloud.js";
import { TextOutput } from "./text-output.js";

/**
 * Options of {@link writePcd}.
 * @category Mesh files
 */
export interface WritePcdOptions {
  /** The default is `"binary"`. */
  readonly format?: "binary" | "compressed" | "ascii";
  /** The type of coordinates, normals and scalars. The default is `"float32"`, the only one that most readers take. */
  readonly dtype?: DType;
}

const OPERATION = "writePcd";
/** The sizes of a compressed body are 32-bit numbers, and compression may add a thirty-second. */
const MOST_COMPRESSED_BYTES = 4e9;

function toColumns({ points, normals, colors, scalars }: PointCloudLike, dtype: DType): Column[] {
  const real = realType(OPERATION, points, dtype);
  const columns = [
    ...tripleColumns("x y z", real, points),
    ...tripleColumns("normal_x normal_y normal_z", real, normals),
  ];
  if (colors) {
    const values = new Uint32Array(colors.length / 3).map(
      (_, i) => (colors[3 * i] << 16) | (colors[3 * i + 1] << 8) | colors[3 * i + 2],
    );
    columns.push({ name: "rgb", type: "uint", values, offset: 0, stride: 1 });
  }
  addScalars(OPERATION, columns, scalars);
  return columns;
}

function binaryBody(columns: readonly Column[], count: number, isCompressed: boolean): Uint8Array[] {
  const stride = recordBytes(columns);
  if (isCompressed && count * stride > MOST_COMPRESSED_BYTES) {
    throw new LimitError(OPERATION, `expected at most 4 GB to compress, got ${count * stride} bytes`);
  }
  const body = new Uint8Array(count * stride);
  let offset = 0;
  for (const column of columns) {
    const size = COLUMN_BYTES[column.type];
    packColumn(
      column,
      new DataView(body.buffer),
      isCompressed ? count * offset : offset,
      isCompressed ? size : stride,
      true,
    );
    offset += size;
  }
  if (!isCompressed) return [body];
  const packed = compressLzf(body);
  const sizes = new DataView(new ArrayBuffer(8));
  sizes.setUint32(0, packed.length, true);
  sizes.setUint32(4, body.length, true);
  return [new Uint8Array(sizes.buffer), packed];
}

/**
 * The bytes of a PCD file, the Point Cloud Library's format, with any normals, colors and scalars of the points.
 *
 * @example
 * ```ts
 * import { readPoints, writePcd } from "@orthant/geometry/io";
 *
 * const file = writePcd({ points: [1, 2, 3], scalars: { intensity: [40] } }, { format: "compressed" });
 * console.log(readPoints(file).scalars?.intensity[0]); // 40
 * ```
 * @category Mesh files
 */
export function writePcd(cloud: PointCloudLike, options?: WritePcdOptions): Uint8Array<ArrayBuffer> {
  checkPointCloud(OPERATION, cloud);
  const { format = "binary", dtype = "float32" } = readOptions(OPERATION, options, ["format", "dtype"]);
  checkOptionalChoice(OPERATION, "format", format, ["binary", "compressed", "ascii"]);
  checkOptionalChoice(OPERATION, "dtype", dtype, ["float32", "float64"]);
  const columns = toColumns(cloud, dtype);
  const count = cloud.points.length / 3;
  const output = new TextOutput(OPERATION);
  const list = (word: (column: Column) => string | number): string => columns.map(word).join(" ");
  output.line(`# .PCD v0.7\nVERSION 0.7\nFIELDS ${list(({ name }) => name)}`);
  output.line(
    `SIZE ${list(({ type }) => COLUMN_BYTES[type])}\nTYPE ${list(({ type }) => (type[0] === "u" ? "U" : "F"))}`,
  );
  output.line(`COUNT ${list(() => 1)}\nWIDTH ${count}\nHEIGHT 1\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS ${count}`);
  output.line(`DATA ${format === "compressed" ? "binary_compressed" : format}`);
  if (format === "ascii") {
    for (let i = 0; i < count; i++) output.line(formatRecord(columns, i));
    return output.toBytes();
  }
  const parts = [output.toBytes(), ...binaryBody(columns, count, format === "compressed")];
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}
