import { Isometry2, Isometry3, Matrix4, Point3, Rotation3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { describe, expect, test } from "vitest";
import { expectNear, expectSameMap } from "../support/near.js";
import { HARD_ANGLES, repeat, sampler } from "../support/samples.js";

const sample = sampler(6);

/** The matrix exponential of a twist, by its power series. */
function seriesExp({ x, y, z }, w) {
  const generator = new Matrix4(0, -w.z, w.y, x, w.z, 0, -w.x, y, -w.y, w.x, 0, z, 0, 0, 0, 0);
  let term = Matrix4.identity();
  let sum = term;
  for (let k = 1; k < 40; k++) {
    term = term.matmul(generator).scale(1 / k);
    sum = sum.add(term);
  }
  return sum;
}

describe.each([
  ["Isometry2", Isometry2, sample.pose2, sample.point2, sample.vector2],
  ["Isometry3", Isometry3, sample.pose3, sample.point3, sample.vector3],
])("%s", (_, Isometry, pose, point, vector) => {
  const forAll = (law) => repeat(500, () => law(pose(), pose(), point()));

  test("agrees with its homogeneous matrix, both ways", () => {
    forAll((a, b, p) => {
      const matrix = a.toHomogeneous();
      expectNear(a.transformPoint(p).toHomogeneous(), matrix.matmul(p.toHomogeneous()));
      expectNear(a.compose(b).toHomogeneous(), matrix.matmul(b.toHomogeneous()));
      expectNear(a.inverseCompose(b).toHomogeneous(), matrix.inverse().matmul(b.toHomogeneous()));
      expectSameMap(Isometry.fromHomogeneous(matrix), a);
      expectSameMap(Isometry.exp(a.log()), a);
    });
  });

  test("refuses a matrix that is not rigid", () => {
    const last = Isometry.identity().toHomogeneous().rows - 1;
    const withElement = (i, j, value) => () => {
      const rows = Isometry.identity().toHomogeneous().toRows();
      rows[i][j] = value;
      return Isometry.fromHomogeneous(rows);
    };
    expect(withElement(0, 0, 1.0001)).toThrow(/scale or shear/);
    expect(withElement(0, 1, 0.0001)).toThrow(/scale or shear/);
    expect(withElement(1, 1, -1)).toThrow(/reflection/);
    expect(withElement(last, 0, 0.5)).toThrow(/last row/);
    expect(withElement(last, last, 2)).toThrow(/last row/);
    expect(withElement(0, last, Infinity)).toThrow(/finite/);
  });

  test("turns about a point, and appends", () => {
    forAll((a, { rotation }, center) => {
      const about = Isometry.fromRotation(rotation, center);
      const shift = vector();
      expectNear(about.transformPoint(center.add(shift)), center.add(rotation.transformVector(shift)));
      expectSameMap(a.appendRotation(rotation, center), about.compose(a));
      expectSameMap(a.appendRotation(rotation), Isometry.fromRotation(rotation).compose(a));
      expectNear(a.appendRotation(rotation, a.translation).translation, a.translation, 0);
      expectSameMap(a.appendTranslation(shift), Isometry.fromTranslation(...shift.toArray()).compose(a));
    });
  });

  test("lerpSlerp keeps the origin on a line, and sclerp keeps a hinge in place", () => {
    forAll((a, b, hinge) => {
      const blend = a.lerpSlerp(b, 0.3);
      expectNear(blend.translation, a.translation.scale(0.7).addScaled(b.translation, 0.3));
      expectSameMap(blend.rotation, a.rotation.slerp(b.rotation, 0.3));
      const swung = a.compose(Isometry.fromRotation(b.rotation, hinge));
      expectNear(a.sclerp(swung, 0.3).transformPoint(hinge), a.transformPoint(hinge));
    });
  });

  test("inverseCompose loses nothing far from the origin", () => {
    const { rotation } = pose();
    const far = { x: 1e12, y: -1e12, z: 1e12 };
    const relative = new Isometry(far, rotation).inverseCompose(new Isometry({ ...far, x: 1e12 + 1 }, rotation));
    expectNear(relative.translation, rotation.inverseTransformVector({ x: 1, y: 0, z: 0 }), 1e-15);
  });

  test("copies a foreign translation, and refuses one that is not finite", () => {
    const position = { x: 1, y: 2, z: 3 };
    const { rotation } = pose();
    const held = Isometry.from({ translation: position, rotation });
    position.x = Number.NaN;
    expect(held.translation.x).toBe(1);
    expect(() => new Isometry(position, rotation)).toThrow(InvalidValueError);
    expect(() => Isometry.fromTranslation(0, Infinity, 0)).toThrow(InvalidValueError);
    expect(Isometry.fromTranslation(1e308, 1e308, 0).translation.y).toBe(1e308);
  });

  test("shares its own kind of translation, and refuses a product that overflows", () => {
    const far = Isometry.fromTranslation(1e308, 0, 0);
    expect(new Isometry(far.translation, { ...far.rotation }).translation).toBe(far.translation);
    expect(() => far.compose(far)).toThrow(/expected a translation with finite x/);
    expect(far.compose({ ...far.inverse() }).equals(Isometry.identity())).toBe(true);
  });
});

test("exp is the matrix exponential, and log undoes it short of a half turn", () => {
  for (const angle of HARD_ANGLES.concat(repeat(100, sample.angle))) {
    const twist = { linear: sample.vector3(), angular: sample.axis().scale(angle) };
    expectNear(Isometry3.exp(twist).toHomogeneous(), seriesExp(twist.linear, twist.angular));
    const flat = { linear: sample.vector2(), angular: angle };
    const m = seriesExp({ ...flat.linear, z: 0 }, { x: 0, y: 0, z: angle });
    expectNear(Isometry2.exp(flat).toHomogeneous(), [m.m00, m.m01, m.m03, m.m10, m.m11, m.m13, 0, 0, 1]);
    if (Math.abs(angle) > Math.PI - 1e-14) continue;
    expectNear(Isometry3.exp(twist).log(), twist);
    expectNear(Isometry2.exp(flat).log(), flat);
  }
});

test("a flip keeps the origin and one of the frame's own axes", () => {
  const pose = sample.pose3();
  for (const axis of ["x", "y", "z"]) {
    const signs = Vector3.fromArray(["x", "y", "z"].map((name) => (name === axis ? 1 : -1)));
    const p = sample.vector3();
    expectNear(pose.flip(axis).transformPoint(p), pose.transformPoint(p.mul(signs)));
  }
  expect(() => pose.flip("w")).toThrow(InvalidValueError);
});

test("faceTowards is an observer's pose, and lookAt is a view", () => {
  repeat(100, () => {
    const [eye, target, up] = [sample.point3(), sample.point3(), sample.vector3()];
    const distance = eye.distanceTo(target);
    const pose = Isometry3.faceTowards(eye, target, up);
    expectNear(pose.transformPoint(Point3.origin()), eye);
    expectNear(pose.transformPoint({ x: 0, y: 0, z: distance }), target);
    expectSameMap(Isometry3.lookAt(eye, target, up, { handedness: "left" }), pose.inverse());
    expectSameMap(Isometry3.lookAt(eye, target, up), pose.flip("y").inverse());
  });
});

test("a pose takes a rotation matrix or a bare quaternion, and holds a unit quaternion", () => {
  const expected = UnitQuaternion.fromEuler(0, 0, Math.PI / 2);
  for (const rotation of [Rotation3.fromEuler(0, 0, Math.PI / 2), { x: 0, y: 0, z: 5, w: 5 }]) {
    expectNear(new Isometry3(Vector3.zero(), rotation).rotation, expected);
  }
});

test("controllers' poses are in degrees, each in its own order", () => {
  // From SciPy: Rotation.from_euler("ZYX", [30, -50, 110], degrees=True).
  const expected = new Isometry3(
    { x: 1, y: 2, z: 3 },
    UnitQuaternion.fromXyzw(...[0.7798458177008251, -0.04199590231211223, 0.46893618390542424, 0.4125235753599315]),
  );
  const [kuka, fanuc] = [
    { x: 1, y: 2, z: 3, a: 30, b: -50, c: 110 },
    { x: 1, y: 2, z: 3, w: 110, p: -50, r: 30 },
  ];
  for (const [name, pose] of [
    ["Xyzabc", kuka],
    ["Xyzwpr", fanuc],
  ]) {
    for (const given of [pose, Object.values(pose)])
      expect(Isometry3[`from${name}`](given).approxEquals(expected)).toBe(true);
    for (const [key, value] of Object.entries(pose)) expect(expected[`to${name}`]()[key]).toBeCloseTo(value, 12);
  }
  const locked = Isometry3.fromXyzabc([0, 0, 0, 10, 90, 40]);
  expect(Isometry3.fromXyzabc(locked.toXyzabc()).approxEquals(locked)).toBe(true);
  expect(() => Isometry3.fromXyzabc(fanuc)).toThrow(/x, y, z, a, b, c/);
});
