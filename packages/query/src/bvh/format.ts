// The serialized form of a hierarchy, which is also its form in memory. docs/bvh.md specifies it.
import { InvalidValueError, OrthantError, ParseError } from "@orthant/linalg-core";
import { describeValue, readOptions } from "@orthant/linalg-core/support";
import { checkFlag } from "../check.js";
import { COUNT, LINK, MAX_DEPTH, MAX_ITEMS, NODE_WORDS, type Tree } from "./tree.js";

/**
 * Where `toBytes` puts its copy.
 * @category Bounding volume hierarchies
 */
export interface ToBytesOptions {
  /** Use a `SharedArrayBuffer`, which any number of workers can read at once. Default false. */
  readonly shared?: boolean;
}

/** "OBVH", read as a little-endian word. */
const MAGIC = 0x4856424f;
const VERSION = 1;
const HEADER_BYTES = 64;
const GRID_OFFSET = 32;
const VERSION_WORD = 1;
const ITEMS_WORD = 2;
const NODES_WORD = 3;
const CONTENT_WORD = 4;
const VERTICES_WORD = 5;
const CHECKSUM_WORD = 6;

/** What follows the tree. */
export const CONTENT = { boxes: 1, mesh: 2 } as const;
type Content = (typeof CONTENT)[keyof typeof CONTENT];
const CONTENT_NAMES: Readonly<Record<number, string>> = { 1: "a Bvh", 2: "a TriMesh" };

function treeByteLength(itemCount: number, nodeCount: number): number {
  return HEADER_BYTES + 4 * NODE_WORDS * nodeCount + 8 * Math.ceil(itemCount / 2);
}

function headerOf(bytes: Uint8Array): Uint32Array {
  return new Uint32Array(bytes.buffer, bytes.byteOffset, GRID_OFFSET / 4);
}

function viewTree(bytes: Uint8Array): Tree {
  const { buffer, byteOffset } = bytes;
  const header = headerOf(bytes);
  const nodes = new Int32Array(buffer, byteOffset + HEADER_BYTES, NODE_WORDS * header[NODES_WORD]);
  return {
    bytes: bytes.subarray(0, treeByteLength(header[ITEMS_WORD], header[NODES_WORD])),
    grid: new Float64Array(buffer, byteOffset + GRID_OFFSET, 4),
    nodes,
    order: new Uint32Array(buffer, nodes.byteOffset + nodes.byteLength, header[ITEMS_WORD]),
  };
}

export function allocateTree(itemCount: number, nodeCount: number): Tree {
  const bytes = new Uint8Array(treeByteLength(itemCount, nodeCount));
  headerOf(bytes).set([MAGIC, VERSION, itemCount, nodeCount]);
  return viewTree(bytes);
}

/** A copy that can be refitted. */
export function copyTree({ bytes }: Tree): Tree {
  return viewTree(bytes.slice());
}

/** Of all words but its own. Each step is a bijection, so no change to a single word goes unnoticed. */
function checksumOf(bytes: Uint8Array, length: number): number {
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, length >>> 2);
  let sum = 0;
  for (let i = 0; i < words.length; i++) {
    sum = Math.imul(sum ^ (i === CHECKSUM_WORD ? 0 : words[i]), 0x9e3779b1);
    sum ^= sum >>> 15;
  }
  return sum >>> 0;
}

/** A copy of the tree followed by its boxes, or by its vertices and faces. */
export function packTree(
  operation: string,
  tree: Tree,
  numbers: Float64Array,
  faces: Uint32Array | undefined,
  options: ToBytesOptions | undefined,
): Uint8Array {
  const shared = checkFlag(operation, "shared", readOptions(operation, options, ["shared"]).shared, false);
  if (shared && typeof SharedArrayBuffer === "undefined") {
    throw new InvalidValueError(operation, "shared memory needs a cross-origin-isolated page; transfer a copy instead");
  }
  const facesOffset = tree.bytes.length + numbers.byteLength;
  const length = facesOffset + (faces?.byteLength ?? 0);
  const bytes = new Uint8Array(shared ? new SharedArrayBuffer(length) : new ArrayBuffer(length));
  bytes.set(tree.bytes);
  headerOf(bytes).set(faces ? [CONTENT.mesh, numbers.length / 3] : [CONTENT.boxes, 0], CONTENT_WORD);
  new Float64Array(bytes.buffer, tree.bytes.length, numbers.length).set(numbers);
  if (faces) new Uint32Array(bytes.buffer, facesOffset).set(faces);
  headerOf(bytes)[CHECKSUM_WORD] = checksumOf(bytes, length);
  return bytes;
}

function alignedBytes(operation: string, input: unknown): Uint8Array {
  if (ArrayBuffer.isView(input)) {
    const bytes = new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
    return input.byteOffset % 8 === 0 ? bytes : bytes.slice();
  }
  if (/ArrayBuffer\]$/.test(Object.prototype.toString.call(input))) return new Uint8Array(input as ArrayBuffer);
  throw new InvalidValueError(operation, `expected a Uint8Array or a buffer, got ${describeValue(input)}`);
}

/** Views of a serialized form. Bytes after its end are ignored. */
export function unpackTree(
  operation: string,
  input: unknown,
  content: Content,
): { tree: Tree; numbers: Float64Array; faces: Uint32Array } {
  const bytes = alignedBytes(operation, input);
  const fail = (problem: string, byteOffset: number): never => {
    throw new ParseError(operation, problem, { byteOffset });
  };
  if (bytes.length < HEADER_BYTES) fail(`expected a header of ${HEADER_BYTES} bytes, got ${bytes.length} bytes`, 0);
  const header = headerOf(bytes);
  if (header[0] !== MAGIC) fail('expected the signature "OBVH" that toBytes writes', 0);
  if (header[VERSION_WORD] !== VERSION) {
    const hint = header[VERSION_WORD] > VERSION ? "; a newer release wrote it" : "";
    fail(`expected version ${VERSION}, got ${header[VERSION_WORD]}${hint}`, 4 * VERSION_WORD);
  }
  if (header[CONTENT_WORD] !== content) {
    const found = CONTENT_NAMES[header[CONTENT_WORD]] ?? "unknown content";
    fail(`expected ${CONTENT_NAMES[content]}, got ${found}`, 4 * CONTENT_WORD);
  }
  const itemCount = header[ITEMS_WORD];
  if (itemCount > MAX_ITEMS) fail(`expected at most ${MAX_ITEMS} items, got ${itemCount}`, 4 * ITEMS_WORD);
  const numberCount = content === CONTENT.mesh ? 3 * header[VERTICES_WORD] : 6 * itemCount;
  const indexCount = content === CONTENT.mesh ? 3 * itemCount : 0;
  const treeLength = treeByteLength(itemCount, header[NODES_WORD]);
  const length = treeLength + 8 * numberCount + 4 * indexCount;
  if (bytes.length < length) fail(`expected ${length} bytes, got ${bytes.length}; the data is cut short`, bytes.length);
  if (header[CHECKSUM_WORD] !== checksumOf(bytes, length)) {
    fail("the checksum does not match; the data is damaged", 4 * CHECKSUM_WORD);
  }
  const tree = viewTree(bytes);
  if (!tree.grid.every(Number.isFinite) || tree.grid[3] <= 0) fail("expected a finite grid", GRID_OFFSET);
  const damaged = findDamagedNode(tree);
  if (damaged >= 0) fail("the nodes do not form a tree that holds each item once", HEADER_BYTES + 4 * damaged);
  const numbers = new Float64Array(bytes.buffer, bytes.byteOffset + treeLength, numberCount);
  return { tree, numbers, faces: new Uint32Array(bytes.buffer, numbers.byteOffset + numbers.byteLength, indexCount) };
}

/** Builds a value from what follows a tree. What its constructor refuses becomes a `ParseError`. */
export function readContent<T>(operation: string, tree: Tree, build: () => T): T {
  try {
    return build();
  } catch (cause) {
    if (!(cause instanceof OrthantError)) throw cause;
    throw new ParseError(operation, cause.message.replace(/^\S+: /, ""), { byteOffset: tree.bytes.length, cause });
  }
}

/** The offset of a node that would send a traversal astray, or −1. */
function findDamagedNode({ nodes, order }: Tree): number {
  const depths = new Uint8Array(nodes.length / NODE_WORDS).fill(1, 0, 1);
  const seen = new Uint8Array(order.length);
  let seenCount = 0;
  for (let index = 0; index < depths.length; index++) {
    const node = index * NODE_WORDS;
    const link = nodes[node + LINK];
    const count = nodes[node + COUNT];
    if (depths[index] === 0 || depths[index] > MAX_DEPTH || count < 0) return node;
    if (count === 0) {
      if (depths[link] !== 0 || depths[link + 1] !== 0) return node;
      depths[link] = depths[link + 1] = depths[index] + 1;
    }
    for (let i = link; i < link + count; i++) {
      if (seen[order[i]] !== 0) return node;
      seen[order[i]] = 1;
    }
    seenCount += count;
  }
  return seenCount === order.length ? -1 : 0;
}
