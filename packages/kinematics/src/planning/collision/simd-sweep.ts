// The SIMD kernel's memory. Engines allow few memories, so all scenes share one, and a scene is written to it again
// whenever another has been there since.
import { activeBackend, type KernelInstance, startKernels } from "@orthant/linalg-core/kernels";
import { SPHERES_MODULE } from "../../generated/spheres.generated.js";
import type { Layout, Sweeper } from "./layout.js";

/** Holds a robot of meshes among thousands of solids. */
const USUAL_BYTES = 2 ** 23;

interface Kernels extends Pick<Sweeper, "sweep"> {
  open(bodiesAt: number, routesAt: number, pairsAt: number, framesAt: number, doubtsAt: number, listsAt: number): void;
}

interface Memory extends KernelInstance<Kernels> {
  /** The sweeper whose layout it holds. A number, so that the memory keeps no scene alive. */
  tenant: number;
}

let usual: Memory | undefined;
/** A larger one lasts only as long as a scene uses it. */
let large: WeakRef<Memory> | undefined;
let tenants = 0;

function start(bytes: number): Memory | undefined {
  const instance = startKernels<Kernels>(SPHERES_MODULE, "float32", bytes);
  return instance && { ...instance, tenant: 0 };
}

function memoryFor(bytes: number): Memory | undefined {
  if (bytes <= USUAL_BYTES) {
    usual ??= start(USUAL_BYTES);
    return usual;
  }
  const kept = large?.deref();
  if (kept && kept.buffer.byteLength >= bytes) return kept;
  // With room to spare, as a cloud that is replaced in every frame is never quite the same size.
  const memory = start(1.25 * bytes);
  if (memory) large = new WeakRef(memory);
  return memory;
}

export class SimdSweeper implements Sweeper {
  readonly floats: Float32Array;
  readonly doubts: Float32Array;
  readonly sweep: Sweeper["sweep"];
  private readonly tenant = ++tenants;

  private constructor(
    private readonly layout: Layout,
    private readonly memory: Memory,
  ) {
    this.floats = new Float32Array(memory.buffer);
    this.doubts = this.floats.subarray(layout.doubtsAt);
    this.sweep = memory.kernels.sweep;
  }

  /** `undefined` where the work is for plain JavaScript. */
  static tryCreate(layout: Layout): SimdSweeper | undefined {
    const memory = activeBackend() === "js" ? undefined : memoryFor(4 * layout.size);
    return memory && new SimdSweeper(layout, memory);
  }

  /** Call it before each motion is written. */
  moveIn(): this {
    const { layout, memory } = this;
    if (memory.tenant === this.tenant) return this;
    layout.write(this.floats, new Int32Array(memory.buffer));
    const { bodiesAt, routesAt, pairsAt, framesAt, doubtsAt, listsAt } = layout;
    memory.kernels.open(bodiesAt, routesAt, pairsAt, framesAt, doubtsAt, listsAt);
    memory.tenant = this.tenant;
    return this;
  }
}
