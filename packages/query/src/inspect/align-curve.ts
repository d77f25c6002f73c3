// Points in the plane are aligned as points in space with z = 0. No normal leaves that plane, so no step does.
import {
  type Curve2,
  Isometry2,
  type Isometry2Like,
  Isometry3,
  Point2,
  Rotation2,
  SvdBasis3,
  UnitQuaternion,
  Vector2,
  Vector3,
} from "@orthant/geometry";
import { Random } from "@orthant/linalg-core";
import { checkFlat, refuse, typedArrayName } from "../check.js";
import type { Alignment, AlignOptions } from "./alignment.js";
import { register } from "./register.js";
import { profileScan, type ScanProfile } from "./scan-profile.js";
import { lazy, type Target } from "./target.js";

/**
 * Options of {@link alignToCurve}.
 * @category Inspection
 */
export interface CurveAlignOptions extends Omit<AlignOptions, "initial"> {
  /** A guess at the transform, or a way to find one, as for {@link alignPoints}. The default is the identity. */
  readonly initial?: Isometry2Like | "principalAxes" | "search";
}

/**
 * The outcome of {@link alignToCurve}. Its `freeMotions` are of three.
 * @category Inspection
 */
export interface CurveAlignment extends Omit<Alignment, "transform" | "alternatives"> {
  /** Takes the points onto the curve. */
  readonly transform: Isometry2;
  /** Other transforms that fit as well. */
  readonly alternatives: readonly Isometry2[];
}

const PROFILE_STATIONS = 1000;
const CHORDS = 3;
const STATIONS = 120;

function lifted(pairs: Float64Array): Float64Array {
  return new Float64Array(1.5 * pairs.length).map((_, i) => (i % 3 === 2 ? 0 : pairs[i - Math.floor(i / 3)]));
}

function toSpace({ translation, rotation }: Isometry2): Isometry3 {
  return new Isometry3(new Vector3(translation.x, translation.y, 0), UnitQuaternion.fromEuler(0, 0, rotation.angle()));
}

function toPlane({ translation, rotation }: Isometry3): Isometry2 {
  return new Isometry2(
    new Vector2(translation.x, translation.y),
    Rotation2.fromAngle(2 * Math.atan2(rotation.z, rotation.w)),
  );
}

/** One end of a long chord of the points goes to each of many stations, and the other wherever it then meets the curve. */
function slideChords(curve: Curve2, { points }: ScanProfile, random: Random): Isometry3[] {
  const some = Array.from({ length: Math.min(4 * CHORDS, points.length / 3) }, (_, i) =>
    Point2.fromArray(points, 3 * i),
  );
  return some.slice(0, CHORDS).flatMap((from) => {
    const to = some.reduce((far, point) => (point.distanceTo(from) > far.distanceTo(from) ? point : far));
    const chord = to.sub(from);
    const phase = random.uniform();
    return Array.from({ length: STATIONS }, (_, i) => curve.atFraction((i + phase) / STATIONS).point).flatMap(
      (center) =>
        curve.intersectCircle({ center, radius: chord.norm() }).map(({ point }) => {
          const wanted = point.sub(center);
          const rotation = Rotation2.fromAngle(Math.atan2(chord.perp(wanted), chord.dot(wanted)));
          return toSpace(new Isometry2(center.sub(rotation.transformPoint(from)), rotation));
        }),
    );
  });
}

function curveTarget(curve: Curve2): Target {
  const bounds = curve.bounds();
  const extent = Math.max(...bounds.extent().toArray());
  const tolerance = 1e-12 * extent + 4 * Number.EPSILON * Math.hypot(bounds.min.x, bounds.min.y);
  const stations = lazy(() => lifted(curve.resample({ count: PROFILE_STATIONS }).points));
  return {
    dimension: 2,
    extent,
    tolerance,
    isSampled: false,
    match(points, _, distances, normals) {
      for (let i = 0; i < distances.length; i++) {
        const point = Point2.fromArray(points, 3 * i);
        const station = curve.atClosest(point);
        const offset = point.sub(station.point);
        const distance = offset.norm();
        distances[i] = distance > tolerance ? distance : 0;
        normals[3 * i] = distance > tolerance ? offset.x / distance : station.normal.x;
        normals[3 * i + 1] = distance > tolerance ? offset.y / distance : station.normal.y;
      }
    },
    profile: lazy(() => profileScan(stations(), 2, new Random(0))),
    principalFrame: lazy(() => SvdBasis3.fromPoints(stations()).toIsometry()),
    suggestPoses: (scan, random) => slideChords(curve, scan, random),
  };
}

/**
 * The rigid motion that best lays a flat list of x, y pairs onto a curve, as {@link alignPoints} does in space.
 *
 * @example
 * ```ts
 * import { Curve2, Isometry2 } from "@orthant/geometry";
 * import { alignToCurve } from "@orthant/query";
 *
 * const profile = new Curve2([0, 0, 8, 0, 8, 1, 2, 3, 0, 6], { closed: true });
 * const traced = Isometry2.fromTranslation(40, 0).transformPoints(profile.resample({ count: 200 }).points);
 * const { transform, ambiguous } = alignToCurve(profile, traced, { initial: "search" });
 * console.log(transform.translation.x.toFixed(6), ambiguous); // -40.000000 false
 * ```
 * @category Inspection
 */
export function alignToCurve(curve: Curve2, points: ArrayLike<number>, options?: CurveAlignOptions): CurveAlignment {
  const operation = "alignToCurve";
  if (typedArrayName(curve?.points) === undefined || !curve.intersectCircle) refuse(operation, "a Curve2", curve);
  const guess = options?.initial;
  const isPose = typeof guess === "object" && guess !== null;
  const inSpace = isPose ? { ...options, initial: toSpace(Isometry2.from(guess)) } : (options as AlignOptions);
  const result = register(operation, curveTarget(curve), lifted(checkFlat(operation, "points", points, 2)), inSpace);
  return { ...result, transform: toPlane(result.transform), alternatives: result.alternatives.map(toPlane) };
}
