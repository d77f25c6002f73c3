import { DualQuaternion, Isometry3, Quaternion, UnitDualQuaternion } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { expect, test } from "vitest";
import { expectNear, expectSameMap } from "../support/near.js";
import { repeat, sampler } from "../support/samples.js";

const sample = sampler(7);
const quaternion = () => new Quaternion(...sample.flat(4));
const next = () => new DualQuaternion(quaternion(), quaternion());
const ZERO = new Quaternion(0, 0, 0, 0);

test("dual quaternions form an algebra in which ε² = 0", () => {
  const epsilon = new DualQuaternion(ZERO, Quaternion.identity());
  expectNear(epsilon.mul(epsilon), [ZERO, ZERO], 0);
  expect(epsilon.tryInverse()).toBeUndefined();
  expect(() => epsilon.inverse()).toThrow(InvalidValueError);
  expect(() => epsilon.normalize()).toThrow(InvalidValueError);
  repeat(300, () => {
    const [a, b, c] = repeat(3, next);
    expectNear(a.mul(b).mul(c), a.mul(b.mul(c)));
    expectNear(a.mul(b.add(c)).sub(a.mul(c)), a.mul(b));
    expectNear(a.mul(a.inverse()), DualQuaternion.identity());
    expectNear(a.mul(b).conjugate(), b.conjugate().mul(a.conjugate()));
    expectNear(a.lerp(b, 0.25), a.scale(0.75).add(b.scale(0.25)));
  });
});

test("normalizing gives q q* = 1, whatever the length", () => {
  for (const length of [1, 1e-200, 1e200]) {
    repeat(100, () => {
      const q = next();
      const unit = DualQuaternion.from(q.scale(length).normalize());
      expectNear(unit.mul(unit.conjugate()), DualQuaternion.identity());
      expectNear(unit, q.normalize());
    });
  }
});

test("a unit dual quaternion is the isometry that it came from", () => {
  repeat(500, () => {
    const [a, b] = repeat(2, sample.pose3);
    const [p, q] = [a, b].map(UnitDualQuaternion.fromIsometry);
    expectSameMap(p.toIsometry(), a);
    expectSameMap(Isometry3.from(p), a);
    expectSameMap(UnitDualQuaternion.fromHomogeneous(a.toHomogeneous()), a);
    expectSameMap(p.compose(q), a.compose(b));
  });
});

test("q and -q are one motion, and nlerp meets sclerp in the middle", () => {
  repeat(300, () => {
    const p = UnitDualQuaternion.fromIsometry(sample.pose3());
    const q = next().normalize();
    const opposite = DualQuaternion.from(q).scale(-1);
    expect(q.equals(opposite)).toBe(true);
    expectSameMap(q.sclerp(opposite, 0.4), q);
    expectSameMap(p.nlerp(q, 0.5), p.sclerp(q, 0.5));
    expectSameMap(p.nlerp(opposite, 0.3), p.nlerp(q, 0.3));
    expectNear(DualQuaternion.from(q).lerp(opposite, 0.5), [ZERO, ZERO]);
  });
});
