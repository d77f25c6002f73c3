import { Quaternion, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { describe, expect, test } from "vitest";
import { expectNear, expectSameMap } from "../support/near.js";
import { repeat, sampler } from "../support/samples.js";

const sample = sampler(4);
const next = () => new Quaternion(...sample.flat(4));
const opposite = (q) => Quaternion.from(q).scale(-1).normalize();

describe("Quaternion", () => {
  test("i² = j² = k² = ijk = -1", () => {
    const [i, j, k] = [new Quaternion(1, 0, 0, 0), new Quaternion(0, 1, 0, 0), new Quaternion(0, 0, 1, 0)];
    for (const product of [i.mul(i), j.mul(j), k.mul(k), i.mul(j).mul(k)]) expectNear(product, [0, 0, 0, -1], 0);
  });

  test("is a normed division algebra, with exp, log and powers", () => {
    repeat(500, () => {
      const [a, b, c] = repeat(3, next);
      expectNear(a.mul(b).mul(c), a.mul(b.mul(c)));
      expectNear(a.mul(b.add(c)).sub(a.mul(c)), a.mul(b));
      expectNear(a.mul(b).norm(), a.norm() * b.norm());
      expectNear(a.mul(a.conjugate()), [0, 0, 0, a.dot(a)]);
      expectNear(a.mul(a.inverse()), Quaternion.identity());
      expectNear(a.log().exp(), a);
      expectNear(a.pow(0.5).mul(a.pow(1.5)), a.mul(a));
      expectNear(a.lerp(b, 0.25), a.scale(0.75).add(b.scale(0.25)));
    });
  });

  test("handles real numbers, zero and extreme lengths", () => {
    expectNear(new Quaternion(0, 0, 0, -4).pow(0.5), [2, 0, 0, 0]);
    expectNear(new Quaternion(0, 0, 0, 1).exp(), [0, 0, 0, Math.E]);
    expectNear(new Quaternion(0, 3e200, 0, 4e200).inverse().scale(25e200), [0, -3, 0, 4]);
    const zero = new Quaternion(0, 0, 0, 0);
    expect([zero.tryInverse(), zero.pow(2).equals(zero)]).toEqual([undefined, true]);
    for (const method of ["inverse", "log", "normalize"]) expect(() => zero[method]()).toThrow(InvalidValueError);
  });
});

describe("UnitQuaternion", () => {
  test.each([1, 5e-324, 1e-170, 1e170, 3e307])("normalizes components of size %d", (size) => {
    expectNear(UnitQuaternion.fromXyzw(0, 3 * size, 0, 4 * size), [0, 0.6, 0, 0.8], 1e-15);
  });

  test("rotates as q v q*", () => {
    repeat(200, () => {
      const [q, v] = [Quaternion.from(sample.rotation3()), sample.vector3()];
      const sandwich = q.mul(new Quaternion(v.x, v.y, v.z, 0)).mul(q.conjugate());
      expectNear(q.normalize().transformVector(v), sandwich.vector());
    });
  });

  test("q and -q are one rotation, and every blend of them is that rotation", () => {
    repeat(200, () => {
      const q = sample.rotation3();
      for (const other of [q, opposite(q)]) {
        expect([q.equals(other), q.angleTo(other)]).toEqual([true, 0]);
        for (const t of [-1, 0, 0.3, 0.5, 1, 2]) {
          expectSameMap(q.slerp(other, t), q, 1e-15);
          expectSameMap(q.nlerp(other, t), q, 1e-15);
        }
      }
    });
  });

  test("slerp has constant speed and extrapolates; nlerp meets it in the middle", () => {
    for (const angle of [1e-9, 1e-4, 1, 3.14]) {
      const [start, axis] = [sample.rotation3(), sample.axis()];
      const at = (t) => UnitQuaternion.fromAxisAngle(axis, angle * t).compose(start);
      for (const end of [at(1), opposite(at(1))]) {
        for (const t of [-3, 0.1, 0.9, 50]) expectSameMap(start.slerp(end, t), at(t));
        expectSameMap(start.nlerp(end, 0.5), at(0.5));
      }
    }
  });

  test("lerp, exp and log work on the quaternion itself", () => {
    const q = Quaternion.from(UnitQuaternion.fromAxisAngle(Vector3.unitY(), 1));
    expectNear(q.log(), [0, 0.5, 0, 0]);
    expectNear(q.log().exp(), q);
    expectNear(q.exp().log(), q);
    expectNear(q.lerp(q.inverse(), 0.5), [0, 0, 0, Math.cos(0.5)]);
  });

  test("stays of unit length through a million products", () => {
    const step = UnitQuaternion.fromEuler(0.1, 0.2, 0.3);
    let product = step;
    for (let i = 1; i < 1e6; i++) product = product.compose(step);
    expectNear(Math.hypot(...product.toArray()), 1, 1e-15);
    expectNear(Math.hypot(...product.renormalize().toArray()), 1, Number.EPSILON);
    expectSameMap(product, step.pow(1e6), 1e-9);
  });
});
