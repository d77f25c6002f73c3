// Tells a file's format by its content, and hands it to the right parser.
import { InvalidValueError, ParseError } from "@orthant/linalg-core";
import { decodeText, type FileContent } from "@orthant/linalg-core/io";
import { describeValue } from "@orthant/linalg-core/support";
import type { Contents, Wishes } from "./contents.js";
import { readObj } from "./obj-read.js";
import { isBinaryPly, readAsciiPly, readBinaryPly } from "./ply-read.js";
import { declaredStlLength, readAsciiStl, readBinaryStl } from "./stl-read.js";

/**
 * The file formats that hold meshes.
 * @category Mesh files
 */
export type MeshFormat = "stl" | "obj" | "ply";

/** Files that are often brought by mistake, by how they begin. */
const FOREIGN_FORMATS: readonly (readonly [start: string, name: string])[] = [
  ["PK\x03\x04", "a ZIP archive (3MF and XLSX files are such)"],
  ["\x1f\x8b\x08", "a gzip archive"],
  ["glTF", "a glTF file, which readScene of @orthant/geometry/scenes reads"],
  ["Kaydara FBX", "an FBX file"],
  ["ISO-10303-21", "a STEP file"],
  ["LASF", "a LAS file"],
  ["ASTM-E57", "an E57 file"],
  ["# vtk DataFile", "a VTK file"],
  ["AutoCAD Binary DXF", "a DXF file"],
  ["3D Geometry File Format", "a Rhino file"],
  ["#VRML", "a VRML file"],
  ["$MeshFormat", "a Gmsh file"],
  ["%PDF", "a PDF file"],
  ["<", "XML or HTML; readScene of @orthant/geometry/scenes reads COLLADA"],
  ["version https://git-lfs", "a Git LFS pointer"],
];

const HEAD_BYTES = 1024;

export function toBytes(operation: string, input: unknown): Uint8Array {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (/^\[object (Shared)?ArrayBuffer\]$/.test(Object.prototype.toString.call(input))) {
    return new Uint8Array(input as ArrayBuffer);
  }
  const problem = `expected a file's content as a Uint8Array, ArrayBuffer or string, got ${describeValue(input)}`;
  throw new InvalidValueError(operation, problem);
}

/** Text has no zero bytes, unless it is UTF-16 or UTF-32. A binary STL file has one in its triangle count. */
function isText(bytes: Uint8Array): boolean {
  const head = bytes.subarray(0, 256);
  if (!head.subarray(0, 134).includes(0)) return true;
  // A stray zero in text is better reported as such than as a count of many millions.
  if (head.length > 84 && head[83] !== 0 && head.filter((byte) => byte === 0).length <= 2) return true;
  if ((head[0] === 0xff && head[1] === 0xfe) || (head[0] === 0xfe && head[1] === 0xff)) return true;
  if (head[0] === 0 && head[1] === 0 && head[2] === 0xfe && head[3] === 0xff) return true;
  let halfZeroPairs = 0;
  for (let i = 0; i + 1 < head.length; i += 2) {
    if (head[i] === 0 && head[i + 1] === 0) return false;
    if (head[i] === 0 || head[i + 1] === 0) halfZeroPairs++;
  }
  return halfZeroPairs > 0.3 * head.length;
}

function refuseForeignFormat(operation: string, head: string): void {
  let foreign = FOREIGN_FORMATS.find(([start]) => head.startsWith(start))?.[1];
  if (/^AC10\d\d\0/.test(head)) foreign = "a DWG file";
  if (/^(ST)?C?N?OFF *[\r\n]/.test(head)) foreign = "an OFF file";
  if (/^(\s*999[ \t]*[\r\n]+.*[\r\n])*\s*0[ \t]*[\r\n]+\s*SECTION\s/i.test(head)) foreign = "a DXF file";
  if (/^\s*\{\s*"/.test(head)) foreign = "JSON; readScene of @orthant/geometry/scenes reads glTF";
  if (/^.{72}S[ 0]{6}1[\r\n]/.test(head)) foreign = "an IGES file";
  if (/^FIELDS /m.test(head) && /^DATA binary/m.test(head)) foreign = "a binary PCD file; pass its bytes to readPoints";
  if (foreign) throw new ParseError(operation, `expected STL, OBJ or PLY, got ${foreign}`, { byteOffset: 0 });
}

/** The format of the first line that only one of them has. */
function detectTextFormat(text: string): MeshFormat | undefined {
  const mark =
    /(?:^|[\r\n])[ \t\xa0]*(?:(ply[ \t]*[\r\n])|(solid\s|solid$|facet\s)|v[ \t\xa0]+[-+.\d]|# 0 vertices)/i.exec(text);
  if (mark === null) return undefined;
  if (mark[1]) return "ply";
  // Other formats of solids have that word too, but not at their very start, nor with any other keyword of STL.
  if (mark[2] && !/^\s*solid/i.test(text) && !/facet|vertex|end ?solid/i.test(text)) return undefined;
  return isLabeledTable(text) ? undefined : mark[2] ? "stl" : "obj";
}

/** A table may label one of its points "v" or "solid". It has no faces, and other labels that neither format knows. */
function isLabeledTable(text: string): boolean {
  if (/[\r\n][ \t\xa0]*(f|facet)\s/i.test(text)) return false;
  return /(?:^|[\r\n])[ \t]*(?!(v[ntp]?|[lpgo]|vertex|facet)\s|#)[^\s]+([ \t]+[-+.\d][-+.,\de]*){3}/i.test(text);
}

/** The text of a file, or a `ParseError` at the byte that shows it to be none. */
export function toText(operation: string, input: FileContent, encoding: string | undefined): string {
  try {
    return decodeText(input, { encoding, operation });
  } catch (cause) {
    if (!(cause instanceof ParseError) || (cause.line ?? cause.byteOffset) !== undefined) throw cause;
    const zero = typeof input === "string" ? input.indexOf("\0") : toBytes(operation, input).indexOf(0);
    throw new ParseError(operation, cause.message.slice(operation.length + 2), {
      byteOffset: Math.max(zero, 0),
      cause,
    });
  }
}

/** A parsed mesh file, or the text of a file that is none. */
export type Parsed =
  { readonly format: MeshFormat; readonly contents: Contents } | { readonly format: undefined; readonly text: string };

interface ParseOptions extends Wishes {
  readonly format?: MeshFormat;
  readonly encoding?: string;
}

export function parseByContent(
  operation: string,
  input: FileContent,
  { format, encoding, ...wishes }: ParseOptions,
): Parsed {
  if (typeof input === "string") {
    if (input.slice(0, 134).includes("\0")) {
      throw new ParseError(operation, "expected the bytes of a binary file, got it decoded as text", { line: 1 });
    }
    refuseForeignFormat(operation, input.slice(0, HEAD_BYTES));
  } else {
    const bytes = toBytes(operation, input);
    const mayBeStl = format === undefined || format === "stl";
    if (mayBeStl && declaredStlLength(bytes) === bytes.length) {
      return { format: "stl", contents: readBinaryStl(operation, bytes) };
    }
    if (format === undefined) refuseForeignFormat(operation, String.fromCharCode(...bytes.subarray(0, HEAD_BYTES)));
    if ((format === undefined || format === "ply") && isBinaryPly(bytes)) {
      return { format: "ply", contents: readBinaryPly(operation, bytes, wishes) };
    }
    if (mayBeStl && !isText(bytes)) return { format: "stl", contents: readBinaryStl(operation, bytes) };
  }
  const text = toText(operation, input, encoding);
  // A byte-order mark or UTF-16 hides the signature in the bytes.
  if (format === undefined) refuseForeignFormat(operation, text.slice(0, HEAD_BYTES));
  const textFormat = format ?? detectTextFormat(text);
  if (textFormat === undefined) return { format: undefined, text };
  if (textFormat === "ply") return { format: "ply", contents: readAsciiPly(operation, text, wishes) };
  const contents = textFormat === "stl" ? readAsciiStl(operation, text) : readObj(operation, text, wishes);
  return { format: textFormat, contents };
}

/** Says what stands in a text that no parser claims. */
export function describeText(text: string): string {
  if (text.trim() === "") return "an empty file";
  if (text.length < 1024 && /^[^\r\n]*\.[a-z]{3}$/i.test(text)) {
    return `${describeValue(text)}, which looks like a path; pass the file's content`;
  }
  return `text that begins ${describeValue(text.trimStart())}`;
}
