import { Rotation3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { describe, expect, test } from "vitest";
import { expectNear, expectSameMap } from "../support/near.js";
import { HARD_ANGLES, repeat, sampler } from "../support/samples.js";

const sample = sampler(3);

describe.each([
  ["UnitQuaternion", UnitQuaternion],
  ["Rotation3", Rotation3],
])("%s", (_, Rotation) => {
  test("between takes one direction to another by the least angle, at any angle and length", () => {
    for (const angle of HARD_ANGLES) {
      for (const length of [1, 3, 1e-200, 1e200]) {
        const from = sample.axis();
        const to = UnitQuaternion.fromAxisAngle(from.cross(sample.vector3()), angle).transformVector(from);
        const rotation = Rotation.between(from.scale(length), to.scale(1 / length));
        expectNear(rotation.transformVector(from), to);
        expectNear(rotation.angle(), Math.abs(Math.atan2(Math.sin(angle), Math.cos(angle))));
      }
    }
  });

  test("between vectors 3e-9 apart is that angle, to six digits", () => {
    repeat(200, () => {
      const from = sample.axis();
      const to = from.addScaled(from.anyPerpendicular(), 3e-9);
      expectNear(Rotation.between(from, to).angle() / 3e-9, 1, 1e-6);
    });
  });

  test("between z and its opposite is a half turn about an axis in the xy plane", () => {
    const { axis, angle } = Rotation.between(Vector3.unitZ(), { x: 0, y: 0, z: -1 }).toAxisAngle();
    expectNear([axis.z, angle], [0, Math.PI], 1e-15);
  });

  test("between makes a fraction of the turn", () => {
    const [from, to] = [sample.vector3(), sample.vector3()];
    const half = Rotation.between(from, to, { fraction: 0.5 });
    expectNear(half.transformVector(from).normalize(), from.normalize().add(to.normalize()).normalize());
    expectSameMap(half.compose(half), Rotation.between(from, to));
  });

  test("faceTowards and lookAt keep up in the upper half of the yz plane, even when it is almost ahead", () => {
    for (const lean of [1, 1e-4, 1e-8, 1e-12]) {
      repeat(50, () => {
        const ahead = sample.axis();
        const up = ahead.addScaled(ahead.cross(sample.vector3()).normalize(), lean);
        const views = [
          [Rotation.faceTowards(ahead, up).inverse(), 1],
          [Rotation.lookAt(ahead, up), -1],
          [Rotation.lookAt(ahead, up, { handedness: "left" }), 1],
        ];
        for (const [view, z] of views) {
          expectNear(view.transformVector(ahead), [0, 0, z]);
          expectNear(view.transformVector(up), [0, lean, z], 1e-14);
          expectNear(view.toMatrix().det(), 1);
        }
      });
    }
  });

  test("refuses a direction that is none", () => {
    const z = Vector3.unitZ();
    expect(() => Rotation.between(Vector3.zero(), z)).toThrow(/non-zero length/);
    expect(() => Rotation.fromAxisAngle(Vector3.zero(), 1)).toThrow(/non-zero length/);
    expect(() => Rotation.faceTowards(z, z.scale(-2))).toThrow(/parallel/);
    expect(() => Rotation.lookAt(z, Vector3.unitY(), { handedness: "lh" })).toThrow(/"right" or "left"/);
  });
});
