// The WebAssembly memory that holds wide trees. Nobody disposes of a mesh, and engines allow few memories, so meshes
// share one as a cache: when it is full it is emptied, and the trees that are still in use are made again.
import { type KernelInstance, lazyKernels, startKernels } from "@orthant/linalg-core/kernels";
import { RAYS_MODULE } from "../generated/rays.generated.js";

/** Holds the trees of about a million faces. */
export const SHARED_BYTES = 2 ** 24;
/** The ray and the kernel's stack come before the trees. */
const RESERVED_BYTES = 4096;
// A bundler keeps a call whose argument is a sum, and the module with it.
const MEMORY_BYTES = RESERVED_BYTES + SHARED_BYTES;

interface Kernel {
  firstLeaf(tree: number): number;
  nextLeaf(): number;
}

export class WideMemory {
  readonly firstLeaf: Kernel["firstLeaf"];
  readonly nextLeaf: Kernel["nextLeaf"];
  /** The kernel's input. */
  readonly ray: Float32Array;
  /** How often the memory has been emptied. */
  generation = 0;
  private readonly words: Int32Array;
  private used = RESERVED_BYTES;

  constructor({ kernels, buffer }: KernelInstance<Kernel>) {
    this.firstLeaf = kernels.firstLeaf;
    this.nextLeaf = kernels.nextLeaf;
    this.ray = new Float32Array(buffer, 0, 8);
    this.words = new Int32Array(buffer);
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

/** The memory that meshes share, or `undefined` where WebAssembly is not in use. */
export const sharedMemory: () => WideMemory | undefined = /* @__PURE__ */ lazyKernels(
  RAYS_MODULE,
  "float32",
  MEMORY_BYTES,
  (instance: KernelInstance<Kernel>) => new WideMemory(instance),
);

/** A tree that is too large to share gets a memory of its own, which is collected with its mesh. */
export function memoryFor(tree: Int32Array): WideMemory | undefined {
  if (tree.byteLength <= SHARED_BYTES) return sharedMemory();
  const instance = startKernels<Kernel>(RAYS_MODULE, "float32", RESERVED_BYTES + tree.byteLength);
  return instance && new WideMemory(instance);
}
