// Point-to-plane iterative closest points (Chen and Medioni, "Object modelling by registration of multiple range
// images", 1992), as damped Gauss–Newton on Tukey's biweight of the distances.
//
// The cutoff of the biweight follows the median distance, but may fall only once the pose has settled at its scale.
// Otherwise, on a part that is mostly flat, the flat would fit first, and the few points that fix the sideways position
// would be cast out.
//
// Finding the closest points is most of the cost. While the points have moved by only a fraction of their noise since
// that was done, the tangent planes found then stand in for the surface.
import { eigh } from "@orthant/decomp";
import { Isometry3, Point3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { Matrix } from "@orthant/linalg-core";
import { selectInPlace } from "../cloud/median.js";
import type { Target } from "./target.js";

/** Keeps 95% of the efficiency of least squares on normal noise. */
export const TUKEY_THRESHOLD = 4.685;
/** The standard deviation of normal noise, over the median of its magnitude. */
const DEVIATION_PER_MEDIAN = 1.4826;
/** Fractions of the target's extent. */
const FIRST_CUTOFF = 0.25;
const LEAST_CUTOFF = 1e-9;
const CUTOFF_SHRINK = 0.25;
/** The pose has settled at a cutoff when a step is below this fraction of it. */
const SETTLED = 0.05;
/** A motion whose curvature is below this fraction of the greatest is not held by the points. */
const FREE = 1e-11;
const MAX_HALVINGS = 8;
const REACH_PER_CUTOFF = 2;
const DRIFT_PER_MEDIAN = 0.3;
/** A slide by less than this share of the median distance hardly changes it. */
const STALE_MEDIAN = 0.1;
/** So few points are matched with a mesh after every step. */
const MOST_ALWAYS_MATCHED = 8000;

export interface IcpSettings {
  readonly maxIterations: number;
  /** A length. */
  readonly tolerance: number;
  readonly maxDistance: number;
  readonly outlierThreshold: number;
  /** The cutoff to end at, in place of one that follows the median. */
  readonly lastCutoff?: number;
  readonly onIteration?: () => void;
}

export class Icp {
  /** Points farther than this from the surface have no weight. */
  cutoff = Infinity;
  converged = false;
  iterations = 0;
  freeMotions = 6;
  /** Of each point from the surface, at `pose`. Those well beyond the cutoff may be Infinity. */
  readonly distances: Float64Array;
  private readonly moved: Float64Array;
  /** The unit direction from the surface to each point. */
  private readonly normals: Float64Array;
  /** Room for a number a point: the median's work, or its level along its normal. */
  private readonly scratch: Float64Array;
  private readonly extent: number;
  /** How far the latest match looked, and how far the points have moved since. */
  private reach = 0;
  private drift = 0;
  private median = 0;
  /** The drift allowed, in medians. */
  private slack: number;

  constructor(
    private readonly target: Target,
    private readonly points: Float64Array,
    public pose: Isometry3,
    private readonly settings: IcpSettings,
  ) {
    this.distances = new Float64Array(points.length / 3);
    this.scratch = new Float64Array(points.length / 3);
    this.moved = new Float64Array(points.length);
    this.normals = new Float64Array(points.length);
    this.extent = target.extent;
    this.slack = target.isSampled || this.distances.length > MOST_ALWAYS_MATCHED ? DRIFT_PER_MEDIAN : 0;
  }

  run(firstCutoff = FIRST_CUTOFF * this.extent): this {
    const { maxIterations, tolerance, maxDistance, outlierThreshold, lastCutoff = 0, onIteration } = this.settings;
    let ceiling = firstCutoff;
    this.cutoff = Math.min(outlierThreshold === Infinity ? Infinity : Math.max(ceiling, lastCutoff), maxDistance);
    this.match();
    let wanted = lastCutoff;
    for (let isStale = lastCutoff === 0; !this.converged && this.iterations < maxIterations; ) {
      if (isStale) wanted = this.wantedCutoff();
      if (Math.min(wanted, maxDistance) > this.reach) {
        this.cutoff = Infinity;
        this.match();
        wanted = this.wantedCutoff();
      }
      const isFinal = wanted >= Math.min(ceiling, maxDistance);
      this.cutoff = Math.min(Math.max(wanted, ceiling), maxDistance);
      const step = this.improve();
      if (step === undefined) break;
      this.iterations++;
      this.converged = isFinal && step <= tolerance;
      if (step <= SETTLED * this.cutoff) ceiling = Math.min(ceiling, this.cutoff) * CUTOFF_SHRINK;
      isStale = lastCutoff === 0 && (this.drift === 0 || step > STALE_MEDIAN * this.median);
      onIteration?.();
    }
    return this;
  }

  private match(): void {
    const { maxDistance } = this.settings;
    // The median is of all points within `maxDistance`, so where there is one, none of those may be lost.
    this.reach = REACH_PER_CUTOFF * (maxDistance < Infinity ? maxDistance : this.cutoff);
    this.drift = 0;
    this.pose.transformPoints(this.points, this.moved);
    this.target.match(this.moved, this.reach, this.distances, this.normals);
  }

  /** Moves the points, and measures them from the planes that they were last matched with. */
  private slide(): void {
    const { moved, normals, distances, scratch } = this;
    const [x, y, z] = moved;
    for (let i = 0, at = 0; i < distances.length; i++, at += 3) {
      scratch[i] =
        normals[at] * (moved[at] - x) + normals[at + 1] * (moved[at + 1] - y) + normals[at + 2] * (moved[at + 2] - z);
    }
    this.pose.transformPoints(this.points, moved);
    for (let i = 0, at = 0; i < distances.length; i++, at += 3) {
      const level =
        normals[at] * (moved[at] - x) + normals[at + 1] * (moved[at + 1] - y) + normals[at + 2] * (moved[at + 2] - z);
      const distance = distances[i] + (level - scratch[i]);
      distances[i] = Math.abs(distance);
      if (distance < 0) for (let k = 3 * i; k < 3 * i + 3; k++) normals[k] = -normals[k];
    }
  }

  private moveTo(pose: Isometry3, travel: number): void {
    this.pose = pose;
    this.drift += travel;
    if (this.slack > 0 && this.drift <= this.slack * (this.median + this.settings.tolerance)) this.slide();
    else this.match();
  }

  private wantedCutoff(): number {
    const { distances, scratch } = this;
    const { maxDistance, outlierThreshold } = this.settings;
    let count = 0;
    for (let i = 0; i < distances.length; i++) if (distances[i] <= maxDistance) scratch[count++] = distances[i];
    this.median = count > 0 ? selectInPlace(scratch.subarray(0, count), count >> 1) : 0;
    if (outlierThreshold === Infinity) return Infinity;
    const floor = LEAST_CUTOFF * this.extent + 16 * this.target.tolerance;
    return Math.max(outlierThreshold * DEVIATION_PER_MEDIAN * this.median, floor);
  }

  /** Without outlier rejection, every point within the cutoff has the same weight. */
  private get perCutoff(): number {
    return this.settings.outlierThreshold === Infinity ? 0 : 1 / this.cutoff;
  }

  private loss(): number {
    const { distances, cutoff, perCutoff } = this;
    let sum = 0;
    for (let i = 0; i < distances.length; i++) {
      const distance = Math.min(distances[i], cutoff);
      const u = (distance * perCutoff) ** 2;
      sum += distance * distance * (1 - u + (u * u) / 3);
    }
    return sum;
  }

  /** Takes one step, and tells how far it meant to move the points. Without inliers there is none. */
  private improve(): number | undefined {
    const step = this.solve();
    if (!step) return undefined;
    const { center, turn, shift, length } = step;
    const start = this.pose;
    const before = this.loss();
    for (let halvings = 0, share = 1; ; halvings++, share /= 2) {
      const rotation = Isometry3.fromRotation(UnitQuaternion.fromScaledAxis(turn.scale(share)), center);
      this.moveTo(rotation.appendTranslation(shift.scale(share)).compose(start), share * length);
      // Steps this small change the loss by less than its rounding.
      const isTiny = share * length <= Math.max(this.settings.tolerance, 1e-5 * Math.min(this.cutoff, this.extent));
      if (isTiny || halvings === MAX_HALVINGS || this.loss() <= before) return length;
      // Matches with a cloud can go round in circles, which ends once they are kept for longer.
      if (this.target.isSampled && halvings === 0) this.slack *= 2;
    }
  }

  /** The centroid of some inliers and their root mean square distance from it, which make turns and shifts comparable. */
  private measureInliers(): { center: Point3; radius: number } | undefined {
    const { distances, moved, cutoff } = this;
    const first = distances.findIndex((distance) => distance <= cutoff);
    if (first < 0) return undefined;
    const sums = new Float64Array(3);
    let squares = 0;
    let count = 0;
    const stride = Math.ceil(distances.length / MOST_ALWAYS_MATCHED);
    for (let i = first; i < distances.length; i += stride) {
      if (distances[i] > cutoff) continue;
      count++;
      for (let k = 0; k < 3; k++) {
        const offset = moved[3 * i + k] - moved[3 * first + k];
        sums[k] += offset;
        squares += offset * offset;
      }
    }
    const mean = Vector3.fromArray(sums).scale(1 / count);
    const radius = Math.sqrt(Math.max(squares / count - mean.dot(mean), 0)) || this.extent;
    return { center: Point3.fromArray(moved, 3 * first).add(mean), radius };
  }

  /** The Gauss–Newton step of least length, so that motions which the points do not hold stay as they are. */
  private solve(): { center: Point3; turn: Vector3; shift: Vector3; length: number } | undefined {
    const inliers = this.measureInliers();
    if (!inliers) return undefined;
    const { center, radius } = inliers;
    const { curvature, slope } = this.accumulate(center, radius);
    const { values, vectors } = eigh(Matrix.fromArray(curvature, 6, 6));
    const step = new Float64Array(6);
    this.freeMotions = 0;
    for (let j = 0; j < 6; j++) {
      if (values.get(j) <= FREE * values.get(5)) {
        this.freeMotions++;
        continue;
      }
      const along = slope.reduce((sum, value, i) => sum + value * vectors.get(i, j), 0) / values.get(j);
      for (let i = 0; i < 6; i++) step[i] -= along * vectors.get(i, j);
    }
    const turn = Vector3.fromArray(step).scale(1 / radius);
    return { center, turn, shift: Vector3.fromArray(step, 3), length: Math.hypot(...step) };
  }

  private accumulate(center: Point3, radius: number): { curvature: Float64Array; slope: Float64Array } {
    const { distances, moved, normals, cutoff, perCutoff } = this;
    const { x: centerX, y: centerY, z: centerZ } = center;
    const perRadius = 1 / radius;
    const curvature = new Float64Array(36);
    const slope = new Float64Array(6);
    const row = new Float64Array(6);
    for (let i = 0; i < distances.length; i++) {
      if (distances[i] > cutoff) continue;
      const weight = (1 - (distances[i] * perCutoff) ** 2) ** 2;
      const x = (moved[3 * i] - centerX) * perRadius;
      const y = (moved[3 * i + 1] - centerY) * perRadius;
      const z = (moved[3 * i + 2] - centerZ) * perRadius;
      const nx = normals[3 * i];
      const ny = normals[3 * i + 1];
      const nz = normals[3 * i + 2];
      const rx = y * nz - z * ny;
      const ry = z * nx - x * nz;
      const rz = x * ny - y * nx;
      row[0] = rx;
      row[1] = ry;
      row[2] = rz;
      row[3] = nx;
      row[4] = ny;
      row[5] = nz;
      for (let a = 0; a < 6; a++) {
        const weighted = weight * row[a];
        slope[a] += weighted * distances[i];
        curvature[6 * a] += weighted * rx;
        curvature[6 * a + 1] += weighted * ry;
        curvature[6 * a + 2] += weighted * rz;
        if (a < 3) continue;
        curvature[6 * a + 3] += weighted * nx;
        curvature[6 * a + 4] += weighted * ny;
        curvature[6 * a + 5] += weighted * nz;
      }
    }
    for (let a = 0; a < 6; a++) for (let b = 0; b < a; b++) curvature[6 * b + a] = curvature[6 * a + b];
    return { curvature, slope };
  }
}
