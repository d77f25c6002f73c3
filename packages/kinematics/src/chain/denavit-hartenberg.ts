import { Isometry3, type Isometry3Like, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { checkArray, checkFinite, checkObject, refuse } from "../shared/checks.js";
import { checkPose } from "../shared/poses.js";
import type { ChainJoint } from "./joint.js";

/**
 * One row of a Denavit–Hartenberg table. The joint's value adds to `theta` if it is revolute, and to `d` if it is
 * prismatic. The four numbers default to zero.
 * @category Serial chains
 */
export interface DhRow extends Pick<ChainJoint, "name" | "type" | "limit" | "velocity"> {
  /** The shift along x. */
  readonly a?: number;
  /** The turn about x. */
  readonly alpha?: number;
  /** The shift along z. */
  readonly d?: number;
  /** The turn about z. */
  readonly theta?: number;
}

/**
 * Options of {@link SerialChain.fromDh}.
 * @category Serial chains
 */
export interface DhOptions {
  /** `standard` (the default) moves along z and then along x. `modified`, Craig's, moves along x first. */
  readonly convention?: "standard" | "modified";
  /** The table's first frame in the world. */
  readonly base?: Isometry3Like;
  /** The tool's frame in the table's last. */
  readonly tip?: Isometry3Like;
}

const ROW_KEYS = ["a", "alpha", "d", "theta", "name", "type", "limit", "velocity"];

function screwMotion(axis: Vector3, shift: number, angle: number): Isometry3 {
  return new Isometry3(axis.scale(shift), UnitQuaternion.fromAxisAngle(axis, angle));
}

export function jointsFromDh(operation: string, rows: readonly DhRow[], options: DhOptions): ChainJoint[] {
  const { convention = "standard", base } = options;
  if (convention !== "standard" && convention !== "modified")
    refuse(operation, 'convention to be "standard" or "modified"', convention);
  return Array.from(checkArray(operation, "rows", rows), (row, i) => {
    const {
      a = 0,
      alpha = 0,
      d = 0,
      theta = 0,
      name,
      type,
      limit,
      velocity,
    } = checkObject(operation, `rows[${i}]`, row);
    // Every number has a default, so a misspelled one would silently be zero.
    const stray = Object.keys(row).find((key) => !ROW_KEYS.includes(key));
    if (stray !== undefined) refuse(operation, `the keys of rows[${i}] to be among ${ROW_KEYS.join(", ")}`, stray);
    for (const [key, value] of Object.entries({ a, alpha, d, theta }))
      checkFinite(operation, `rows[${i}].${key}`, value);
    const alongX = screwMotion(new Vector3(1, 0, 0), a, alpha);
    const alongZ = screwMotion(new Vector3(0, 0, 1), d, theta);
    let origin = convention === "standard" ? alongZ : alongX.compose(alongZ);
    if (i === 0 && base !== undefined) origin = checkPose(operation, "base", base).compose(origin);
    return { name, type, limit, velocity, origin, end: convention === "standard" ? alongX : undefined };
  });
}
