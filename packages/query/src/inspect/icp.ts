// Point-to-plane iterative closest points (Chen and Medioni, "Object modelling by registration of multiple range
// images", 1992), as damped Gauss–Newton on Tukey's biweight of the distances.
//
// The cutoff of the biweight follows the median distance, but may fall only once the pose has settled at its scale.
// Otherwise, on a part that is mostly flat, the flat would fit first, and the few points that fix the sideways position
// would be cast out.
import { eigh } from "@orthant/decomp";
import { Isometry3, Point3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { Matrix, Random } from "@orthant/linalg-core";
import { copy3 } from "../convex/frame.js";
import type { IndexedMesh } from "../mesh/indexed-mesh.js";
import { surfaceExtent, writeFaceNormal } from "../mesh/surface.js";

/** The standard deviation of normal noise, over the median of its magnitude. */
const DEVIATION_PER_MEDIAN = 1.4826;
/** Fractions of the mesh's extent. */
const FIRST_CUTOFF = 0.25;
const LEAST_CUTOFF = 1e-9;
const CUTOFF_SHRINK = 0.25;
/** The pose has settled at a cutoff when a step is below this fraction of it. */
const SETTLED = 0.05;
/** A motion whose curvature is below this fraction of the greatest is not held by the points. */
const FREE = 1e-11;
const MAX_HALVINGS = 8;

export interface IcpSettings {
  readonly maxIterations: number;
  /** A length. */
  readonly tolerance: number;
  readonly maxDistance: number;
  readonly outlierThreshold: number;
  readonly onIteration?: () => void;
}

/** One point from each of `count` equal stretches, so that no scan pattern falls in step with the choice. */
export function thinned(points: Float64Array, count: number): Float64Array {
  const total = points.length / 3;
  if (total <= count) return points;
  const random = new Random(0);
  const sample = new Float64Array(3 * count);
  for (let i = 0; i < count; i++)
    copy3(points, 3 * Math.floor(((i + random.uniform()) * total) / count), sample, 3 * i);
  return sample;
}

export class Icp {
  /** Points farther than this from the surface have no weight. */
  cutoff = Infinity;
  converged = false;
  iterations = 0;
  freeMotions = 6;
  /** Of each point from the surface, at `pose`. */
  readonly distances: Float64Array;
  private readonly moved: Float64Array;
  /** The unit direction from the surface to each point. */
  private readonly normals: Float64Array;
  private readonly extent: number;

  constructor(
    private readonly mesh: IndexedMesh,
    private readonly points: Float64Array,
    public pose: Isometry3,
    private readonly settings: IcpSettings,
  ) {
    this.distances = new Float64Array(points.length / 3);
    this.moved = new Float64Array(points.length);
    this.normals = new Float64Array(points.length);
    this.extent = surfaceExtent(mesh);
    this.moveTo(pose);
  }

  run(firstCutoff = FIRST_CUTOFF * this.extent): this {
    const { maxIterations, tolerance, maxDistance, onIteration } = this.settings;
    let ceiling = firstCutoff;
    while (!this.converged && this.iterations < maxIterations) {
      const wanted = this.wantedCutoff();
      const isFinal = wanted >= Math.min(ceiling, maxDistance);
      this.cutoff = Math.min(Math.max(wanted, ceiling), maxDistance);
      const step = this.improve();
      if (step === undefined) break;
      this.iterations++;
      this.converged = isFinal && step <= tolerance;
      if (step <= SETTLED * this.cutoff) ceiling = Math.min(ceiling, this.cutoff) * CUTOFF_SHRINK;
      onIteration?.();
    }
    return this;
  }

  private moveTo(pose: Isometry3): void {
    const { moved, normals, distances, mesh } = this;
    const { projector } = mesh;
    this.pose = pose;
    pose.transformPoints(this.points, moved);
    for (let i = 0; i < distances.length; i++) {
      projector.projectAt(moved, 3 * i);
      const distance = Math.sqrt(projector.squared);
      distances[i] = distance;
      if (distance <= projector.tolerance) {
        distances[i] = 0;
        writeFaceNormal(mesh, projector.face, normals, 3 * i);
      } else {
        for (let k = 0; k < 3; k++) normals[3 * i + k] = -projector.offset[k] / distance;
      }
    }
  }

  private wantedCutoff(): number {
    const { maxDistance, outlierThreshold } = this.settings;
    if (outlierThreshold === Infinity) return Infinity;
    const sorted = this.distances.slice().sort();
    let count = sorted.length;
    while (count > 1 && sorted[count - 1] > maxDistance) count--;
    const floor = LEAST_CUTOFF * this.extent + 16 * this.mesh.projector.tolerance;
    return Math.max(outlierThreshold * DEVIATION_PER_MEDIAN * sorted[count >> 1], floor);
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
      this.moveTo(rotation.appendTranslation(shift.scale(share)).compose(start));
      // Steps this small change the loss by less than its rounding.
      const isTiny = share * length <= Math.max(this.settings.tolerance, 1e-5 * Math.min(this.cutoff, this.extent));
      if (isTiny || halvings === MAX_HALVINGS || this.loss() <= before) return length;
    }
  }

  /** The centroid of the inliers and their root mean square distance from it, which make turns and shifts comparable. */
  private measureInliers(): { center: Point3; radius: number } | undefined {
    const { distances, moved, cutoff } = this;
    const first = distances.findIndex((distance) => distance <= cutoff);
    if (first < 0) return undefined;
    const sums = new Float64Array(3);
    let squares = 0;
    let count = 0;
    for (let i = first; i < distances.length; i++) {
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
    const curvature = new Float64Array(36);
    const slope = new Float64Array(6);
    const row = new Float64Array(6);
    for (let i = 0; i < distances.length; i++) {
      if (distances[i] > cutoff) continue;
      const weight = (1 - (distances[i] * perCutoff) ** 2) ** 2;
      const x = (moved[3 * i] - center.x) / radius;
      const y = (moved[3 * i + 1] - center.y) / radius;
      const z = (moved[3 * i + 2] - center.z) / radius;
      for (let k = 0; k < 3; k++) row[3 + k] = normals[3 * i + k];
      row[0] = y * row[5] - z * row[4];
      row[1] = z * row[3] - x * row[5];
      row[2] = x * row[4] - y * row[3];
      for (let a = 0; a < 6; a++) {
        slope[a] += weight * row[a] * distances[i];
        for (let b = 0; b <= a; b++) curvature[6 * a + b] += weight * row[a] * row[b];
      }
    }
    for (let a = 0; a < 6; a++) for (let b = 0; b < a; b++) curvature[6 * b + a] = curvature[6 * a + b];
    return { curvature, slope };
  }
}
