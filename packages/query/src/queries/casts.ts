// The questions about two shapes that move.
import type { Isometry3Like, Point3Like, Vector3Like } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkTurn } from "../casts/advance.js";
import { castStraight, castTurning } from "../casts/cast.js";
import { Turn } from "../casts/turn.js";
import { CAST_OPTIONS, checkCastSettings, makeUnit, readXyz } from "../check.js";
import { HALF_SPACE } from "../convex/convex.js";
import { dot, transform } from "../convex/frame.js";
import type { Search } from "../pairs/search.js";
import { GRAZING } from "../pairs/sweep.js";
import { directionAt, nameAt, pointAt } from "../results.js";
import type { Shape } from "../shapes/shape.js";
import { openSearch, refuseEndless } from "./open.js";
import type { Contact } from "./pair.js";

/**
 * The first contact of two moving shapes. The points are where they are at that time.
 * @category Pair queries
 */
export interface Impact extends Contact {
  /** Zero for shapes that start in contact. `distance` then tells how deeply. */
  readonly time: number;
}

/**
 * Options of {@link castShapes}.
 * @category Pair queries
 */
export interface CastShapesOptions {
  /** Default Infinity, which only shapes that do not turn may have. */
  readonly maxTime?: number;
  /** Stop when the shapes are this far apart. Default 0. */
  readonly clearance?: number;
  /** Pass over a contact at time 0 that the motion does not deepen, so that a shape can slide or lift off. */
  readonly ignoreReceding?: boolean;
  /**
   * The axis about which shape 1 turns, in world space, times its radians for each unit of time. It needs a `maxTime`.
   */
  readonly angularVelocity1?: Vector3Like;
  readonly angularVelocity2?: Vector3Like;
  /**
   * The point about which shape 1 turns, and which moves at its velocity: its center of mass, say. It is in the shape's
   * own coordinates, and by default their origin.
   */
  readonly pivot1?: Point3Like;
  readonly pivot2?: Point3Like;
}

const OPERATION = "castShapes";

/** The motions that the options describe, in the space of a search whose velocity is set; `undefined` if none turns. */
function readTurn(search: Search, options: CastShapesOptions, maxTime: number): Turn | undefined {
  const { angularVelocity1, angularVelocity2, pivot1, pivot2 } = options;
  if (
    angularVelocity1 === undefined &&
    angularVelocity2 === undefined &&
    pivot1 === undefined &&
    pivot2 === undefined
  ) {
    return undefined;
  }
  const turn = new Turn();
  turn.motions.forEach((motion, side) => {
    const { axis, pivot } = motion;
    const [body, frame] = side === 0 ? [search.body1, search.frame1] : [search.body2, search.frame2];
    const [spin, center] = side === 0 ? [angularVelocity1, pivot1] : [angularVelocity2, pivot2];
    if (spin !== undefined) readXyz(OPERATION, `angularVelocity${side + 1}`, spin, axis, 0);
    if (center !== undefined) readXyz(OPERATION, `pivot${side + 1}`, center, pivot, 0);
    for (let k = 0; k < 3; k++) pivot[k] -= body.center[k];
    transform(frame, pivot, 0, pivot, 0);
    motion.rate = Math.sqrt(dot(axis, 0, axis, 0));
    if (motion.rate === 0) return;
    if (body.rank === HALF_SPACE) {
      throw new InvalidValueError(OPERATION, `expected a bounded shape${side + 1} to turn, got a HalfSpace`);
    }
    makeUnit(axis, 0);
    checkTurn(OPERATION, motion.rate, maxTime);
  });
  turn.motions[1].velocity.set(search.velocity);
  return turn;
}

/**
 * When two shapes that move at constant velocities, and may turn at constant rates, first touch; `undefined` if
 * they never do. However fast or thin they are, they cannot pass through each other unnoticed.
 *
 * @example
 * ```ts
 * import { Isometry3, Vector3 } from "@orthant/geometry";
 * import { Ball, Cuboid, castShapes } from "@orthant/query";
 *
 * const wall = new Cuboid(new Vector3(0, 5, 5));
 * const [still, fast] = [new Vector3(0, 0, 0), new Vector3(-400, 0, 0)];
 * const impact = castShapes(Isometry3.identity(), still, wall, Isometry3.fromTranslation(101, 0, 0), fast, new Ball(1));
 * console.log(impact?.time); // 0.25
 * ```
 * @category Pair queries
 */
export function castShapes(
  pose1: Isometry3Like,
  velocity1: Vector3Like,
  shape1: Shape,
  pose2: Isometry3Like,
  velocity2: Vector3Like,
  shape2: Shape,
  options?: CastShapesOptions,
): Impact | undefined {
  const given = readOptions(OPERATION, options, CAST_OPTIONS);
  const settings = checkCastSettings(OPERATION, given);
  const search = openSearch(OPERATION, pose1, shape1, pose2, shape2);
  const { velocity, drift } = search;
  readXyz(OPERATION, "velocity1", velocity1, drift, 0);
  readXyz(OPERATION, "velocity2", velocity2, velocity, 0);
  for (let k = 0; k < 3; k++) velocity[k] -= drift[k];
  const turn = readTurn(search, given, settings.maxTime);
  if (turn) castTurning(search, settings, turn);
  else castStraight(search, settings);
  const witness = search.finish();
  if (!witness.found) return undefined;
  const { time, gap, numbers, names } = witness;
  const { clearance } = settings;
  if (gap === -Infinity) refuseEndless(OPERATION);
  witness.shift(drift, time);
  const slack = search.pieces.touch + GRAZING * time * Math.sqrt(dot(velocity, 0, velocity, 0));
  return {
    time,
    point1: pointAt(numbers, 0),
    point2: pointAt(numbers, 3),
    normal: directionAt(numbers, 6),
    distance: gap < clearance - slack ? gap : clearance,
    face1: nameAt(names, 0),
    face2: nameAt(names, 1),
    part1: nameAt(names, 2),
    part2: nameAt(names, 3),
  };
}
