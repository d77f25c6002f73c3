// Answers for one state of a scene. Spheres settle what they can, and exact queries the rest.
import { activeBackend } from "@orthant/linalg-core/kernels";
import type { Joints } from "../../kinematics.js";
import type { KinematicTree } from "../../tree/tree.js";
import { type Curve, isStill } from "./curve.js";
import { areNested, type Doubt, distanceWithin, type Placement, placementAt, stayApart } from "./exact.js";
import { mayReach, slackOf } from "./groups.js";
import { BLOCKED, DOUBT_SIZE, Layout, MOST_DOUBTS, MOST_LEVELS, type Pair, type Sweeper } from "./layout.js";
import type { Part } from "./parts.js";
import { PlainSweeper } from "./plain-sweep.js";
import { SimdSweeper } from "./simd-sweep.js";

/** Two parts, and their distance. */
export interface Gap {
  readonly a: Part;
  readonly b: Part;
  readonly distance: number;
}

/** The joints of a motion must be within their limits, as the bounds on how far a part moves hold only there. */
export class Checker {
  private layout: Layout | undefined;
  private simd: SimdSweeper | false | undefined;
  private plain: PlainSweeper | undefined;
  private withSolidMesh: readonly Pair[] | undefined;
  /** The ends of a sampled motion. */
  private readonly ends: [number[], number[]] = [[], []];

  constructor(
    private readonly tree: KinematicTree,
    readonly pairs: readonly Pair[],
  ) {}

  isFree(joints: Joints): boolean {
    return this.sweep({ from: joints, to: joints, via: undefined }, 1) && !this.hasNesting(joints);
  }

  /** Whether no surfaces meet, all the way. A motion that starts free cannot get into a mesh otherwise. */
  staysFree(from: Joints, to: Joints, via?: Joints): boolean {
    return this.sweep({ from, to, via }, 0);
  }

  /** Whether no surfaces meet at evenly spread positions, at least so many, the last of which is `to`. */
  seemsFree(from: Joints, to: Joints, samples: number): boolean {
    let levels = 1;
    let count = 4;
    for (; count < samples && levels < MOST_LEVELS; count *= 4) levels++;
    const [first, last] = this.ends;
    for (let i = 0; i < from.length; i++) {
      const shift = (to[i] - from[i]) / (2 * count);
      first[i] = from[i] + shift;
      last[i] = to[i] + shift;
    }
    return this.sweep({ from: first, to: last, via: undefined }, levels);
  }

  /** For each variable, a bound on how fast it moves any part. */
  levers(): number[] {
    const { bodyCount, variables, multipliers } = this.tree;
    const levers = new Array<number>(Math.max(-1, ...variables) + 1).fill(0);
    for (const group of new Set(this.pairs.map(({ a }) => a))) {
      for (let body = 0; body < bodyCount; body++) {
        const lever = Math.abs(multipliers[body]) * group.levers[body];
        if (lever > levers[variables[body]] && lever < Infinity) levers[variables[body]] = lever;
      }
    }
    return levers;
  }

  hasNesting(joints: Joints): boolean {
    const hasSolidMesh = ({ form }: Part): boolean => form.isSolidMesh;
    this.withSolidMesh ??= this.pairs.filter(({ a, b }) => a.parts.some(hasSolidMesh) || b.parts.some(hasSolidMesh));
    if (this.withSolidMesh.length === 0) return false;
    const place = placementAt(this.tree, joints);
    return this.withSolidMesh.some(({ a, b }) =>
      a.parts.some((one) => b.parts.some((two) => areNested(one, two, place))),
    );
  }

  /** Each two parts that are within their margin, at any joints. */
  contacts(joints: Joints): Gap[] {
    const place = placementAt(this.tree, joints);
    const found: Gap[] = [];
    for (const pair of this.pairs) {
      for (const a of pair.a.parts) {
        for (const b of pair.b.parts) {
          const distance = solidDistance(a, b, place, pair.margin);
          if (distance <= pair.margin) found.push({ a, b, distance });
        }
      }
    }
    return found;
  }

  /** The closest two parts among some of the pairs, at any joints. */
  closest(joints: Joints, counts: (a: Part, b: Part) => boolean): Gap | undefined {
    const place = placementAt(this.tree, joints);
    let best: Gap | undefined;
    for (const pair of this.pairs) {
      for (const a of pair.a.parts) {
        for (const b of pair.b.parts) {
          const least = best?.distance ?? Infinity;
          const distance = counts(a, b) ? solidDistance(a, b, place, least) : Infinity;
          if (distance < least) best = { a, b, distance };
        }
      }
    }
    return best;
  }

  private sweeper(layout: Layout): Sweeper {
    if (activeBackend() !== "js") {
      this.simd ??= SimdSweeper.tryCreate(layout) ?? false;
      if (this.simd) return this.simd.moveIn();
    }
    this.plain ??= new PlainSweeper(layout);
    return this.plain;
  }

  private sweep(curve: Curve, levels: number): boolean {
    const { tree } = this;
    this.layout ??= new Layout(
      tree,
      this.pairs.filter(({ a, b, margin }) => mayReach(a, b, margin)),
    );
    const sweeper = this.sweeper(this.layout);
    const slid = this.layout.writeMotion(curve, sweeper.floats);
    const count = sweeper.sweep(levels, slackOf(slid, tree.bodyCount));
    if (count === BLOCKED) return false;
    if (count === 0) return true;
    // A position can always be settled. A motion with so many doubts only scrapes past, and counts as blocked.
    if (count === MOST_DOUBTS) return isStill(curve) && this.contacts(curve.from).length === 0;
    return stayApart(tree, readDoubts(this.layout.pairs, sweeper.doubts, count, isStill(curve)), curve);
  }
}

function solidDistance(a: Part, b: Part, place: Placement, farthest: number): number {
  return areNested(a, b, place) ? 0 : distanceWithin(a, b, place, farthest);
}

/** The doubts of a sweep, with those of the same two parts joined where they meet. */
function readDoubts(pairs: readonly Pair[], numbers: ArrayLike<number>, count: number, isPoint: boolean): Doubt[] {
  const startOf = (at: number): number => (isPoint ? 0 : numbers[at + 3] - numbers[at + 4]);
  const order = Array.from({ length: count }, (_, i) => DOUBT_SIZE * i).sort(
    (i, k) =>
      numbers[i] - numbers[k] ||
      numbers[i + 1] - numbers[k + 1] ||
      numbers[i + 2] - numbers[k + 2] ||
      startOf(i) - startOf(k),
  );
  const doubts: Doubt[] = [];
  for (const at of order) {
    const pair = pairs[numbers[at]];
    const [a, b] = [pair.a.parts[numbers[at + 1]], pair.b.parts[numbers[at + 2]]];
    const start = startOf(at);
    const end = start + 2 * numbers[at + 4];
    const last = doubts.at(-1);
    if (last?.a !== a || last.b !== b || start > last.end) doubts.push({ a, b, margin: pair.margin, start, end });
    else if (end > last.end) doubts[doubts.length - 1] = { ...last, end };
  }
  return doubts;
}
