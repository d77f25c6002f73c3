// Picks the best of many rough poses. Each round refines fewer of them on more points, and the last keeps all that the
// points cannot tell from the best.
import { Isometry3, Point3 } from "@orthant/geometry";
import { median } from "../cloud/median.js";
import { Icp, type IcpSettings, TUKEY_THRESHOLD } from "./icp.js";
import { type ScanProfile, thinned } from "./scan-profile.js";
import { distancesAt, type Target } from "./target.js";
import { isClearlyBetter, tryOtherSides } from "./thin-walls.js";

/** `cutoff` is the first one, and `cap` the least at which distances are capped, as fractions of the scan's diameter. */
const ROUNDS = [
  { entrants: 100, points: 80, iterations: 7, cutoff: 0.12, judges: 250, cap: 0.015 },
  { entrants: 30, points: 300, iterations: 12, cutoff: 0.05, judges: 1500, cap: 0.004 },
  { entrants: 8, points: 1500, iterations: 25, cutoff: 0.02, judges: 5000, cap: 0.002 },
];
const SCREENING = { judges: 60, cap: 0.08 };
/** Fewer starts than a round takes are given a longer and wider first try. */
const PATIENT = { points: 200, iterations: 15, cutoff: 0.25 };
const FINAL_JUDGES = 20_000;
/** Poses are one if they put the points within this fraction of the scan's diameter of each other. */
const SAME_POSE = 0.02;
const CAP_PER_NOISE = 4;
const CAP_PER_MEDIAN = 6;

export interface Winners {
  readonly pose: Isometry3;
  /** A fair first cutoff for going on from there. */
  readonly cutoff: number;
  readonly rivals: Isometry3[];
}

/** How far apart two poses put a few of the points, at most. */
function gapBetween({ points }: ScanProfile): (a: Isometry3, b: Isometry3) => number {
  const probes = Array.from({ length: Math.min(6, points.length / 3) }, (_, i) => Point3.fromArray(points, 3 * i));
  return (a, b) => Math.max(...probes.map((probe) => a.transformPoint(probe).distanceTo(b.transformPoint(probe))));
}

/** With distances capped, strays cost every pose the same, while a small feature that breaks a symmetry still tells. */
function ranked(target: Target, poses: readonly Isometry3[], judges: Float64Array, cap: number): Isometry3[] {
  const misfitOf = (pose: Isometry3): number =>
    distancesAt(target, judges, pose, cap).reduce((sum, distance) => sum + Math.min(distance, cap) ** 2, 0);
  return poses
    .map((pose) => ({ pose, misfit: misfitOf(pose) }))
    .sort((a, b) => a.misfit - b.misfit)
    .map(({ pose }) => pose);
}

export function holdContest(
  target: Target,
  cloud: Float64Array,
  scan: ScanProfile,
  starts: readonly Isometry3[],
  settings: IcpSettings,
  onProgress: (share: number) => void,
): Winners {
  const diameter = scan.diameter || target.extent;
  const noise = Math.hypot(scan.noise, target.isSampled ? target.profile().noise : 0);
  const first = (count: number): Float64Array => scan.points.subarray(0, 3 * count);
  const gap = gapBetween(scan);
  const distinct = (poses: readonly Isometry3[], count: number): Isometry3[] => {
    const kept: Isometry3[] = [];
    for (const pose of poses)
      if (kept.length < count && kept.every((other) => gap(pose, other) > SAME_POSE * diameter)) kept.push(pose);
    return kept;
  };
  const isFew = starts.length <= ROUNDS[0].entrants / 2;
  let poses = isFew ? starts : ranked(target, starts, first(SCREENING.judges), SCREENING.cap * diameter);
  const trial = { ...settings, maxDistance: Infinity, outlierThreshold: TUKEY_THRESHOLD, onIteration: undefined };
  let cap = 0;
  ROUNDS.forEach((plan, done) => {
    const round = isFew && done === 0 ? { ...plan, ...PATIENT } : plan;
    cap = Math.max(round.cap * diameter, CAP_PER_NOISE * noise);
    const own = { ...trial, maxIterations: round.iterations, tolerance: cap / 200, lastCutoff: 1.5 * cap };
    const refined = distinct(poses, round.entrants).map((pose, i, all) => {
      onProgress((done + i / all.length) / ROUNDS.length);
      const fit = new Icp(target, first(round.points), pose, own).run(round.cutoff * diameter);
      const isLast = done === ROUNDS.length - 1;
      return ((isLast && i < 3 && tryOtherSides(target, first(round.points), fit, own)) || fit).pose;
    });
    poses = ranked(target, refined, first(round.judges), cap);
  });

  const finalists = distinct(poses, Infinity);
  const judges = thinned(cloud, FINAL_JUDGES);
  // A part that is out of shape stands off by more than its noise, in every pose.
  const standoff = target.isSampled ? 0 : median(distancesAt(target, first(500), finalists[0], Infinity));
  cap = Math.max(cap, CAP_PER_MEDIAN * standoff);
  const distances = finalists.map((pose) => distancesAt(target, judges, pose, cap));
  const best = distances.reduce((lead, own, i) => (isClearlyBetter(own, distances[lead], cap) ? i : lead), 0);
  // Of equal poses, a scan that is already in place keeps its own.
  const [pose, ...rivals] = finalists
    .filter((_, i) => !isClearlyBetter(distances[best], distances[i], cap))
    .sort((a, b) => gap(a, Isometry3.identity()) - gap(b, Isometry3.identity()));
  return { pose, cutoff: 4 * cap, rivals };
}
