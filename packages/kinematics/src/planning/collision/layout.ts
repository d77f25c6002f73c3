// A scene as the sweeps read it: one block of 32-bit words, with these tables in this order.
//   groups  the nodes of each tree (sphere-tree.ts) and each solid (solids.ts)
//   bodies  a 3×4 origin, the parent's frame, whether it slides, and its joint in the motion at hand: the value
//           at the fraction t is start + t × (slope + t × bend). Then come the greatest speeds of the joint,
//           of the body's origin, and of its turning
//   routes  how far a pair can move against each other in that motion, then each body's lever on it
//   pairs   where its two groups begin, their frames, where its route begins, its margin and its slack
// Frame 0 is the ground's, and frame i + 1 is that of body i. The kernel's frames, doubts and lists of pairs follow.
import { LimitError } from "@orthant/linalg-core";
import { POSE_SIZE, toIsometry } from "../../shared/poses.js";
import { GROUND, type KinematicTree } from "../../tree/tree.js";
import { bendOf, type Curve, slopeOf, speedOf } from "./curve.js";
import { type Group, leverBetween, numbersOf, ROUNDING } from "./groups.js";
import { matrixOf } from "./solids.js";

export const BODY_SIZE = 20;
export const PARENT = 12;
export const SLIDES = 13;
export const START = 14;
export const SLOPE = 15;
export const BEND = 16;
export const SPEED = 17;
export const SHIFT = 18;
export const TURN = 19;

export const PAIR_SIZE = 8;
export const ROOT_B = 1;
export const FRAME_A = 2;
export const FRAME_B = 3;
export const ROUTE = 4;
export const MARGIN = 5;
export const SLACK = 6;

/** The index of a pair, those of two parts in its groups, and the middle and half the width of a stretch. */
export const DOUBT_SIZE = 5;
/** A sweep that has this many doubts has stopped short. */
export const MOST_DOUBTS = 65_536;
export const BLOCKED = -1;
/** After so many quarterings, a stretch is shorter than the slack that rounding needs. */
export const MOST_LEVELS = 10;

/** A node counts its children's place in a float32. */
const MOST_WORDS = 2 ** 27;
const FRAME_WORDS = 48;

/** Two groups that must stay more than `margin` apart. The first one moves. */
export interface Pair {
  readonly a: Group;
  readonly b: Group;
  readonly margin: number;
}

/** One back end, with a layout written to its memory. */
export interface Sweeper {
  readonly floats: Float32Array;
  /** Where the sweep leaves its doubts. */
  readonly doubts: ArrayLike<number>;
  /**
   * Sweeps the motion that stands in the bodies, and gives `BLOCKED` or the number of doubts. With `levels` of zero,
   * whatever is in no doubt is proved free. Otherwise only the middles of the quarters are checked, and of their
   * quarters, to that many levels, and the doubts have no width.
   */
  sweep(levels: number, slideSlack: number): number;
}

export class Layout {
  readonly bodiesAt: number;
  readonly routesAt: number;
  readonly pairsAt: number;
  readonly framesAt: number;
  readonly doubtsAt: number;
  readonly listsAt: number;
  readonly size: number;
  private readonly places = new Map<Group, number>();
  /** A pair that has each route, and the route of each pair. A group has one route against all of the ground. */
  private readonly routes: Pair[] = [];
  private readonly routeOf: number[];

  constructor(
    readonly tree: KinematicTree,
    readonly pairs: readonly Pair[],
  ) {
    const groundRoutes = new Map<Group, number>();
    let end = 0;
    const place = (group: Group): void => {
      if (this.places.has(group)) return;
      this.places.set(group, end);
      end += numbersOf(group).length;
    };
    this.routeOf = pairs.map((pair) => {
      place(pair.a);
      place(pair.b);
      const isOnGround = pair.b.body === GROUND;
      const route = (isOnGround ? groundRoutes.get(pair.a) : undefined) ?? this.routes.push(pair) - 1;
      if (isOnGround) groundRoutes.set(pair.a, route);
      return route;
    });
    if (end > MOST_WORDS) throw new LimitError("CollisionScene", "expected at most 16 million spheres, got more");
    this.bodiesAt = end;
    this.routesAt = this.bodiesAt + BODY_SIZE * tree.bodyCount;
    this.pairsAt = this.routesAt + (1 + tree.bodyCount) * this.routes.length;
    this.framesAt = this.pairsAt + PAIR_SIZE * pairs.length;
    // The frames are aligned to four words.
    this.doubtsAt = this.framesAt + FRAME_WORDS * (1 + tree.bodyCount) + 4;
    this.listsAt = this.doubtsAt + DOUBT_SIZE * MOST_DOUBTS;
    this.size = this.listsAt + (4 * MOST_LEVELS + 2) * (pairs.length + 2);
  }

  /** Writes the tables, which end at `framesAt`, through two views of one buffer. */
  write(floats: Float32Array, words: Int32Array): void {
    const { tree, places } = this;
    const { bodyCount } = tree;
    for (const [group, at] of places) floats.set(numbersOf(group), at);
    for (let body = 0, at = this.bodiesAt; body < bodyCount; body++, at += BODY_SIZE) {
      floats.set(matrixOf(toIsometry(tree.origins, POSE_SIZE * body)), at);
      words[at + PARENT] = tree.parents[body] + 1;
      words[at + SLIDES] = tree.slides[body];
    }
    this.routes.forEach(({ a, b }, route) => {
      const at = this.routesAt + (1 + bodyCount) * route + 1;
      for (let body = 0; body < bodyCount; body++) floats[at + body] = leverBetween(tree, a, b, body);
    });
    this.pairs.forEach(({ a, b, margin }, pair) => {
      const at = this.pairsAt + PAIR_SIZE * pair;
      words[at] = places.get(a) as number;
      words[at + ROOT_B] = places.get(b) as number;
      words[at + FRAME_A] = a.body + 1;
      words[at + FRAME_B] = b.body + 1;
      words[at + ROUTE] = this.routesAt + (1 + bodyCount) * this.routeOf[pair];
      floats[at + MARGIN] = margin;
      floats[at + SLACK] = a.slack + b.slack + ROUNDING * margin;
    });
  }

  /** Writes a motion to the bodies, and gives how far all the slides together get from zero. */
  writeMotion(curve: Curve, floats: Float32Array): number {
    const { bodyCount, parents, origins, variables, multipliers, offsets, slides } = this.tree;
    let slid = 0;
    for (let body = 0, at = this.bodiesAt; body < bodyCount; body++, at += BODY_SIZE) {
      const variable = variables[body];
      const start = multipliers[body] * curve.from[variable] + offsets[body];
      const speed = Math.abs(multipliers[body]) * speedOf(curve, variable);
      const isSlide = slides[body] === 1;
      // Whole turns are taken off before float32 can lose the rest.
      floats[at + START] = isSlide || Math.abs(start) <= Math.PI ? start : Math.atan2(Math.sin(start), Math.cos(start));
      floats[at + SLOPE] = multipliers[body] * slopeOf(curve, variable);
      floats[at + BEND] = multipliers[body] * bendOf(curve, variable);
      floats[at + SPEED] = speed;
      const farthest = isSlide ? Math.abs(start) + speed : 0;
      slid += farthest;

      let shift = isSlide ? speed : 0;
      let turn = isSlide ? 0 : speed;
      if (parents[body] !== GROUND) {
        const parent = this.bodiesAt + BODY_SIZE * parents[body];
        const own = POSE_SIZE * body;
        const offset = Math.sqrt(origins[own] ** 2 + origins[own + 1] ** 2 + origins[own + 2] ** 2);
        shift += floats[parent + SHIFT] + floats[parent + TURN] * (offset + farthest);
        turn += floats[parent + TURN];
      }
      floats[at + SHIFT] = shift;
      floats[at + TURN] = turn;
    }
    return slid;
  }
}
