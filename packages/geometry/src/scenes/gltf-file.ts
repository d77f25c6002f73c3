// The container and the JSON of a glTF 2.0 file. @gltf-transform/core takes both on trust: it allocates whatever count
// a file declares, reads past the end of a buffer view, and stops at a chunk that is not padded.
import type { Accessor, GLTF } from "@gltf-transform/core";
import { LimitError, ParseError } from "@orthant/linalg-core";
import type { FileContent } from "@orthant/linalg-core/io";
import { describeValue } from "@orthant/linalg-core/support";
import { describeText, toBytes, toText } from "../io/detect.js";
import { type Library, quietIo } from "./gltf-library.js";

export const OPERATION = "readGltf";
const MAGIC = 0x46546c67;
const JSON_CHUNK = 0x4e4f534a;
const BINARY_CHUNK = 0x004e4942;
/** Required extensions that change no triangle, or that the library reads as they are. */
const HARMLESS = /^(\w+_(materials?|textures?|lights|xmp|animation|techniques)_|KHR_mesh_quantization$)/;

type Lists = Required<
  Pick<GLTF.IGLTF, "accessors" | "buffers" | "bufferViews" | "materials" | "meshes" | "nodes" | "scenes">
>;
export type ReadBuffer = (name: string) => FileContent | undefined | Promise<FileContent | undefined>;

export function fail(expected: string, got: unknown): never {
  throw new ParseError(OPERATION, `expected ${expected}, got ${describeValue(got)}`);
}

export function listOf<T>(name: string, value: readonly T[] | undefined): readonly T[] {
  return value === undefined || Array.isArray(value) ? (value ?? []) : fail(`${name} to be a list`, value);
}

export function numbersOf(name: string, value: number[] | undefined, fallback: number[]): number[] {
  if (value === undefined) return fallback;
  const isValid = Array.isArray(value) && value.length === fallback.length && value.every(Number.isFinite);
  return isValid ? value : fail(`${name} to be ${fallback.length} finite numbers`, value);
}

function wholeNumber(name: string, value: number | undefined): number {
  return Number.isSafeInteger(value) && (value as number) >= 0 ? (value as number) : fail(`a whole ${name}`, value);
}

export function isGlb(bytes: Uint8Array): boolean {
  return bytes.length >= 4 && new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true) === MAGIC;
}

function readChunks(bytes: Uint8Array): Map<number, Uint8Array> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const need = (end: number): void => {
    if (end <= bytes.length) return;
    const problem = `expected ${end} bytes, got ${bytes.length}; the file is cut short`;
    throw new ParseError(OPERATION, problem, { byteOffset: bytes.length });
  };
  need(20);
  const version = view.getUint32(4, true);
  if (version !== 2) throw new ParseError(OPERATION, `expected GLB version 2, got ${version}`, { byteOffset: 4 });
  const chunks = new Map<number, Uint8Array>();
  for (let at = 12; at + 8 <= bytes.length && chunks.size < 2; ) {
    const [end, type] = [at + 8 + view.getUint32(at, true), view.getUint32(at + 4, true)];
    if (type !== (chunks.size === 0 ? JSON_CHUNK : BINARY_CHUNK)) break;
    need(end);
    chunks.set(type, bytes.subarray(at + 8, end));
    at = end;
    // Some writers pad a chunk without counting the padding, and some do not pad.
    while (at % 4 !== 0 && at + 8 <= bytes.length && view.getUint32(at + 4, true) !== BINARY_CHUNK) at++;
  }
  if (chunks.size === 0) throw new ParseError(OPERATION, "expected a JSON chunk, got another", { byteOffset: 16 });
  return chunks;
}

function parseJson(text: string): GLTF.IGLTF {
  if (!/^\s*\{/.test(text)) throw new ParseError(OPERATION, `expected glTF, got ${describeText(text)}`, { line: 1 });
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new ParseError(OPERATION, `expected valid JSON: ${(cause as Error).message.slice(0, 200)}`, { cause });
  }
}

export class GltfFile {
  readonly json: GLTF.IGLTF;
  private readonly binary: Uint8Array | undefined;
  private readonly readFile: ReadBuffer | undefined;
  private readonly buffers = new Map<number, Uint8Array>();

  constructor(input: FileContent, readFile: ReadBuffer | undefined) {
    const bytes = typeof input === "string" ? undefined : toBytes(OPERATION, input);
    const chunks = bytes && isGlb(bytes) ? readChunks(bytes) : undefined;
    const text = chunks
      ? new TextDecoder().decode(chunks.get(JSON_CHUNK)).replaceAll("\0", "")
      : toText(OPERATION, input, undefined);
    this.json = parseJson(text);
    this.binary = chunks?.get(BINARY_CHUNK);
    this.readFile = readFile;
    const version = this.json.asset?.version;
    if (typeof version !== "string" || !/^2(\.|$)/.test(version)) fail("asset.version to be 2.0", version);
    for (const name of listOf("extensionsRequired", this.json.extensionsRequired)) {
      if (typeof name !== "string" || !HARMLESS.test(name))
        fail("only supported extensions; export the file without it", name);
    }
  }

  item<List extends keyof Lists>(list: List, index: number | undefined): Lists[List][number] {
    const item = Number.isInteger(index) ? listOf<unknown>(list, this.json[list])[index as number] : undefined;
    return typeof item === "object" && item !== null ? (item as never) : fail(`the index of one of the ${list}`, index);
  }

  /** Checks these accessors against their buffers, and decodes no others. */
  async decode(library: Library, indices: readonly number[], mostElements: number): Promise<Map<number, Accessor>> {
    const bufferViews: GLTF.IBufferView[] = [];
    const resources: Record<string, Uint8Array<ArrayBuffer>> = {};
    /** Gives the library a buffer that is exactly the bytes of `count` elements of `size` bytes. */
    const checked = async (place: { bufferView?: number; byteOffset?: number }, count: number, size: number) => {
      const view = this.item("bufferViews", place?.bufferView);
      const byteStride = wholeNumber("byteStride", view.byteStride || size);
      const offset = wholeNumber("byteOffset", place.byteOffset ?? 0);
      const start = wholeNumber("byteOffset", view.byteOffset ?? 0) + offset;
      const byteLength = count === 0 ? 0 : (count - 1) * byteStride + size;
      const bytes = await this.buffer(library, view.buffer);
      const room = Math.min(wholeNumber("byteLength", view.byteLength) - offset, bytes.length - start);
      if (byteLength > room) fail(`${byteLength} bytes in buffer view ${place.bufferView}`, Math.max(room, 0));
      const buffer = bufferViews.length;
      resources[`${buffer}.bin`] = bytes.subarray(start, start + byteLength) as Uint8Array<ArrayBuffer>;
      return { bufferView: bufferViews.push({ buffer, byteLength, byteStride }) - 1, byteOffset: 0 };
    };
    const sizeOf = (componentType: number): number =>
      [5120, 5121, 5122, 5123, 5125, 5126].includes(componentType)
        ? library.Accessor.getComponentSize(componentType as GLTF.AccessorComponentType)
        : fail("a known componentType", componentType);

    const accessors: GLTF.IAccessor[] = [];
    let elements = 0;
    for (const index of indices) {
      const given = this.item("accessors", index);
      const { type, componentType, normalized, sparse } = given;
      const count = wholeNumber("count", given.count);
      elements += count;
      if (elements > mostElements)
        throw new LimitError(
          OPERATION,
          `expected at most ${mostElements} vertices and indices, got more; raise maxFaces`,
        );
      if (!["SCALAR", "VEC3", "VEC4"].includes(type)) fail(`accessor ${index} to be SCALAR, VEC3 or VEC4`, type);
      const size = sizeOf(componentType) * library.Accessor.getElementSize(type);
      const dense = given.bufferView === undefined && sparse ? {} : await checked(given, count, size);
      const accessor: GLTF.IAccessor = { type, componentType, normalized: normalized === true, count, ...dense };
      if (sparse) {
        const changed = Math.min(wholeNumber("count", sparse.count), count);
        const indexType = sparse.indices?.componentType;
        const places = { ...(await checked(sparse.indices, changed, sizeOf(indexType))), componentType: indexType };
        accessor.sparse = { count: changed, indices: places, values: await checked(sparse.values, changed, size) };
      }
      accessors.push(accessor);
    }
    const buffers = bufferViews.map(({ buffer, byteLength }) => ({ uri: `${buffer}.bin`, byteLength }));
    const json = { asset: { version: "2.0" }, accessors, bufferViews, buffers };
    const decoded = (await quietIo(library).readJSON({ json, resources })).getRoot().listAccessors();
    return new Map(indices.map((index, i) => [index, decoded[i]]));
  }

  private async buffer(library: Library, index: number): Promise<Uint8Array> {
    if (!this.buffers.has(index)) this.buffers.set(index, await this.load(library, this.item("buffers", index).uri));
    return this.buffers.get(index) as Uint8Array;
  }

  private async load(library: Library, uri: string | undefined): Promise<Uint8Array> {
    if (typeof uri !== "string") return this.binary ?? fail("a binary chunk, or the uri of a buffer", uri);
    const isEmbedded = uri.startsWith("data:");
    if (!isEmbedded && !this.readFile) throw new ParseError(OPERATION, `expected the readFile option, to read ${uri}`);
    const expected = isEmbedded ? "expected a buffer in base64" : `expected readFile to give the bytes of ${uri}`;
    let content: FileContent | undefined;
    try {
      content = isEmbedded ? library.BufferUtils.createBufferFromDataURI(uri) : await this.readFile?.(unescaped(uri));
    } catch (cause) {
      const answer = cause instanceof Error ? cause.message : describeValue(cause);
      throw new ParseError(OPERATION, `${expected}, got the error: ${answer}`, { cause });
    }
    if (typeof content !== "object" || content === null)
      throw new ParseError(OPERATION, `${expected}, got ${describeValue(content)}`);
    return toBytes(OPERATION, content);
  }
}

/** Not every writer escapes a percent sign. */
function unescaped(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}
