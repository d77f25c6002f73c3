import type { StridedMatrix } from "../storage.js";
import { readOptions } from "../support/options.js";
import { refuseValue } from "./checks.js";
import { dtypeOf } from "./layout.js";
import type { DenseApproxOptions } from "./types.js";

export function allPairs(a: StridedMatrix, b: StridedMatrix, test: (x: number, y: number) => boolean): boolean {
  if (a.rows !== b.rows || a.cols !== b.cols) return false;
  for (let i = 0; i < a.rows; i++) {
    let p = a.offset + i * a.rowStride;
    let q = b.offset + i * b.rowStride;
    for (let j = 0; j < a.cols; j++, p += a.colStride, q += b.colStride) if (!test(a.data[p], b.data[q])) return false;
  }
  return true;
}

export function checkTolerance(operation: string, tolerance: number): number {
  if (typeof tolerance === "number" && tolerance >= 0) return tolerance;
  return refuseValue(operation, "a tolerance of 0 or more", tolerance);
}

/** The place of `x` among all floating-point numbers of its width, counted from zero. */
function rankOf(x: number, single: boolean, bits: DataView): bigint {
  if (single) bits.setFloat32(4, Math.abs(x));
  else bits.setFloat64(0, Math.abs(x));
  return x < 0 ? -bits.getBigInt64(0) : bits.getBigInt64(0);
}

export function areClose(operation: string, a: StridedMatrix, b: StridedMatrix, options?: DenseApproxOptions): boolean {
  const given = readOptions(operation, options, ["absolute", "relative", "ulps"]);
  const single = dtypeOf(a.data) === "float32" || dtypeOf(b.data) === "float32";
  const isDefault = (given.absolute ?? given.relative ?? given.ulps) === undefined;
  const absolute = isDefault ? (single ? 1e-6 : 1e-12) : checkTolerance(operation, given.absolute ?? 0);
  const relative = isDefault ? (single ? 1e-5 : 1e-9) : checkTolerance(operation, given.relative ?? 0);
  const ulps = checkTolerance(operation, given.ulps ?? 0);
  const bits = given.ulps === undefined ? undefined : new DataView(new ArrayBuffer(8));
  return allPairs(a, b, (x, y) => {
    if (x === y) return true;
    const larger = Math.max(Math.abs(x), Math.abs(y));
    if (!(larger < Infinity)) return false;
    if (Math.abs(x - y) <= Math.max(absolute, relative * larger)) return true;
    return bits !== undefined && Math.abs(Number(rankOf(x, single, bits) - rankOf(y, single, bits))) <= ulps;
  });
}
