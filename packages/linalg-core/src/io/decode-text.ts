import { refuseValue } from "../dense/checks.js";
import { LimitError, ParseError } from "../errors.js";
import { readOptions } from "../support/options.js";

/**
 * The content of a file, never its path. A Node `Buffer` is a `Uint8Array`.
 * @category Text
 */
export type FileContent = Uint8Array | ArrayBuffer | string;

/**
 * Options of {@link decodeText}.
 * @category Text
 */
export interface DecodeTextOptions {
  /** A WHATWG encoding label such as `"shift_jis"`, for a file with no byte-order mark. Detected by default. */
  readonly encoding?: string;
  /** The name that errors give as their operation. */
  readonly operation?: string;
}

/** A little below the longest string that V8 can hold. */
export const MAX_TEXT_BYTES = 500 * 2 ** 20;
const SNIFFED_BYTES = 4096;
/** Text with more faults than this is not UTF-8 at all. */
const MOST_STRAYS = 10_000;

/** What bytes 0x80 to 0x9f mean in Windows-1252. Some Node releases decode that label as Latin-1, so it is done here. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const SIGNATURES: readonly (readonly [start: string, what: string])[] = [
  ["\x1f\x8b", "gzip-compressed data; decompress it first"],
  ["PK\x03\x04", "a zip archive (such as .zip, .xlsx or .npz); extract or export the file first"],
  ["\xfd7zXZ\0", "xz-compressed data; decompress it first"],
  ["\x28\xb5\x2f\xfd", "zstd-compressed data; decompress it first"],
  ["7z\xbc\xaf", "a 7z archive; extract the file first"],
  ["\xd0\xcf\x11\xe0", "a binary Office file (such as .xls); export it as text first"],
  ["\x93NUMPY", "a NumPy .npy file"],
  ["%PDF-", "a PDF file"],
];

/** The bytes of binary input, without a copy. */
export function bytesOf(operation: string, input: unknown, expected: string): Uint8Array {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (/ArrayBuffer]$/.test(Object.prototype.toString.call(input))) return new Uint8Array(input as ArrayBuffer);
  return refuseValue(operation, expected, input);
}

/** What a well-known binary file is, told by its first bytes. */
export function recognizeBinary(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 10));
  if (/^BZh\d1AY&SY/.test(start)) return "bzip2-compressed data; decompress it first";
  return SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1];
}

function markedEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return "utf-8";
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? "utf-32le" : "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  return a === 0 && b === 0 && c === 0xfe && d === 0xff ? "utf-32be" : undefined;
}

/** Data files are mostly ASCII, whose wide encodings have zero bytes in fixed places. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  const count = Math.min(bytes.length, SNIFFED_BYTES);
  const zeros = [0, 0, 0, 0];
  for (let i = 0; i < count; i++) if (bytes[i] === 0) zeros[i % 4]++;
  const [a, b, c, d] = zeros;
  if (count % 4 === 0 && c === count / 4 && d === c && a < c / 4) return "utf-32le";
  if (count % 4 === 0 && a === count / 4 && b === a && d < a / 4) return "utf-32be";
  if (b + d > count / 8 && a + c <= (b + d) / 8) return "utf-16le";
  return a + c > count / 8 && b + d <= (a + c) / 8 ? "utf-16be" : undefined;
}

function fromCodes(count: number, codeAt: (index: number) => number): string {
  const parts: string[] = [];
  for (let start = 0; start < count; start += 8192) {
    const codes: number[] = [];
    for (let i = start; i < Math.min(count, start + 8192); i++) codes.push(codeAt(i));
    parts.push(String.fromCodePoint(...codes));
  }
  return parts.join("");
}

const windows1252 = (byte: number): number => (byte >> 5 === 4 ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte);

function decodeWindows1252(bytes: Uint8Array): string {
  return fromCodes(bytes.length, (i) => windows1252(bytes[i]));
}

/** The bytes of the UTF-8 character that begins at `at`, which may run past the end; 0 where none does. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  const length = lead < 0x80 ? 1 : lead < 0xc2 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : lead < 0xf5 ? 4 : 0;
  for (let i = 1; i < length && at + i < bytes.length; i++) {
    // After four leads, the second byte's range leaves out overlong forms, surrogates and what lies beyond Unicode.
    const low = i === 1 && lead === 0xe0 ? 0xa0 : i === 1 && lead === 0xf0 ? 0x90 : 0x80;
    const high = i === 1 && lead === 0xed ? 0x9f : i === 1 && lead === 0xf4 ? 0x8f : 0xbf;
    if (bytes[at + i] < low || bytes[at + i] > high) return 0;
  }
  return length;
}

/**
 * Bytes that name no encoding and are not valid UTF-8. Text in a code page seldom holds a whole UTF-8 character by
 * chance, so where those outnumber the faults, they are kept, and only the stray bytes are read as Windows-1252.
 */
function decodeUnmarked(operation: string, bytes: Uint8Array): string {
  let whole = 0;
  const strays: number[] = [];
  for (let at = 0; at < bytes.length; ) {
    const length = sequenceLength(bytes, at);
    // One last byte alone is as likely an accented letter of a code page.
    if (at + length > bytes.length && whole >= strays.length && (whole > 0 || at + 1 < bytes.length)) {
      const problem = "expected UTF-8 text, but it ends in the middle of a character; the file may be cut short";
      throw new ParseError(operation, problem, { byteOffset: at });
    }
    const isStray = length === 0 || at + length > bytes.length;
    if (isStray && strays.push(at) > MOST_STRAYS) return decodeWindows1252(bytes);
    if (!isStray && length > 1) whole++;
    at += isStray ? 1 : length;
  }
  if (whole < strays.length) return decodeWindows1252(bytes);
  const runs = [-1].concat(strays).map((stray, k) => decodeAs("utf-8", bytes.subarray(stray + 1, strays[k])));
  return runs.reduce((text, run, k) => text + String.fromCharCode(windows1252(bytes[strays[k - 1]])) + run);
}

/** Throws whatever the runtime throws where the bytes are not valid in the encoding. */
function decodeAs(encoding: string, bytes: Uint8Array): string {
  if (encoding === "windows-1252") return decodeWindows1252(bytes);
  if (encoding.startsWith("utf-32")) {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    return fromCodes(bytes.length / 4, (i) => view.getUint32(4 * i, encoding === "utf-32le"));
  }
  // Browsers refuse to decode shared memory.
  const own = bytes.buffer[Symbol.toStringTag] === "ArrayBuffer" ? bytes : bytes.slice();
  return new TextDecoder(encoding, { fatal: true }).decode(own);
}

function canonicalEncoding(operation: string, label: string): string {
  if (typeof label === "string" && /^utf-32[lb]e$/i.test(label)) return label.toLowerCase();
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return refuseValue(operation, 'an encoding label such as "utf-8" or "shift_jis"', label);
  }
}

function decodeBytes(operation: string, bytes: Uint8Array, label: string | undefined): string {
  if (bytes.length > MAX_TEXT_BYTES) {
    throw new LimitError(operation, `expected at most ${MAX_TEXT_BYTES} bytes of text, got ${bytes.length}`);
  }
  const binary = recognizeBinary(bytes);
  if (binary) throw new ParseError(operation, `expected text, got ${binary}`);
  const asked = label === undefined ? undefined : canonicalEncoding(operation, label);
  const encoding = markedEncoding(bytes) ?? asked ?? wideEncoding(bytes);
  try {
    return decodeAs(encoding ?? "utf-8", bytes);
  } catch (cause) {
    if (encoding === undefined) return decodeUnmarked(operation, bytes);
    const problem = `expected ${encoding} text, got bytes that are not valid in it; the file may be binary or cut short`;
    throw new ParseError(operation, problem, { cause });
  }
}

/**
 * The text of a file, without its byte-order mark. A mark decides the encoding, then the `encoding` option; otherwise
 * UTF-16 and UTF-32 are told by their zero bytes, and what is not valid UTF-8 is read as Windows-1252. Line ends are
 * left as they are. Throws `ParseError` for compressed or binary data and for UTF-8 that ends inside a character, and
 * `LimitError` above 500 MiB.
 *
 * @example
 * ```ts
 * import { decodeText } from "@orthant/linalg-core/io";
 *
 * console.log(decodeText(new Uint8Array([0x35, 0xb5, 0x6d]))); // 5µm
 * ```
 * @category Text
 */
export function decodeText(input: FileContent, options?: DecodeTextOptions): string {
  const { encoding, operation = "decodeText" } = readOptions("decodeText", options, ["encoding", "operation"]);
  const expected = "a file's content as a Uint8Array, an ArrayBuffer or a string";
  const text =
    typeof input === "string" ? input : decodeBytes(operation, bytesOf(operation, input, expected), encoding);
  let start = 0;
  let end = text.length;
  while (text.charCodeAt(start) === 0xfeff) start++;
  // Old tools pad a file with zeros, or end it with Ctrl-Z.
  while (end > start && (text.charCodeAt(end - 1) === 0 || text.charCodeAt(end - 1) === 0x1a)) end--;
  const content = text.slice(start, end);
  if (content.includes("\0")) {
    const hint = typeof input === "string" ? "; if the file is UTF-16, pass its bytes" : "";
    throw new ParseError(operation, `expected text, got binary data with zero bytes in it${hint}`);
  }
  return content;
}

/** Advice for a reader's error, where it was handed a file's name in place of its content. */
export function pathHint(input: unknown): string {
  const isPath = typeof input === "string" && input.length < 1024 && /^[^\r\n]*\.[a-z]{2,4}$/i.test(input);
  return isPath ? "; pass the file's content, not its path" : "";
}
