// The WebAssembly memory that holds wide trees. Nobody disposes of a mesh, and engines allow few memories, so meshes
// share one as a cache: when it is full it is emptied, and the trees that are still in use are made again.
import { WIDE_WALK } from "./wide-walk.generated.js";

const PAGE_BYTES = 65536;
/** Holds the trees of about a million faces. */
export const SHARED_BYTES = 2 ** 24;
/** The ray and the kernel's stack come before the trees. */
const RESERVED_BYTES = 4096;

interface Kernel {
  firstLeaf(tree: number): number;
  nextLeaf(): number;
}

let compiled: WebAssembly.Module | undefined;
let shared: WideMemory | undefined;
let isUnavailable = false;

export class WideMemory {
  readonly firstLeaf: Kernel["firstLeaf"];
  readonly nextLeaf: Kernel["nextLeaf"];
  /** The kernel's input. */
  readonly ray: Float32Array;
  /** How often the memory has been emptied. */
  generation = 0;
  private readonly words: Int32Array;
  private used = RESERVED_BYTES;

  constructor(treeBytes: number) {
    compiled ??= new WebAssembly.Module(Uint8Array.from(WIDE_WALK));
    const pages = Math.ceil((RESERVED_BYTES + treeBytes) / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const kernel = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernel;
    this.firstLeaf = kernel.firstLeaf;
    this.nextLeaf = kernel.nextLeaf;
    this.ray = new Float32Array(memory.buffer, 0, 8);
    this.words = new Int32Array(memory.buffer);
  }

  /** Copies a tree in, and gives its address. */
  store(tree: Int32Array): number {
    if (this.used + tree.byteLength > this.words.byteLength) {
      this.used = RESERVED_BYTES;
      this.generation++;
    }
    this.words.set(tree, this.used / 4);
    this.used += tree.byteLength;
    return this.used - tree.byteLength;
  }
}

function tryCreate(treeBytes: number): WideMemory | undefined {
  try {
    return new WideMemory(treeBytes);
  } catch {
    // WebAssembly is missing, lacks SIMD, is forbidden by the page's Content Security Policy, or has no more memory.
    return undefined;
  }
}

/** The memory that meshes share, or `undefined` where WebAssembly does not run. */
export function sharedMemory(): WideMemory | undefined {
  if (!isUnavailable) shared ??= tryCreate(SHARED_BYTES);
  isUnavailable = shared === undefined;
  return shared;
}

/** A tree that is too large to share gets a memory of its own, which is collected with its mesh. */
export function memoryFor(tree: Int32Array): WideMemory | undefined {
  return tree.byteLength > SHARED_BYTES ? tryCreate(tree.byteLength) : sharedMemory();
}
