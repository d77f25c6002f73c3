import { Matrix3, Rotation3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { InvalidValueError, Matrix } from "@orthant/linalg-core";
import { describe, expect, test } from "vitest";
import { expectNear, expectSameMap } from "../support/near.js";
import { HARD_ANGLES, NUDGES, repeat, sampler } from "../support/samples.js";

const sample = sampler(2);
const TURNS = HARD_ANGLES.flatMap((angle) => repeat(6, () => [sample.axis(), angle])).concat(
  repeat(300, () => [sample.axis(), sample.random.uniform(-7, 7)]),
);
const SEQUENCES = ["xyz", "xzy", "yxz", "yzx", "zxy", "zyx", "xyx", "xzx", "yxy", "yzy", "zxz", "zyz"];
const AXES = { x: Vector3.unitX(), y: Vector3.unitY(), z: Vector3.unitZ() };

function rodrigues(axis, angle) {
  const k = axis.crossMatrix();
  return Matrix3.identity()
    .add(k.scale(Math.sin(angle)))
    .add(k.matmul(k).scale(1 - Math.cos(angle)));
}

describe.each([
  ["UnitQuaternion", UnitQuaternion],
  ["Rotation3", Rotation3],
])("%s", (_, Rotation) => {
  test("axis and angle agree with Rodrigues' formula, both ways", () => {
    for (const [axis, angle] of TURNS) {
      const matrix = rodrigues(axis, angle);
      expectNear(Rotation.fromAxisAngle(axis.scale(7), angle).toMatrix(), matrix);
      expectNear(Rotation.fromScaledAxis(axis.scale(angle)).toMatrix(), matrix);
      const rotation = Rotation.fromMatrix(matrix);
      expectNear(rotation.toMatrix(), matrix);
      const back = rotation.toAxisAngle();
      expectNear(back.angle, Math.abs(Math.atan2(Math.sin(angle), Math.cos(angle))));
      expectNear(rodrigues(back.axis, back.angle), matrix);
      expectNear(rotation.toScaledAxis(), back.axis.scale(back.angle));
      expectSameMap(Rotation3.from(rotation).toQuaternion(), rotation);
      expectSameMap(UnitQuaternion.from(rotation), rotation);
    }
  });

  test("a tiny angle keeps its digits", () => {
    for (const angle of [1e-5, 1e-9, 1e-17, 1e-100, 1e-200]) {
      const scaledAxis = sample.axis().scale(angle);
      const rotation = Rotation.fromScaledAxis(scaledAxis);
      expectNear(rotation.toScaledAxis(), scaledAxis, 1e-14 * angle);
      expectNear(Rotation.identity().angleTo(rotation), angle, 1e-14 * angle);
    }
    expect(Rotation.identity().axis()).toBeUndefined();
  });

  test("the angle to another is that of the step between them", () => {
    for (const [axis, angle] of TURNS) {
      const start = Rotation.from(sample.rotation3());
      const step = Rotation.fromAxisAngle(axis, angle);
      expectNear(start.angleTo(step.compose(start)), step.angle());
    }
  });

  describe.each(["intrinsic", "extrinsic"])("%s Euler angles", (frame) => {
    test.each(SEQUENCES)("%s is a product of three turns, and is rebuilt through gimbal lock", (sequence) => {
      const convention = { sequence, frame };
      const [low, high] = sequence[0] === sequence[2] ? [0, Math.PI] : [-Math.PI / 2, Math.PI / 2];
      const middles = [low, high, (low + high) / 2].flatMap((middle) => NUDGES.map((nudge) => middle + nudge));
      for (const middle of middles.concat(repeat(50, sample.angle))) {
        const angles = [sample.angle(), middle, sample.angle()];
        const turns = angles.map((angle, i) => rodrigues(AXES[sequence[i]], angle));
        const product = (frame === "intrinsic" ? turns : turns.reverse()).reduce((a, b) => a.matmul(b));
        const rotation = Rotation.fromEulerAngles(angles, convention);
        expectNear(rotation.toMatrix(), product);
        const back = rotation.toEulerAngles(convention);
        expectNear(Rotation.fromEulerAngles(back, convention).toMatrix(), product);
        expect(back[1] >= low && back[1] <= high && back.every((angle) => Math.abs(angle) <= Math.PI)).toBe(true);
      }
      const plain = [-2.5, low + 1, 0.75];
      expectNear(Rotation.fromEulerAngles(plain, convention).toEulerAngles(convention), plain);
    });
  });

  test("roll, pitch and yaw turn about the fixed x, y and z axes", () => {
    const rotation = Rotation.fromEuler(0.3, -0.7, 2);
    expectNear(
      rotation.toMatrix(),
      rodrigues(AXES.z, 2).matmul(rodrigues(AXES.y, -0.7)).matmul(rodrigues(AXES.x, 0.3)),
    );
    const { roll, pitch, yaw } = rotation.toEuler();
    expectNear([roll, pitch, yaw], [0.3, -0.7, 2]);
  });

  test.each([1, -1])("at a pitch of %d × π/2, roll is 0 and yaw takes the whole turn", (sign) => {
    repeat(200, () => {
      const rotation = Rotation.fromEuler(sample.angle(), (sign * Math.PI) / 2, sample.angle());
      const { roll, pitch, yaw } = rotation.toEuler();
      expectNear([roll, pitch], [0, (sign * Math.PI) / 2]);
      expectSameMap(Rotation.fromEuler(roll, pitch, yaw), rotation);
    });
  });

  test.each([
    { sequence: "xxy", frame: "intrinsic" },
    { sequence: "XYZ", frame: "intrinsic" },
    { sequence: "xyz" },
    "xyz",
  ])("refuses the convention %o", (convention) => {
    expect(() => Rotation.fromEulerAngles([0, 0, 0], convention)).toThrow(InvalidValueError);
    expect(() => Rotation.identity().toEulerAngles(convention)).toThrow(InvalidValueError);
  });

  test("takes a matrix that passed through float32, and makes it orthogonal again", () => {
    repeat(200, () => {
      const exact = sample.rotation3();
      const rounded = Rotation.fromMatrix(Matrix.fromRows(exact.toMatrix().toRows(), { dtype: "float32" }));
      expectSameMap(rounded, exact, 1e-6);
      expectNear(rounded.toMatrix().matmul(rounded.toMatrix().transpose()), Matrix3.identity(), 1e-14);
    });
  });

  test("refuses scale, shear and reflection, and says which", () => {
    const scaled = Matrix3.identity().scale(1.001);
    expect(() => Rotation.fromMatrix(scaled)).toThrow(/scale or shear/);
    expect(() => Rotation.fromMatrix(new Matrix3(1, 0.1, 0, 0, 1, 0, 0, 0, 1))).toThrow(/scale or shear/);
    expect(() => Rotation.fromMatrix(Matrix3.identity().scale(-1))).toThrow(/reflection/);
    expect(() => Rotation.fromMatrix(Matrix3.identity().scale(Number.NaN))).toThrow(/finite/);
    expectSameMap(Rotation.fromMatrix(scaled, { tolerance: 0.01 }), Rotation.identity());
  });
});

test("a homogeneous matrix converts to a rotation only if it fixes the origin", () => {
  for (const [axis, angle] of TURNS) {
    const rotation = Rotation3.fromAxisAngle(axis, angle);
    expectSameMap(Rotation3.fromHomogeneous(rotation.toHomogeneous()), rotation);
  }
  const shifted = Rotation3.identity().toHomogeneous().toRows();
  shifted[0][3] = 1;
  expect(() => Rotation3.fromHomogeneous(shifted)).toThrow(/last column/);
});

describe("Rotation3.nearestTo", () => {
  test("leaves diag(1, -1, -1) as it is", () => {
    const halfTurn = Matrix3.fromDiagonal({ x: 1, y: -1, z: -1 });
    expectNear(Rotation3.nearestTo(halfTurn).matrix, halfTurn, 0);
  });

  // Of U diag(s) Vᵀ with rotations U and V, no rotation has a greater inner product than the signed sum of s.
  test.each([
    ["scaled", [3, 3, 3]],
    ["stretched", [5, 2, 0.1]],
    ["reflecting", [3, 2, -1]],
    ["a pure reflection", [1, 1, -1]],
    ["of rank 2", [2, 1, 0]],
    ["of rank 1", [2, 0, 0]],
    ["zero", [0, 0, 0]],
  ])("gives a proper rotation at least distance from a matrix that is %s", (_, values) => {
    for (const scale of [1, 1e300, 1e-300]) {
      repeat(100, () => {
        const stretch = Matrix3.fromDiagonal(Vector3.fromArray(values));
        const matrix = sample.rotation3().toMatrix().matmul(stretch).matmul(sample.rotation3().toMatrix());
        const nearest = Rotation3.nearestTo(matrix.scale(scale)).matrix;
        expectNear(nearest.transpose().matmul(nearest), Matrix3.identity());
        expectNear(nearest.det(), 1);
        expectNear(nearest.transpose().matmul(matrix).trace(), stretch.trace());
      });
    }
  });

  test("renormalize removes the drift of a long product", () => {
    const step = Rotation3.fromEuler(0.1, 0.2, 0.3);
    let product = Rotation3.identity();
    for (let i = 0; i < 100_000; i++) product = product.compose(step);
    const { matrix } = product.renormalize();
    expectNear(matrix.transpose().matmul(matrix), Matrix3.identity(), 2e-15);
    expectNear(matrix, step.pow(100_000).matrix, 1e-9);
  });
});
