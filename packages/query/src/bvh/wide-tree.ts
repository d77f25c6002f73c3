// A quicker way for rays through a tree: a four-wide copy in float32, walked by WebAssembly SIMD. It only proposes
// leaves, and passes over none that the ray meets, so it changes no result.
import { activeBackend } from "@orthant/linalg-core/kernels";
import { NODE_WORDS, type Tree } from "./tree.js";
import { memoryFor, sharedMemory, type WideMemory } from "./wide-memory.js";
import { UnitCube, widen } from "./widen.js";

/** Smaller trees are walked in less time than the calls into WebAssembly take. */
const FEWEST_NODES = 16;
/** The copy is made once it would have saved about what it costs: after this many rays, and one for so many nodes. */
const FEWEST_RAYS = 64;
const NODES_PER_RAY = 16;
/** From farther away, in sides of the unit cube, moving the origin could round by more than the boxes' margin. */
const FARTHEST = 2 ** 20;

/** The kernel's ray is its origin, the reciprocal of its direction, and these two distances along it. */
const START = 6;
const LIMIT = 7;

export interface RayStretch {
  /** The origin, then the unit direction. */
  readonly ray: Float64Array;
  /** The distances between which leaves are wanted. `t` may shrink during a walk. */
  readonly start: number;
  readonly t: number;
}

export class WideTree {
  private readonly cube: UnitCube;
  private memory: WideMemory | undefined = undefined;
  private generation = 0;
  private address = 0;
  /** The rays since the copy was last made. */
  private waited = 0;
  private isDeclined: boolean;
  /** A distance along the ray at hand is `distance × rate + shift` to the kernel. */
  private readonly rate: number;
  private shift = 0.5;

  constructor(private readonly tree: Tree) {
    this.cube = new UnitCube(tree.nodes);
    this.rate = tree.grid[3] * this.cube.perCell;
    this.isDeclined = tree.nodes.length < FEWEST_NODES * NODE_WORDS;
  }

  /** Starts a walk, and gives its first leaf, or 0 if there is none. Gives −1 where the binary tree must serve. */
  firstLeaf({ ray, start, t }: RayStretch): number {
    if (activeBackend() === "js") return -1;
    const memory = this.memory?.generation === this.generation ? this.memory : this.copyWhenDue();
    if (memory === undefined) return -1;
    const { cube, rate } = this;
    const { grid } = this.tree;
    const x = ((ray[0] - grid[0]) * grid[3] - cube.x) * cube.perCell;
    const y = ((ray[1] - grid[1]) * grid[3] - cube.y) * cube.perCell;
    const z = ((ray[2] - grid[2]) * grid[3] - cube.z) * cube.perCell;
    // The origin moves along the ray to where it is nearest to the cube's center, and float32 is fine enough.
    const shift = x * ray[3] + y * ray[4] + z * ray[5];
    if (!(Math.abs(shift) < FARTHEST)) return -1;
    const nearX = x - shift * ray[3];
    const nearY = y - shift * ray[4];
    const nearZ = z - shift * ray[5];
    if (nearX * nearX + nearY * nearY + nearZ * nearZ > 1) return 0;
    const input = memory.ray;
    input[0] = nearX;
    input[1] = nearY;
    input[2] = nearZ;
    // A slab is 0 × ∞ only for a ray along the outside of a box's margin, where either answer is right.
    for (let k = 3; k < 6; k++) input[k] = 1 / ray[k];
    input[START] = start * rate + shift;
    input[LIMIT] = t * rate + shift;
    this.shift = shift;
    return memory.firstLeaf(this.address);
  }

  /** The next leaf, or 0. No other walk may have begun meanwhile. */
  nextLeaf({ t }: RayStretch): number {
    const memory = this.memory as WideMemory;
    memory.ray[LIMIT] = t * this.rate + this.shift;
    return memory.nextLeaf();
  }

  private copyWhenDue(): WideMemory | undefined {
    const { nodes } = this.tree;
    if (this.isDeclined || ++this.waited < FEWEST_RAYS + nodes.length / NODE_WORDS / NODES_PER_RAY) return undefined;
    this.waited = 0;
    const words = sharedMemory() && widen(nodes, this.cube);
    this.memory = words && memoryFor(words);
    this.isDeclined = this.memory === undefined;
    if (words && this.memory) {
      this.address = this.memory.store(words);
      this.generation = this.memory.generation;
    }
    return this.memory;
  }
}
