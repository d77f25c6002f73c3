import * as g from "@orthant/geometry";
import { expect, test } from "vitest";

const turn = (angle) => g.UnitQuaternion.fromAxisAngle({ x: 1, y: 2, z: 3 }, angle);
const pose3 = (angle) => new g.Isometry3({ x: angle, y: 0, z: 1 }, turn(angle));
const pose2 = (angle) => new g.Isometry2({ x: angle, y: 0 }, angle);

test.each([
  ["trySlerp", "slerp", turn],
  ["trySlerp", "slerp", (angle) => g.Rotation3.from(turn(angle))],
  ["trySlerp", "slerp", g.Rotation2.fromAngle],
  ["tryLerpSlerp", "lerpSlerp", pose2],
  ["tryLerpSlerp", "lerpSlerp", pose3],
  ["trySclerp", "sclerp", pose2],
  ["trySclerp", "sclerp", pose3],
  ["trySclerp", "sclerp", (angle) => g.UnitDualQuaternion.fromIsometry(pose3(angle))],
])("%s is %s but for a half turn (%#)", (tried, plain, at) => {
  const start = at(0.5);
  for (const apart of [0, 1, Math.PI - 1e-6, Math.PI + 1e-6, 2 * Math.PI])
    expect(start[tried](at(0.5 + apart), 0.3)).toEqual(start[plain](at(0.5 + apart), 0.3));
  for (const apart of [Math.PI, -Math.PI]) expect(start[tried](at(0.5 + apart), 0.3)).toBeUndefined();
  expect(start[tried](at(3.6), 0.3, { tolerance: 0.1 })).toBeUndefined();
});
