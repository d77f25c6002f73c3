// The header of a .npy file (NumPy Enhancement Proposal 1): a Python dictionary, which is matched and never evaluated.
import type { Axis } from "../../dense/types.js";
import { ParseError } from "../../errors.js";
import { describeValue } from "../../support/describe.js";
import { recognizeBinary } from "../decode-text.js";
import { isLittleEndianHost, MAGIC, MAX_DIMENSIONS } from "./types.js";

const TYPE_CODES = ["f8", "f4", "f2", "i8", "i4", "i2", "i1", "u8", "u4", "u2", "u1", "b1", "c16", "c8"] as const;
export type TypeCode = (typeof TYPE_CODES)[number];

export interface Header {
  readonly code: TypeCode;
  readonly littleEndian: boolean;
  readonly order: Axis;
  readonly shape: number[];
  /** Where the elements begin. */
  readonly start: number;
}

const LONGEST_HEADER = 65_535;
const UNSUPPORTED: Readonly<Record<string, string>> = {
  c: "extended-precision complex numbers",
  O: "pickled Python objects",
  U: "strings",
  S: "strings",
  M: "dates",
  m: "time spans",
  f: "extended-precision numbers",
};

export function readHeader(operation: string, bytes: Uint8Array): Header {
  const fail = (problem: string, byteOffset: number): never => {
    throw new ParseError(operation, problem, { byteOffset });
  };
  if (String.fromCharCode(...bytes.subarray(0, MAGIC.length)) !== MAGIC) {
    fail(
      `expected a .npy file, got ${recognizeBinary(bytes) ?? (bytes.length > 0 ? "one without its signature" : "an empty file")}`,
      0,
    );
  }
  if (bytes.length < 12) fail("expected a header, got the end of the file", bytes.length);
  const version = bytes[6];
  if (version < 1 || version > 3) fail(`expected format version 1, 2 or 3, got ${version}`, 6);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const [at, length] = version === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  if (at + length > bytes.length)
    fail(`expected a header of ${length} bytes, got ${bytes.length - at}; the file may be cut short`, 8);
  if (length > LONGEST_HEADER) fail(`expected a header of at most ${LONGEST_HEADER} bytes, got ${length}`, 8);

  const text = Array.from(bytes.subarray(at, at + length), (byte) => String.fromCharCode(byte)).join("");
  const entry = (key: string, value: string): string =>
    new RegExp(`['"]${key}['"]\\s*:\\s*${value}`).exec(text)?.[1] ??
    fail(`expected a valid "${key}" in the header, got ${describeValue(text.trim())}`, at);

  if (/['"]descr['"]\s*:\s*\[/.test(text)) fail("expected numbers or booleans, got a structured array", at);
  const descr = entry("descr", `['"]([^'"]*)['"]`);
  const code = descr.replace(/^[<>|=]/, "") as TypeCode;
  if (!TYPE_CODES.includes(code)) {
    fail(
      `expected numbers or booleans, got ${UNSUPPORTED[code[0]] ?? "an unknown type"} (${describeValue(descr)})`,
      at,
    );
  }
  // Python 2 wrote long integers with an L.
  const sizes = entry("shape", "\\(([^)]*)\\)")
    .split(",")
    .map((size) => size.trim());
  if (sizes.at(-1) === "") sizes.pop();
  if (sizes.length > MAX_DIMENSIONS || !sizes.every((size) => /^\d+L?$/.test(size))) {
    fail(`expected a shape of up to ${MAX_DIMENSIONS} sizes, got ${describeValue(sizes.join(", "))}`, at);
  }
  return {
    code,
    littleEndian: descr[0] === "<" || (descr[0] !== ">" && isLittleEndianHost()),
    order: entry("fortran_order", "(True|False)") === "True" ? "column" : "row",
    shape: sizes.map((size) => Number.parseInt(size, 10)),
    start: at + length,
  };
}
