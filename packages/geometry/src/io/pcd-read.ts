// The two binary forms of PCD: point after point, or compressed and field after field. ASCII PCD is read as a table.
import { ParseError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import { NON_FINITE_ADVICE } from "./contents.js";
import { decompressLzf, GREATEST_LZF_RATIO } from "./lzf.js";
import { assemblePcd, isPackedColor, type PcdHeader, readPcdHeader, usedFields } from "./pcd-header.js";
import type { PlyType } from "./ply-header.js";
import { readScalar } from "./ply-values.js";
import type { PointCloud } from "./point-cloud.js";

const HEAD_BYTES = 8192;

// biome-ignore format: reads as a table.
const TYPES: Readonly<Record<string, PlyType>> = {
  I1: "int8", I2: "int16", I4: "int32", I8: "int64", U1: "uint8", U2: "uint16", U4: "uint32", U8: "uint64",
  F4: "float32", F8: "float64",
};

function unpack(operation: string, bytes: Uint8Array, start: number, length: number): Uint8Array {
  const fail = (problem: string): never => {
    throw new ParseError(operation, problem, { byteOffset: start });
  };
  if (start + 8 > bytes.length) fail("expected the sizes of the compressed points, got the end of the file");
  const view = new DataView(bytes.buffer, bytes.byteOffset + start, 8);
  const [packedLength, statedLength] = [view.getUint32(0, true), view.getUint32(4, true)];
  const room = bytes.length - start - 8;
  if (packedLength > room) fail(`expected ${packedLength} compressed bytes, got ${room}; the file may be cut short`);
  if (statedLength !== length || length > GREATEST_LZF_RATIO * packedLength) {
    fail(`expected the ${length} bytes of points that the header declares, got ${packedLength} of ${statedLength}`);
  }
  const packed = bytes.subarray(start + 8, start + 8 + packedLength);
  return decompressLzf(packed, length) ?? fail("expected LZF-compressed points, got damaged data");
}

function readBody(operation: string, bytes: Uint8Array, header: PcdHeader): PointCloud {
  const { fields, declared, lineCount, end } = header;
  const untyped = fields.find(({ type }) => !Object.hasOwn(TYPES, type));
  if (untyped) {
    const problem = `expected a TYPE and a SIZE such as F and 4 for the field ${describeValue(untyped.name)}`;
    throw new ParseError(operation, problem, { line: lineCount });
  }
  const count = declared?.count ?? Number.NaN;
  if (!(Number.isSafeInteger(count) && count >= 0)) {
    throw new ParseError(operation, "expected a whole number of POINTS", { line: declared?.line ?? lineCount });
  }
  const start = Math.min(end + (bytes[end] === 13 && bytes[end + 1] === 10 ? 2 : 1), bytes.length);
  const stride = fields.reduce((sum, { size, width }) => sum + size * width, 0);
  const isCompressed = header.encoding === "binary_compressed";
  const body = isCompressed && count > 0 ? unpack(operation, bytes, start, count * stride) : bytes.subarray(start);
  // The Point Cloud Library pads its files with zeros.
  const isLonger = !isCompressed && body.subarray(count * stride).some((byte) => byte && byte !== 10 && byte !== 13);
  if (body.length < count * stride || isLonger) {
    const got = `${body.length} bytes, at ${stride} a point${isLonger ? "" : "; the file may be cut short"}`;
    throw new ParseError(operation, `expected the ${count} points that the header declares, got ${got}`, {
      byteOffset: start,
    });
  }
  const view = new DataView(body.buffer, body.byteOffset, body.length);
  return assemblePcd(header, (field) => {
    const type = isPackedColor(field) && field.size === 4 ? "uint32" : TYPES[field.type];
    const first = isCompressed ? count * field.offset : field.offset;
    const step = isCompressed ? field.size * field.width : stride;
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) values[i] = readScalar(view, first + i * step, type, true);
    return values;
  });
}

/** Gives `undefined` for any other file. */
export function readBinaryPcd(operation: string, bytes: Uint8Array, allowsNonFinite: boolean): PointCloud | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, HEAD_BYTES)).replace(/^\xef\xbb\xbf/, "   ");
  const header = /^[ \t]*DATA[ \t]+binary/im.test(head) ? readPcdHeader(operation, head) : undefined;
  if (!header || header.encoding === "ascii") return undefined;
  const cloud = readBody(operation, bytes, header);
  const bad = allowsNonFinite ? -1 : cloud.points.findIndex((coordinate) => !Number.isFinite(coordinate));
  if (bad < 0) return cloud;
  const problem = `expected finite coordinates, got ${cloud.points[bad]} in point ${Math.floor(bad / 3)}`;
  throw new ParseError(operation, `${problem}; ${NON_FINITE_ADVICE}`, { byteOffset: header.end });
}

/**
 * `columnsOf` reads these columns of the file's table, and gives their values row by row. Programs print a packed color
 * as an integer, or as the float that has its bits. One that came out as `nan` is lost, and becomes black.
 */
export function readAsciiPcd(header: PcdHeader, columnsOf: (columns: number[]) => ArrayLike<number>): PointCloud {
  const fields = usedFields(header);
  const data = header.declared?.count === 0 ? [] : columnsOf(fields.map(({ column }) => column));
  const float = new Float32Array(1);
  const bits = new Uint32Array(float.buffer);
  return assemblePcd(header, (field) => {
    const place = fields.indexOf(field);
    const values = new Float64Array(data.length / fields.length).map((_, i) => data[i * fields.length + place]);
    if (!isPackedColor(field)) return values;
    return values.map((value) => {
      float[0] = value || 0;
      return Number.isInteger(value) && Math.abs(value) < 2 ** 32 ? value : bits[0];
    });
  });
}
