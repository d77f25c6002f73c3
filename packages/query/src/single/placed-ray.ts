import { Point3 } from "@orthant/geometry";
import { readOptions } from "@orthant/linalg-core/support";
import { checkFlag, checkReach, readPose, readRay } from "../check.js";
import { type Frame, identityFrame, rotate } from "../convex/frame.js";
import { directionAt } from "../results.js";
import type { CastRayOptions, Ray3Like, RayHit } from "../types.js";
import { type LocalHit, type RayQuery, rayInFrame } from "./ray.js";

const OPTION_NAMES = ["pose", "minDistance", "maxDistance", "solid"] as const;

/** A user's ray and options, checked and taken into a shape's coordinates. */
export class PlacedRay implements RayQuery {
  readonly minDistance: number;
  readonly maxDistance: number;
  readonly solid: boolean;
  readonly local: Float64Array;
  private readonly world: Float64Array;
  private readonly frame: Frame | undefined;

  constructor(
    operation: string,
    ray: Ray3Like,
    options: CastRayOptions | undefined,
    readonly any: boolean,
  ) {
    const { pose, minDistance, maxDistance, solid } = readOptions(operation, options, OPTION_NAMES);
    this.minDistance = checkReach(operation, "minDistance", minDistance, 0);
    this.maxDistance = checkReach(operation, "maxDistance", maxDistance, Infinity);
    this.solid = checkFlag(operation, "solid", solid, true);
    this.world = readRay(operation, ray, new Float64Array(6));
    this.frame = pose === undefined ? undefined : readPose(operation, "pose", pose, identityFrame());
    this.local = this.frame ? rayInFrame(this.frame, this.world, new Float64Array(6)) : this.world;
  }

  toHit({ distance, normal, face, part }: LocalHit): RayHit {
    const { world, frame } = this;
    if (frame) rotate(frame, normal, 0, normal, 0);
    const point = new Point3(
      world[0] + distance * world[3],
      world[1] + distance * world[4],
      world[2] + distance * world[5],
    );
    return { distance, point, normal: directionAt(normal, 0), face, part };
  }
}
