// Sweeps trees of spheres along a motion in joint space, four stretches of it at a time. Checking several
// configurations at once, coarse to fine, is from Thomason, Kingston and Kavraki, "Motions in Microseconds via
// Vectorized Sampling-Based Planning" (2024). Here a pair whose gap is more than it can move on a stretch is done with,
// and only the others go on to its quarters. src/planning/collision/plain-sweep.ts is the same in plain JavaScript, and
// layout.ts beside it describes the memory.
import { distanceToNode, distanceToSolid, TRIANGLE } from "./distances";
import { BODY_BYTES, FRAME_BYTES, placeBodies, placeGround, SHIFT, SPEED, TURN } from "./frames";

/** Byte offsets in a node. */
const NODE_BYTES: usize = 32;
const OUTER: usize = 12;
const INNER: usize = 16;
const FIRST_CHILD: usize = 20;
const CHILDREN: usize = 24;
const PART: usize = 28;

/** Byte offsets in a pair. */
const PAIR_BYTES: usize = 32;
const ROOT_B: usize = 4;
const FRAME_A: usize = 8;
const FRAME_B: usize = 12;
const ROUTE: usize = 16;
const MARGIN: usize = 20;
const SLACK: usize = 24;

const DOUBT_BYTES: usize = 20;
const BLOCKED = -1;
const ROUNDING: f32 = 2e-6;

let bodies: usize = 0;
let routes: usize = 0;
let pairs: usize = 0;
let pairCount: usize = 0;
let frames: usize = 0;
let lists: usize = 0;
let doubts: usize = 0;

/** Of the motion at hand. */
let levels: i32 = 0;
let slideSlack: f32 = 0;
let nextDoubt: usize = 0;

/** Of the four stretches at hand: the middle of the first, and half the width of each. */
let middle: f32 = 0;
let halfWidth: f32 = 0;

/** Of the pair at hand. */
let pair: u32 = 0;
let bodyA: usize = 0;
let frameA: usize = 0;
let frameB: usize = 0;
let margin: f32 = 0;
let slack: f32 = 0;
let travel: f32 = 0;
/** The lanes that go on to their quarters. */
let unproved: i32 = 0;
/** The lanes that have been handed to the exact queries, for the latest two parts. */
let doubted: i32 = 0;
let doubtedA: f32 = 0;
let doubtedB: f32 = 0;

/** Takes a newly written layout, by the words at which its tables begin. */
export function open(bodiesAt: u32, routesAt: u32, pairsAt: u32, framesAt: u32, doubtsAt: u32, listsAt: u32): void {
  bodies = 4 * bodiesAt;
  routes = 4 * routesAt;
  pairs = 4 * pairsAt;
  pairCount = (4 * framesAt - pairs) / PAIR_BYTES;
  frames = (4 * framesAt + 15) & ~15;
  doubts = 4 * doubtsAt;
  lists = 4 * listsAt;
  placeGround(frames);
  for (let i: u32 = 0; i < <u32>pairCount; i++) store<u32>(lists + 4 * i, (i << 4) | 1);
}

/** False where there is no room. */
function doubt(partA: f32, partB: f32, lanes: i32): bool {
  if (partA !== doubtedA || partB !== doubtedB) doubted = 0;
  doubtedA = partA;
  doubtedB = partB;
  for (let lane = 0; lane < 4; lane++) {
    if ((lanes & ~doubted & (1 << lane)) === 0) continue;
    if (nextDoubt === lists) return false;
    store<f32>(nextDoubt, <f32>pair);
    store<f32>(nextDoubt, partA, 4);
    store<f32>(nextDoubt, partB, 8);
    store<f32>(nextDoubt, middle + 2 * halfWidth * <f32>lane, 12);
    store<f32>(nextDoubt, levels > 0 ? 0 : halfWidth, 16);
    nextDoubt += DOUBT_BYTES;
  }
  doubted |= lanes;
  return true;
}

/** The lanes that are not surely above the limit, so that NaN is among them. */
// @inline
function within(distance: v128, limit: f32): i32 {
  return i32x4.bitmask(f32x4.gt(distance, f32x4.splat(limit))) ^ 15;
}

// @inline
function distanceOf(a: usize, b: usize): v128 {
  const kind = load<f32>(b, CHILDREN);
  return kind < 0 ? distanceToSolid(frameA, a, b, kind) : distanceToNode(frameA, a, frameB, b);
}

/** The distance between the centers above which two nodes are surely apart. */
// @inline
function contactOf(a: usize, b: usize): f32 {
  return load<f32>(a, OUTER) + load<f32>(b, OUTER) + margin + slack;
}

/** Against the ground, a sphere near its body's joint moves far less than the rest of its group. */
// @inline
function travelOf(a: usize): f32 {
  if (frameB !== frames) return travel;
  const x = load<f32>(a);
  const y = load<f32>(a, 4);
  const z = load<f32>(a, 8);
  return halfWidth * (load<f32>(bodyA, SHIFT) + load<f32>(bodyA, TURN) * sqrt<f32>(x * x + y * y + z * z));
}

/** Looks closer at two nodes that are near on some of the stretches. True ends the sweep. */
function settle(a: usize, b: usize, distance: v128, near: i32): bool {
  near &= within(distance, contactOf(a, b) + travelOf(a));
  if (near === 0) return false;
  const touching = near & within(distance, contactOf(a, b));
  const outerA = load<f32>(a, OUTER);
  const outerB = load<f32>(b, OUTER);
  const inner = load<f32>(a, INNER) + load<f32>(b, INNER);
  const hit = inner + margin - slack;
  const countA = <i32>load<f32>(a, CHILDREN);
  const kindB = load<f32>(b, CHILDREN);
  const countB = max(<i32>kindB, 0);
  const partA = load<f32>(a, PART);
  const partB = load<f32>(b, PART);
  if ((countA | countB) === 0) {
    if ((touching & i32x4.bitmask(f32x4.lt(distance, f32x4.splat(hit)))) !== 0) return true;
    if (levels > 0) {
      unproved |= near;
      return touching !== 0 && !doubt(partA, partB, touching);
    }
    // Shorter stretches are of no use once the spheres' own looseness is what stands in the way.
    if (!(travel > 0.5 * (outerA + outerB - inner) + slack)) return !doubt(partA, partB, near);
    unproved |= near;
    return false;
  }
  const undoubted = partA === doubtedA && partB === doubtedB ? ~doubted : 15;
  const canHit = hit > 0 || (kindB < 0 && kindB > TRIANGLE);
  const sought = canHit ? touching : levels > 0 ? touching & undoubted : 0;
  const opensA = countB === 0 || (countA > 0 && outerA > outerB);
  let child = opensA ? a : b;
  child += NODE_BYTES * <usize>load<f32>(child, FIRST_CHILD);
  for (let left = opensA ? countA : countB; left > 0; left--, child += NODE_BYTES) {
    const settled = partA === doubtedA && partB === doubtedB ? unproved | doubted : unproved;
    const lanes = sought | (near & ~settled);
    if (lanes === 0) break;
    const first = opensA ? child : a;
    const second = opensA ? b : child;
    const apart = distanceOf(first, second);
    const stillNear = lanes & within(apart, contactOf(first, second) + travel);
    if (stillNear !== 0 && settle(first, second, apart, stillNear)) return true;
  }
  return false;
}

/** The bodies after this frame's need not be placed for the listed pairs that have this bit. */
// @inline
function lastFrameIn(list: usize, end: usize, bit: u32): u32 {
  let last: u32 = 0;
  for (let at = list; at < end; at += 4) {
    const record = pairs + PAIR_BYTES * (load<u32>(at) >> 4);
    const frame = max(load<u32>(record, FRAME_A), load<u32>(record, FRAME_B));
    last = max(last, select<u32>(frame, 0, load<u32>(at) & bit));
  }
  return last;
}

/**
 * Checks the quarters of a stretch for the listed pairs that have this bit, and lists from `out` those that are left
 * unproved, each with its lanes. Gives the end of that list, or zero where the motion is blocked.
 */
function examine(list: usize, end: usize, bit: u32, start: f32, width: f32, level: i32, out: usize): usize {
  halfWidth = 0.125 * width;
  middle = start + halfWidth;
  const fractions = f32x4.add(f32x4.splat(middle), f32x4.mul(f32x4(0, 2, 4, 6), f32x4.splat(halfWidth)));
  placeBodies(bodies, level === 1 ? routes : bodies + BODY_BYTES * lastFrameIn(list, end, bit), frames, fractions);
  const isLast = level === levels;
  const share: f32 = isLast ? 0 : halfWidth;
  for (let at = list; at < end; at += 4) {
    const entry = load<u32>(at);
    if ((entry & bit) === 0) continue;
    pair = entry >> 4;
    const record = pairs + PAIR_BYTES * pair;
    const whole = load<f32>(4 * load<u32>(record, ROUTE));
    frameA = frames + FRAME_BYTES * load<u32>(record, FRAME_A);
    frameB = frames + FRAME_BYTES * load<u32>(record, FRAME_B);
    margin = load<f32>(record, MARGIN);
    slack = load<f32>(record, SLACK) + slideSlack + ROUNDING * whole;
    travel = share * whole;
    const a: usize = 4 * load<u32>(record);
    const b: usize = 4 * load<u32>(record, ROOT_B);
    const distance = distanceOf(a, b);
    const near = within(distance, contactOf(a, b) + travel);
    if (near === 0) continue;
    unproved = doubted = 0;
    bodyA = bodies + BODY_BYTES * (load<u32>(record, FRAME_A) - 1);
    if (settle(a, b, distance, near)) {
      // What blocked this motion is the likeliest to block the next.
      if (level === 1) {
        memory.copy(list + 4, list, at - list);
        store<u32>(list, entry);
      }
      return 0;
    }
    if (unproved === 0 || isLast) continue;
    store<u32>(out, (pair << 4) | unproved);
    out += 4;
  }
  return out;
}

// @inline
function lanesIn(list: usize, end: usize): u32 {
  let lanes: u32 = 0;
  for (let at = list; at < end; at += 4) lanes |= load<u32>(at);
  return lanes;
}

/** Examines all the unproved quarters before going deeper into any, since a wide search finds a collision sooner. */
function refine(list: usize, end: usize, start: f32, width: f32, level: i32, free: usize): bool {
  const lanes = lanesIn(list, end);
  const quarter: f32 = 0.25 * width;
  let out = free + 20;
  store<usize>(free, out);
  for (let lane = 0; lane < 4; lane++) {
    if (lanes & (1 << lane)) out = examine(list, end, 1 << lane, start + <f32>lane * quarter, quarter, level, out);
    if (out === 0) return false;
    store<usize>(free + 4 * lane, out, 4);
  }
  for (let lane = 0; lane < 4; lane++) {
    const from = load<usize>(free + 4 * lane);
    const to = load<usize>(free + 4 * lane, 4);
    if (from < to && !refine(from, to, start + <f32>lane * quarter, quarter, level + 1, out)) return false;
  }
  return true;
}

/** As `Sweeper.sweep` in src/planning/collision/layout.ts. */
export function sweep(sampledLevels: i32, slackOfSlides: f32): i32 {
  levels = sampledLevels;
  slideSlack = slackOfSlides;
  nextDoubt = doubts;
  for (let route = routes; route < pairs; ) {
    let sum: f32 = 0;
    let lever = route + 4;
    for (let body = bodies; body < routes; body += BODY_BYTES, lever += 4) {
      sum += load<f32>(lever) * load<f32>(body, SPEED);
    }
    store<f32>(route, sum);
    route = lever;
  }
  const first = lists + 4 * pairCount;
  const end = examine(lists, first, 1, 0, 1, 1, first);
  const isStopped = end === 0 || (end > first && !refine(first, end, 0, 1, 2, end));
  if (isStopped && nextDoubt < lists) return BLOCKED;
  return <i32>((nextDoubt - doubts) / DOUBT_BYTES);
}
