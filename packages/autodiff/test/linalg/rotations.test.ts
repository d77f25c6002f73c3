import { checkGradient, hessian, jacobian } from "@orthant/autodiff";
import {
  composeRotations,
  cross,
  invertRotation,
  quaternionFromRotationVector,
  rotateVectors,
  rotationMatrix,
  rotationVectorFromQuaternion,
} from "@orthant/autodiff/linalg";
import { Tensor } from "@orthant/tensor";
import { describe, expect, it } from "vitest";
import { expectClose, expectTypedError, vector } from "../support.js";

const AXIS = vector(2 / 7, -3 / 7, 6 / 7);
const ANGLES = [0, 1e-200, 1e-9, 0.0999, 0.1001, 0.199, 0.2, 1, 3.14];
const points = Tensor.random({ point: 5, i: 3 }, { seed: 1 });

describe("rotations on tensors", () => {
  it("take the cross product by name", () => {
    expect(cross(vector(1, 2, 3), vector(4, 5, 6), "i").toArray()).toEqual([-3, 6, -3]);
    expect(cross(points, points.rename({ point: "other" }), "i").shape).toEqual({ point: 5, other: 5, i: 3 });
  });

  it.each(ANGLES)("agree with Rodrigues's formula at the angle %d", (angle) => {
    const v = AXIS.mul(angle);
    const q = quaternionFromRotationVector(v, "i");
    const along = AXIS.mul(AXIS.contract(points, "i"));
    const expected = points
      .sub(along)
      .mul(Math.cos(angle))
      .add(cross(AXIS, points, "i").mul(Math.sin(angle)))
      .add(along);
    for (const rotation of [v, q, q.mul(-3)]) {
      expectClose(rotateVectors(rotation, points, "i"), expected, 2e-15);
      expectClose(rotationMatrix(rotation, "i", "j").contract(points.rename({ i: "j" }), "j"), expected, 2e-15);
      expectClose(rotateVectors(invertRotation(rotation, "i"), expected, "i"), points, 2e-15);
    }
    for (const given of [q, q.mul(-3)]) {
      expect(rotationVectorFromQuaternion(given, "i").approxEquals(v, { absolute: 0, relative: 2e-15 })).toBe(true);
    }
  });

  it("compose with the second rotation first", () => {
    const [a, b] = [vector(0.3, -1, 2), Tensor.random({ point: 5, i: 4 }, { seed: 2 })];
    expectClose(
      rotateVectors(composeRotations(a, b, "i"), points, "i"),
      rotateVectors(a, rotateVectors(b, points, "i"), "i"),
      1e-14,
    );
  });

  it.each(ANGLES)("have exact first and second derivatives at the angle %d", (angle) => {
    const v = AXIS.mul(angle);
    const roundTrip = (x) => rotationVectorFromQuaternion(quaternionFromRotationVector(x, "i"), "i");
    expectClose(jacobian(roundTrip)(v), Tensor.identity({ i: 3, "i'": 3 }), 1e-13);
    expect(
      hessian((x) => roundTrip(x).sum())(v)
        .norm()
        .item(),
    ).toBeLessThan(1e-11);
    expect(checkGradient((x) => rotateVectors(x, points, "i").sin().sum(), v).passed).toBe(true);
  });

  it("keep float32, and refuse other sizes", () => {
    const single = AXIS.toDType("float32");
    const results = [
      rotationMatrix(single, "i", "j"),
      rotationVectorFromQuaternion(composeRotations(single, single, "i"), "i"),
    ];
    expect(results.map(({ dtype }) => dtype)).toEqual(["float32", "float32"]);
    expectTypedError(() => cross(vector(1, 2), AXIS, "i"), "SHAPE", /3 elements/);
    expectTypedError(() => rotateVectors(AXIS, AXIS, "axis"), "SHAPE", /"axis"/);
    expectTypedError(() => rotationMatrix(AXIS, "i", "i"), "SHAPE");
    expectTypedError(() => invertRotation([0, 0, 1], "i"), "INVALID_VALUE");
  });
});
