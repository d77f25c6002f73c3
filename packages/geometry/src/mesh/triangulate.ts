// Triangulates polygons with holes so that every one of their edges is an edge of a triangle. A sweep serves clean
// rings, and earcut those that touch or cross. It drops collinear and repeated corners, which would open cracks against
// the neighboring faces, so the cracks are filled with flat triangles. Edge flips then give flat triangles an area.
import { earcut } from "../inlined.js";
import { EdgeMap } from "./edge-map.js";
import { nextCorner, previousCorner } from "./measure.js";
import { sweepRings } from "./sweep.js";

/** A triangle is flat when its height is below this share of the polygon's largest coordinate. */
const FLAT_HEIGHT = 1e-13;
const MAX_FLIPS_PER_TRIANGLE = 32;

/** Twice the area of the ring of corners from `start` up to `end`: positive when it runs counter-clockwise. */
export function ringArea(xy: ArrayLike<number>, start: number, end: number): number {
  let sum = 0;
  for (let i = start + 1; i + 1 < end; i++) sum += turn(xy, start, i, i + 1);
  return sum;
}

function turn(xy: ArrayLike<number>, a: number, b: number, c: number): number {
  const x = xy[2 * a];
  const y = xy[2 * a + 1];
  return (xy[2 * b] - x) * (xy[2 * c + 1] - y) - (xy[2 * b + 1] - y) * (xy[2 * c] - x);
}

/**
 * Counter-clockwise triangles for any number of outlines that run counter-clockwise and holes that run clockwise, or
 * perhaps `undefined` where they touch or cross. Ring i holds the corners from `ringStarts[i]` up to `ringStarts[i + 1]`.
 */
export function tryTriangulate(xy: ArrayLike<number>, ringStarts: readonly number[]): number[] | undefined {
  const triangles = sweepRings(xy, ringStarts);
  if (triangles) flipFlatTriangles(triangles, xy);
  return triangles;
}

/** The same for one outline followed by its holes, whatever their flaws. */
export function triangulate(xy: ArrayLike<number>, ringStarts: readonly number[]): number[] {
  const swept = tryTriangulate(xy, ringStarts);
  if (swept) return swept;
  const triangles = earcut(xy, ringStarts.slice(1, -1));
  fillCracks(triangles, xy, ringStarts);
  flipFlatTriangles(triangles, xy);
  return triangles;
}

/** For each corner, the ends of the edges that the triangles' boundary lacks to be the rings. They form loops. */
function findCracks(triangles: readonly number[], ringStarts: readonly number[]): Map<number, number[]> {
  const cornerCount = ringStarts[ringStarts.length - 1];
  const missing = new Map<number, number>();
  const need = (from: number, to: number): void => {
    const key = Math.min(from, to) * cornerCount + Math.max(from, to);
    const balance = (missing.get(key) ?? 0) + Math.sign(to - from);
    if (balance === 0) missing.delete(key);
    else missing.set(key, balance);
  };
  for (let ring = 0; ring + 1 < ringStarts.length; ring++) {
    const end = ringStarts[ring + 1];
    for (let i = ringStarts[ring]; i < end; i++) need(i, i + 1 < end ? i + 1 : ringStarts[ring]);
  }
  for (let h = 0; h < triangles.length; h++) need(triangles[nextCorner(h)], triangles[h]);

  const exits = new Map<number, number[]>();
  for (const [key, balance] of missing) {
    const ends = [Math.floor(key / cornerCount), key % cornerCount];
    const [from, to] = balance > 0 ? ends : ends.reverse();
    if (!exits.has(from)) exits.set(from, []);
    for (let i = 0; i < Math.abs(balance); i++) exits.get(from)?.push(to);
  }
  return exits;
}

/** Adds a fan over each crack. Cracks meet at corners, so a walk keeps to its line, or its loop would enclose an area. */
function fillCracks(triangles: number[], xy: ArrayLike<number>, ringStarts: readonly number[]): void {
  const exits = findCracks(triangles, ringStarts);
  const takeExit = (start: number, corner: number, previous: number): number | undefined => {
    const ends = exits.get(corner) ?? [];
    const straying = (end: number): number =>
      Math.abs(turn(xy, previous, corner, end)) + Math.abs(turn(xy, start, corner, end));
    let best = 0;
    for (let i = 1; i < ends.length; i++) if (straying(ends[i]) < straying(ends[best])) best = i;
    return ends.splice(best, 1)[0];
  };
  const placeInPath = new Map<number, number>();
  for (const start of exits.keys()) {
    const path: number[] = [];
    for (let corner: number | undefined = start; corner !== undefined; ) {
      const loop = path.splice(placeInPath.get(corner) ?? path.length);
      for (const passed of loop) placeInPath.delete(passed);
      for (let i = 1; i + 1 < loop.length; i++) triangles.push(loop[0], loop[i], loop[i + 1]);
      placeInPath.set(corner, path.push(corner) - 1);
      corner = takeExit(start, corner, path.at(-2) ?? corner);
    }
    placeInPath.clear();
  }
}

/** Flips the longest edge of each flat triangle, working inward from the neighbors that have an area. */
function flipFlatTriangles(triangles: number[], xy: ArrayLike<number>): void {
  let flatHeight = 0;
  for (let i = 0; i < xy.length; i++) flatHeight = Math.max(flatHeight, FLAT_HEIGHT * Math.abs(xy[i]));
  /** The longest half-edge of a flat triangle, or −1 for any other. */
  const flatBase = (first: number): number => {
    let base = first;
    let longest = 0;
    for (let h = first; h < first + 3; h++) {
      const from = 2 * triangles[h];
      const to = 2 * triangles[nextCorner(h)];
      const length = Math.sqrt((xy[to] - xy[from]) ** 2 + (xy[to + 1] - xy[from + 1]) ** 2);
      if (length > longest) base = h;
      longest = Math.max(longest, length);
    }
    const doubleArea = turn(xy, triangles[first], triangles[first + 1], triangles[first + 2]);
    return Math.abs(doubleArea) <= flatHeight * longest ? base : -1;
  };
  const pending: number[] = [];
  for (let first = 0; first < triangles.length; first += 3) if (flatBase(first) >= 0) pending.push(first);
  if (pending.length === 0) return;

  const halfEdges = new EdgeMap(xy.length / 2, triangles.length);
  const register = (h: number): void => halfEdges.set(triangles[h], triangles[nextCorner(h)], h);
  for (let h = 0; h < triangles.length; h++) register(h);

  let flipsLeft = (MAX_FLIPS_PER_TRIANGLE * triangles.length) / 3;
  while (pending.length > 0 && flipsLeft > 0) {
    const base = flatBase(pending.pop() as number);
    if (base < 0) continue;
    const a = triangles[base];
    const b = triangles[nextCorner(base)];
    const c = triangles[previousCorner(base)];
    const twin = halfEdges.get(b, a);
    if (twin < 0 || triangles[twin] !== b || triangles[nextCorner(twin)] !== a) continue;
    const d = triangles[previousCorner(twin)];
    if (c === d || halfEdges.get(c, d) >= 0 || halfEdges.get(d, c) >= 0) continue;
    const twinBase = flatBase(twin - (twin % 3));
    const helps = twinBase < 0 ? turn(xy, a, d, c) > 0 && turn(xy, b, c, d) > 0 : twinBase === twin;
    if (!helps) continue;

    flipsLeft--;
    halfEdges.set(a, b, -1);
    halfEdges.set(b, a, -1);
    triangles[nextCorner(base)] = d;
    triangles[nextCorner(twin)] = c;
    const changed = [base, twin].flatMap((h) => [h, nextCorner(h), previousCorner(h)]);
    changed.forEach(register);
    for (const h of changed) {
      const neighbor = halfEdges.get(triangles[nextCorner(h)], triangles[h]);
      if (neighbor >= 0) pending.push(neighbor - (neighbor % 3));
    }
  }
}
