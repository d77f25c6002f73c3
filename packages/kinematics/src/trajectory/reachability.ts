// Time-optimal speeds along a path, after Pham and Pham, "A New Approach to Time-Optimal Path Parameterization Based on
// Reachability Analysis" (2018). A backward pass finds the greatest speed at each grid point from which the rest can be
// done, and a forward pass takes the greatest that it can reach. A line under joint limits alone needs no grid.
import { LimitError } from "@orthant/linalg-core";
import { Interval, UNBOUNDED } from "./interval.js";
import type { Loads } from "./loads.js";
import { Pieces } from "./pieces.js";
import { rateAlong, type Segment } from "./segments.js";

const MOST_INTERVALS = 2_000_000;
/** The grid has at least this many intervals on the whole path, and to a unit change of direction. */
const PER_PATH = 200;
const PER_BEND = 32;
/** Under loads, to a radian of the joints' summed turning, and on a line from or to rest. */
const PER_RADIAN = 20;
const PER_STOP = 8;
/** An interval beside a stop is halved this often toward it, as the ramp there may be far shorter. */
const RAMP_HALVINGS = 6;

export interface Problem {
  readonly operation: string;
  readonly segments: readonly Segment[];
  readonly velocities: number[];
  readonly accelerations: number[];
  readonly loads: Loads | undefined;
}

/** For each segment, the distances of its grid points; `undefined` for a line that is solved exactly. */
function gridsOf({ operation, segments, loads }: Problem, fineness: number): (number[] | undefined)[] {
  const total = segments.reduce((sum, { length }) => sum + length, 0);
  let intervals = 0;
  return segments.map(({ direction, bend, length, stops }, k) => {
    if (!bend && !loads) return undefined;
    const starts = k === 0 || segments[k - 1].stops;
    let turning = 0;
    direction.forEach((slope, i) => {
      if (loads?.turns[i]) turning += length * Math.max(Math.abs(slope), Math.abs(slope + (bend?.[i] ?? 0) * length));
    });
    const wanted = Math.max(
      starts || stops ? PER_STOP : 1,
      (PER_PATH * length) / total,
      bend ? PER_BEND * length * Math.hypot(...bend) : 0,
      PER_RADIAN * turning,
    );
    // An even number puts a grid point where a blend passes its corner.
    const count = 2 * Math.ceil((fineness * wanted) / 2);
    intervals += count;
    if (!(intervals <= MOST_INTERVALS)) {
      throw new LimitError(operation, `expected a path of at most ${MOST_INTERVALS} grid intervals; time it in parts`);
    }
    const grid = [0];
    for (let i = RAMP_HALVINGS; starts && i > 0; i--) grid.push(length / count / 2 ** i);
    for (let i = 1; i < count; i++) grid.push(length * (i / count));
    for (let i = 1; stops && i <= RAMP_HALVINGS; i++) grid.push(length - length / count / 2 ** i);
    grid.push(length);
    return grid;
  });
}

/** Speeds up, cruises and slows down along a line, between two squared speeds. */
function addTrapezoid(pieces: Pieces, problem: Problem, line: Segment, start: number, end: number): void {
  const acceleration = rateAlong(line.direction, problem.accelerations);
  const unlimited = Math.max((start + end) / 2 + acceleration * line.length, start, end);
  const peak = Math.min(rateAlong(line.direction, problem.velocities) ** 2, unlimited);
  const [first, top, last] = [start, peak, end].map(Math.sqrt);
  const rise = (peak - start) / (2 * acceleration);
  const fall = (peak - end) / (2 * acceleration);
  pieces.add(line, (2 * rise) / (top + first), 0, first, acceleration);
  if (peak < unlimited) pieces.add(line, (line.length - rise - fall) / top, rise, top, 0);
  pieces.add(line, (2 * fall) / (top + last), line.length - fall, top, -acceleration);
}

/**
 * The quickest motion, and when it meets the waypoint of each segment; `undefined` where the grid proves too coarse for
 * the loads.
 */
export function timeSegments(problem: Problem, fineness: number): { pieces: Pieces; times: number[] } | undefined {
  const { segments, velocities, accelerations, loads } = problem;
  const grids = gridsOf(problem, fineness);

  // Each interval leaves its bounds on the end's squared speed, and then their number, for the forward pass to pop.
  const bounds: number[] = [];
  const interval = new Interval();
  let most = UNBOUNDED;
  let count = 0;
  for (let k = segments.length - 1; k >= 0; k--) {
    const [segment, grid] = [segments[k], grids[k]];
    if (segment.stops) most = 0;
    count += grid ? grid.length - 1 : 3;
    if (grid === undefined) {
      const cruise = rateAlong(segment.direction, velocities) ** 2;
      const gain = 2 * rateAlong(segment.direction, accelerations) * segment.length;
      bounds.push(Math.min(most, cruise), 0, gain, 1, 2);
      most = Math.min(most + gain, cruise);
      continue;
    }
    for (let i = grid.length - 1; i > 0; i--) {
      interval.clear(most);
      interval.addJointLimits(segment, grid[i - 1], grid[i], velocities, accelerations);
      loads?.addTo(interval, segment, grid[i - 1], grid[i]);
      const before = bounds.length;
      interval.writeEndBounds(bounds);
      bounds.push((bounds.length - before) / 2);
      most = interval.greatestStart();
    }
  }

  let top = bounds.length;
  const greatestEnd = (start: number): number => {
    let end = Infinity;
    for (let left = bounds[--top]; left > 0; left--, top -= 2) {
      end = Math.min(end, bounds[top - 2] + bounds[top - 1] * start);
    }
    return end;
  };
  const pieces = new Pieces(velocities.length, count);
  const times: number[] = [];
  let start = 0;
  for (const [k, segment] of segments.entries()) {
    const grid = grids[k];
    if (grid === undefined) {
      const end = greatestEnd(start);
      addTrapezoid(pieces, problem, segment, start, end);
      start = end;
    }
    for (let i = 1; grid && i < grid.length; i++) {
      const end = greatestEnd(start);
      if (loads && !loads.holdOn(segment, grid[i - 1], grid[i], start, end)) return undefined;
      const length = grid[i] - grid[i - 1];
      const speed = Math.sqrt(start);
      pieces.add(segment, (2 * length) / (speed + Math.sqrt(end)), grid[i - 1], speed, (end - start) / (2 * length));
      if (segment.bend && grid[i] === segment.length / 2) times.push(pieces.time);
      start = end;
    }
    if (!segment.bend) times.push(pieces.time);
  }
  return { pieces, times };
}
