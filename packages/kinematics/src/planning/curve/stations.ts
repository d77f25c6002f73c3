import { Isometry3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { LimitError } from "@orthant/linalg-core";
import { zAxisOf } from "../line.js";

const MOST_STATIONS = 100_000;
/** The most that the tool turns from one station to the next, in radians. */
const MOST_TURN = 0.25;

/** A pose at which the arm's solutions are listed: one that was given, or one on the way to it. */
export interface Station {
  readonly pose: Isometry3;
  /** The given pose that it is, or that comes next. */
  readonly index: number;
  readonly isGiven: boolean;
}

/** The poses with the rolls that need the least turning, one after another, from that of `first`. */
export function untwisted(poses: readonly Isometry3[], first: Isometry3): Isometry3[] {
  let last = first;
  return poses.map((pose) => {
    last = new Isometry3(pose.translation, UnitQuaternion.between(zAxisOf(last), zAxisOf(pose)).compose(last.rotation));
    return last;
  });
}

export function rolled(pose: Isometry3, angle: number): Isometry3 {
  return angle === 0
    ? pose
    : pose.compose(Isometry3.fromRotation(UnitQuaternion.fromAxisAngle(Vector3.unitZ(), angle)));
}

export function stationsOf(operation: string, poses: readonly Isometry3[], step: number): Station[] {
  const stations: Station[] = [];
  poses.forEach((pose, index) => {
    const before = poses[index - 1] ?? pose;
    const count = Math.ceil(
      Math.max(
        before.translation.distanceTo(pose.translation) / step,
        before.rotation.angleTo(pose.rotation) / MOST_TURN,
      ),
    );
    if (stations.length + count > MOST_STATIONS) {
      throw new LimitError(
        operation,
        `expected at most ${MOST_STATIONS} steps; give a longer step, or the curve in parts`,
      );
    }
    for (let i = 1; i < count; i++) stations.push({ pose: before.lerpSlerp(pose, i / count), index, isGiven: false });
    stations.push({ pose, index, isGiven: true });
  });
  return stations;
}
