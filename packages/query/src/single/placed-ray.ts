import { Point3 } from "@orthant/geometry";
import { readOptions } from "@orthant/linalg-core/support";
import { checkFlag, checkReach, readPose, readRay } from "../check.js";
import { identityFrame, rotate } from "../convex/frame.js";
import { directionAt } from "../results.js";
import type { CastRayOptions, Ray3Like, RayHit } from "../types.js";
import { type LocalHit, type RayQuery, rayInFrame } from "./ray.js";

const OPTION_NAMES = ["pose", "minDistance", "maxDistance", "solid"] as const;

let spare: PlacedRay | undefined;

/** A user's ray and options, checked and taken into a shape's coordinates. */
export class PlacedRay implements RayQuery {
  minDistance = 0.5;
  maxDistance = 0.5;
  solid = true;
  any = false;
  readonly local = new Float64Array(6);
  /** Room for the normal of a hit on a mesh. */
  readonly normal = new Float64Array(3);
  private readonly world = new Float64Array(6);
  private readonly frame = identityFrame();
  private hasPose = false;

  /** Typed arrays cost as much to make as a ray does to cast, so one set is reused, though never while in use. */
  static take(operation: string, ray: Ray3Like, options: CastRayOptions | undefined, any: boolean): PlacedRay {
    const placed = spare ?? new PlacedRay();
    spare = undefined;
    const { pose, minDistance, maxDistance, solid } = readOptions(operation, options, OPTION_NAMES);
    placed.minDistance = checkReach(operation, "minDistance", minDistance, 0);
    placed.maxDistance = checkReach(operation, "maxDistance", maxDistance, Infinity);
    placed.solid = checkFlag(operation, "solid", solid, true);
    placed.any = any;
    placed.hasPose = pose !== undefined;
    const { world, local, frame } = placed;
    readRay(operation, ray, world);
    if (pose !== undefined) rayInFrame(readPose(operation, "pose", pose, frame), world, local);
    else for (let k = 0; k < 6; k++) local[k] = world[k];
    return placed;
  }

  /** It stays readable until the next `take`. */
  giveBack(): void {
    spare = this;
  }

  toHit({ distance, normal, face, part }: LocalHit): RayHit {
    const { world, frame } = this;
    if (this.hasPose) rotate(frame, normal, 0, normal, 0);
    const point = new Point3(
      world[0] + distance * world[3],
      world[1] + distance * world[4],
      world[2] + distance * world[5],
    );
    return { distance, point, normal: directionAt(normal, 0), face, part };
  }
}
