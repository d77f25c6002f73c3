// The shape of a path in joint space: straight lines, and a parabola in place of each blended corner.

/** Waypoints closer than this are one, and directions closer than this make no corner. */
const SAME = 1e-9;
/** A blend that collides is halved this often before the corner is left sharp. */
const MOST_HALVINGS = 6;

/** The joints at a distance s from 0 to `length` are `start + direction × s + bend × s² / 2`. */
export interface Segment {
  readonly start: readonly number[];
  readonly direction: readonly number[];
  readonly bend?: readonly number[];
  readonly length: number;
  /** Whether it ends at a sharp corner or at the path's end. */
  readonly stops: boolean;
  /** The waypoint that a blend passes halfway, or that a line heads for. */
  readonly waypoint: number;
  /** Whether it passes or ends at that waypoint. */
  readonly meets: boolean;
}

/** Whether the parabola from one position to another, with its tangents meeting at `via`, may be taken. */
export type BlendCheck = (from: number[], via: readonly number[], to: number[]) => boolean;

export function distanceBetween(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2;
  return Math.sqrt(sum);
}

function shifted(joints: readonly number[], direction: readonly number[], distance: number): number[] {
  return joints.map((value, i) => value + distance * direction[i]);
}

/** The indices of the waypoints, without those that repeat the one before. */
function distinctWaypoints(path: readonly number[][]): number[] {
  const kept = [0];
  for (let i = 1; i < path.length; i++) {
    if (distanceBetween(path[i], path[kept[kept.length - 1]]) > SAME) kept.push(i);
  }
  return kept;
}

/** A blend passes within `blend` of its corner, and takes at most half of each line beside it. */
export function segmentsOf(path: readonly number[][], blend: number, isAllowed?: BlendCheck): Segment[] {
  const kept = distinctWaypoints(path);
  const legs = kept.slice(1).map((waypoint, k) => {
    const [from, to] = [path[kept[k]], path[waypoint]];
    const length = distanceBetween(from, to);
    return { from, to, waypoint, length, direction: to.map((value, i) => (value - from[i]) / length) };
  });
  const segments: Segment[] = [];
  let cutBefore = 0;
  legs.forEach(({ from, to, waypoint, length, direction }, k) => {
    const next = legs[k + 1];
    const turn = next ? distanceBetween(direction, next.direction) : Infinity;
    let cut = next && turn > SAME ? Math.min((4 * blend) / turn, length / 2, next.length / 2) : 0;
    for (let halvings = 0; cut > 0 && isAllowed; halvings++) {
      if (isAllowed(shifted(to, direction, -cut), to, shifted(to, next.direction, cut))) break;
      cut = halvings < MOST_HALVINGS ? cut / 2 : 0;
    }
    if (cut < SAME / 2) cut = 0;
    const left = length - cutBefore - cut;
    if (left > 0) {
      const start = shifted(from, direction, cutBefore);
      segments.push({ start, direction, length: left, stops: cut === 0 && turn > SAME, waypoint, meets: cut === 0 });
    }
    if (cut > 0) {
      const bend = direction.map((slope, i) => (next.direction[i] - slope) / (2 * cut));
      const start = shifted(to, direction, -cut);
      segments.push({ start, direction, bend, length: 2 * cut, stops: false, waypoint, meets: true });
    }
    cutBefore = cut;
  });
  return segments;
}

/** The greatest rate along a direction at which no joint's rate passes its limit. */
export function rateAlong(direction: readonly number[], limits: readonly number[]): number {
  let rate = Infinity;
  for (let i = 0; i < direction.length; i++) rate = Math.min(rate, limits[i] / Math.abs(direction[i]));
  return rate;
}
