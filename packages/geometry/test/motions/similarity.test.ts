import * as g from "@orthant/geometry";
import { InvalidValueError, Random } from "@orthant/linalg-core";
import { Matrix4, Quaternion, Vector3 } from "three";
import { describe, expect, test } from "vitest";

const CLOSE = { absolute: 1e-12, relative: 1e-12 };

describe.each([
  [2, g.Similarity2, g.Homogeneous2, g.randomIsometry2, g.Isometry2, g.Vector2],
  [3, g.Similarity3, g.Homogeneous3, g.randomIsometry3, g.Isometry3, g.Vector3],
])("in %i dimensions", (dimension, Similarity, Homogeneous, randomPose, Isometry, Vector) => {
  const random = new Random(dimension);
  const sample = () => Similarity.from({ isometry: randomPose(random), scale: random.uniform(0.2, 5) });
  const matrixOf = (transform) => new Homogeneous(transform.toHomogeneous());

  test("a similarity acts as its matrix does", () => {
    for (let i = 0; i < 100; i++) {
      const [a, b, pose] = [sample(), sample(), randomPose(random)];
      const [m, point] = [matrixOf(a), pose.translation];
      const pairs = [
        [m, Homogeneous.fromIsometry(a.isometry).prependScaling(a.scale)],
        [matrixOf(a.compose(b)), m.compose(matrixOf(b))],
        [matrixOf(a.compose(pose)), m.compose(pose)],
        [matrixOf(a.inverse()), m.inverse()],
        [matrixOf(a.appendScaling(3, point)), Homogeneous.fromScaling(3, point).compose(m)],
        [matrixOf(a.prependScaling(3)), m.prependScaling(3)],
        [matrixOf(a.appendRotation(pose.rotation)), m.appendRotation(pose.rotation)],
        [matrixOf(a.appendTranslation(point)), m.appendTranslation(point)],
        [a.transformPoint(point), m.transformPoint(point)],
        [a.transformVector(point), m.transformVector(point)],
        [a.inverseTransformPoint(point), m.inverse().transformPoint(point)],
        [a.inverseTransformVector(point), m.inverse().transformVector(point)],
        [Vector.fromArray(a.transformPoints(point.toArray())), m.transformPoint(point)],
        [Vector.fromArray(a.transformVectors(point.toArray())), m.transformVector(point)],
        [Similarity.fromHomogeneous(m.matrix), a],
      ];
      expect(pairs.findIndex(([ours, expected]) => !ours.approxEquals(expected, CLOSE))).toBe(-1);
    }
  });

  test("a scale is never lost", () => {
    expect(() => Isometry.identity().compose(sample())).toThrow(InvalidValueError);
    expect(() => Similarity.fromScaling(0)).toThrow(/above 0/);
    expect(() => Similarity.fromHomogeneous(Homogeneous.fromScaling({ x: 1, y: 2, z: 1 }).matrix)).toThrow(/one scale/);
    expect(() => Similarity.fromHomogeneous(Homogeneous.fromScaling({ x: 1, y: -1, z: 1 }).matrix)).toThrow(
      /reflection/,
    );
  });

  test.each([1, -1, 1e-200, 1e200])("a matrix gives back its parts, with an x scale of %d", (x) => {
    const pose = randomPose(random);
    const parts = Homogeneous.fromParts({ ...pose, scale: { x, y: 2, z: 3 } }).decompose();
    expect(pose.approxEquals(parts, CLOSE)).toBe(true);
    expect([parts.scale.x / x, parts.scale.y]).toEqual([expect.closeTo(1, 12), expect.closeTo(2, 12)]);
  });

  test("shear and a flat matrix have no parts", () => {
    const sheared = Homogeneous.fromIsometry(randomPose(random)).appendScaling({ x: 1, y: 2, z: 3 });
    expect(() => sheared.decompose()).toThrow(/shear/);
    expect(() => Homogeneous.fromScaling(0).decompose()).toThrow(/other than zero/);
  });
});

test("a mirror is taken apart as three.js does it, and a perspective is not", () => {
  const transform = g.Homogeneous3.fromParts({ ...g.randomIsometry3(4), scale: { x: 1, y: -2, z: 3 } });
  const [translation, rotation, scale] = [new Vector3(), new Quaternion(), new Vector3()];
  new Matrix4().fromArray(transform.toColumnMajor()).decompose(translation, rotation, scale);
  const parts = transform.decompose();
  expect([parts.rotation.approxEquals(rotation), parts.scale.approxEquals(scale)]).toEqual([true, true]);
  expect(() => g.Homogeneous3.perspective({ fovY: 1, aspect: 1, near: 1, far: 2 }).decompose()).toThrow(/last row/);
});

test("stored similarities open", () => {
  const plane = g.Similarity2.fromJSON({ type: "Similarity2", version: 1, data: [1, 2, 0, 1, 3] });
  const space = g.Similarity3.fromJSON({ type: "Similarity3", version: 1, data: [1, 2, 3, 0, 0, 1, 0, 3] });
  expect([[...plane.transformPoint({ x: 1, y: 0 })], [...space.transformPoint({ x: 1, y: 0, z: 0 })]]).toEqual([
    [1, 5],
    [-2, 2, 3],
  ]);
});
