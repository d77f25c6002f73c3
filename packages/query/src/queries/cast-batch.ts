import type { Isometry3Like } from "@orthant/geometry";
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { castStraight } from "../casts/cast.js";
import { apartFrom, checkCastSettings, checkFlat, checkOut, readPose, writeRotation } from "../check.js";
import { copy3, identityFrame, SHIFT } from "../convex/frame.js";
import { type BatchOptions, inChunks } from "../mesh/batches.js";
import { Search } from "../pairs/search.js";
import { bodyOf } from "../shapes/body-of.js";
import type { Shape } from "../shapes/shape.js";
import type { CastShapesOptions } from "./casts.js";
import { refuseEndless } from "./open.js";

/**
 * The first impact of each cast of a batch.
 * @category Pair queries
 */
export interface Impacts {
  /** Infinity on a miss. */
  readonly times: Float64Array;
  /** x, y, z on the target for each cast; NaN on a miss. */
  readonly points: Float64Array;
  /** x, y, z for each cast, from the target toward the shape; NaN on a miss. */
  readonly normals: Float64Array;
  /** The target's face; −1 on a miss, and where it has none. */
  readonly faces: Int32Array;
  /** The target's part, likewise. */
  readonly parts: Int32Array;
}

/**
 * Options of {@link castShapeBatch}.
 * @category Pair queries
 */
export interface CastShapeBatchOptions
  extends Pick<CastShapesOptions, "maxTime" | "clearance" | "ignoreReceding">,
    BatchOptions<Impacts> {
  /** A quaternion x, y, z, w for each cast, which the shape keeps as it moves. By default it is not rotated. */
  readonly rotations?: ArrayLike<number>;
}

/**
 * Casts one shape from many places against a target that stands still. Each result is that of {@link castShapes} with
 * the target as shape 1. Positions and velocities are flat x, y, z, in world space.
 *
 * @example
 * ```ts
 * import { Isometry3 } from "@orthant/geometry";
 * import { Ball, castShapeBatch, HalfSpace } from "@orthant/query";
 *
 * const ground = new HalfSpace({ x: 0, y: 1, z: 0 });
 * const { times } = castShapeBatch(Isometry3.identity(), ground, [0, 5, 0, 9, 5, 0], [0, -2, 0, 0, 2, 0], new Ball(1));
 * console.log(times[0], times[1]); // 2 Infinity
 * ```
 * @category Pair queries
 */
export function castShapeBatch(
  targetPose: Isometry3Like,
  target: Shape,
  positions: ArrayLike<number>,
  velocities: ArrayLike<number>,
  shape: Shape,
  options?: CastShapeBatchOptions,
): Impacts {
  const operation = "castShapeBatch";
  const given = readOptions(operation, options, [
    "maxTime",
    "clearance",
    "ignoreReceding",
    "rotations",
    "out",
    "onProgress",
  ]);
  const settings = checkCastSettings(operation, given);
  const targetFrame = readPose(operation, "targetPose", targetPose, identityFrame());
  const [body1, body2] = [bodyOf(operation, "target", target), bodyOf(operation, "shape", shape)];
  const count = checkFlat(operation, "positions", positions).length / 3;
  const out = readOptions(operation, given.out, ["times", "points", "normals", "faces", "parts"]);
  const impacts = {
    times: checkOut(operation, "out.times", out.times, Float64Array, count),
    points: checkOut(operation, "out.points", out.points, Float64Array, 3 * count),
    normals: checkOut(operation, "out.normals", out.normals, Float64Array, 3 * count),
    faces: checkOut(operation, "out.faces", out.faces, Int32Array, count),
    parts: checkOut(operation, "out.parts", out.parts, Int32Array, count),
  };
  const read = (name: string, values: ArrayLike<number>, width: number): Float64Array => {
    const flat = checkFlat(operation, name, values, width);
    if (flat.length === width * count) return apartFrom(flat, ...Object.values(impacts));
    throw new ShapeError(operation, `expected ${name} for ${count} positions, got ${flat.length / width}`);
  };
  const [starts, motions] = [read("positions", positions, 3), read("velocities", velocities, 3)];
  const turns = given.rotations === undefined ? undefined : read("rotations", given.rotations, 4);
  const unturned = identityFrame();
  inChunks(operation, count, given.onProgress, (from, to) => {
    for (let i = from; i < to; i++) {
      const search = Search.take();
      const { frame1, frame2 } = search;
      for (let k = 0; k < SHIFT + 3; k++) {
        frame1[k] = targetFrame[k];
        frame2[k] = k < SHIFT ? unturned[k] : starts[3 * i + k - SHIFT];
      }
      if (turns && !writeRotation(turns[4 * i], turns[4 * i + 1], turns[4 * i + 2], turns[4 * i + 3], frame2)) {
        throw new InvalidValueError(operation, `expected rotation ${i} to have a length, got (0, 0, 0, 0)`);
      }
      copy3(motions, 3 * i, search.velocity, 0);
      search.open(body1, body2);
      castStraight(search, settings);
      const { found, gap, time, numbers, names } = search.finish();
      if (found && gap === -Infinity) refuseEndless(operation);
      impacts.times[i] = found ? time : Infinity;
      impacts.faces[i] = found ? names[0] : -1;
      impacts.parts[i] = found ? names[2] : -1;
      for (let k = 0; k < 3; k++) {
        impacts.points[3 * i + k] = found ? numbers[k] + 0 : Number.NaN;
        impacts.normals[3 * i + k] = found ? numbers[6 + k] + 0 : Number.NaN;
      }
    }
  });
  return impacts;
}
