import { svd } from "@orthant/decomp";
import {
  Circle2,
  fitCircle,
  fitIsometry2,
  fitIsometry3,
  fitPlane,
  fitSphere,
  Isometry2,
  Isometry3,
  Sphere3,
  SvdBasis2,
  SvdBasis3,
} from "@orthant/geometry";
import { ConvergenceError, InvalidValueError, Matrix, ShapeError } from "@orthant/linalg-core";
import { describe, expect, test } from "vitest";
import { expectNear, expectSameMap } from "../support/near.js";
import { repeat, sampler } from "../support/samples.js";

const sample = sampler(12);
const rootMeanSquare = (values) => Math.hypot(...values) / Math.sqrt(values.length);
const PLANE = { dimension: 2, point: sample.point2, vector: sample.vector2, pose: sample.pose2 };
const SPACE = { dimension: 3, point: sample.point3, vector: sample.vector3, pose: sample.pose3 };

/** Whole weights, and the list in which each point stands that many times. */
function withWeights(count) {
  const weights = repeat(count, (i) => i % 4);
  return { weights, spread: (points) => points.flatMap((point, i) => repeat(weights[i], () => point)) };
}

describe.each([
  ["fitIsometry2", fitIsometry2, Isometry2, PLANE],
  ["fitIsometry3", fitIsometry3, Isometry3, SPACE],
])("%s", (_, fit, Isometry, { dimension, point, vector, pose }) => {
  test.each([1, 1e-200, 1e200])("recovers a motion at scale %d", (scale) => {
    repeat(200, () => {
      const { translation, rotation } = pose();
      const motion = new Isometry(translation.scale(scale), rotation);
      const from = repeat(8, () => point().scale(scale));
      const { transform, rms } = fit(
        from,
        from.map((p) => motion.transformPoint(p)),
      );
      expectSameMap(transform.rotation, rotation);
      expectNear([transform.translation, rms], [motion.translation, 0], 1e-12 * scale);
    });
  });

  test("beats every nearby motion on noisy and on mirrored pairs", () => {
    const from = repeat(20, point);
    const noisy = from.map((p) => p.addScaled(vector(), 0.3));
    for (const to of [noisy, from.map((p) => ({ ...p, x: -p.x }))]) {
      const cost = (motion) => rootMeanSquare(from.map((p, i) => motion.transformPoint(p).distanceTo(to[i])));
      const { transform, rms } = fit(from, to);
      expectNear(rms, cost(transform));
      expect(rms).toBeGreaterThan(0.1);
      for (const reach of [1e-4, 1])
        repeat(200, () => expect(cost(pose().pow(reach).compose(transform))).toBeGreaterThan(rms));
    }
  });

  test("is exact for one point, collinear points and a slender bar", () => {
    const direction = vector();
    const bar = (width) => repeat(9, (i) => point().scale(width).addScaled(direction, i));
    for (const from of [[point()], bar(0), bar(1e-4)]) {
      const motion = pose();
      expect(
        fit(
          from,
          from.map((p) => motion.transformPoint(p)),
        ).rms,
      ).toBeLessThan(1e-10);
    }
  });

  test("a weight counts as repetition", () => {
    const [from, to] = repeat(2, () => repeat(12, point));
    const { weights, spread } = withWeights(12);
    const [weighted, repeated] = [fit(from, to, { weights }), fit(spread(from), spread(to))];
    expectSameMap(weighted.transform, repeated.transform);
    expectNear(weighted.rms, repeated.rms);
  });

  test("refuses unpaired points and unusable weights", () => {
    const points = sample.flat(3 * dimension);
    expect(() => fit(points, points.subarray(dimension))).toThrow(ShapeError);
    expect(() => fit([], [])).toThrow(ShapeError);
    expect(() => fit(points, points, { weights: [1, 1] })).toThrow(ShapeError);
    for (const weights of [
      [1, -1, 1],
      [0, 0, 0],
      [1, Number.NaN, 1],
    ]) {
      expect(() => fit(points, points, { weights })).toThrow(InvalidValueError);
    }
  });
});

describe.each([
  ["SvdBasis2", SvdBasis2, PLANE],
  ["SvdBasis3", SvdBasis3, SPACE],
])("%s", (_, SvdBasis, { dimension, point, vector, pose }) => {
  test("has the singular values of the centered points, and a frame that decorrelates them", () => {
    repeat(50, () => {
      const points = repeat(30, point);
      const basis = SvdBasis.fromPoints(points);
      const { s } = svd(Matrix.fromRows(points.map((p) => p.sub(basis.center).toArray())));
      expectNear(basis.singularValues, s);
      const local = Matrix.fromRows(points.map((p) => basis.toIsometry().transformPoint(p).toArray()));
      const covariance = local
        .transpose()
        .matmul(local)
        .scale(1 / 30);
      expectNear(covariance.toRows(), Matrix.fromDiagonal(basis.variances.toArray()).toRows());
      expectNear(basis.toIsometry().transformVector(basis.largest()).x, 1);
      expectNear(basis.toIsometry().transformVector(basis.smallest()).toArray().at(-1), 1);
    });
  });

  test.each([0, 1e6])("finds the rank %d from the origin", (distance) => {
    for (let rank = 0; rank <= dimension; rank++) {
      repeat(30, () => {
        const [origin, directions] = [point().scale(distance), repeat(rank, vector)];
        const points = repeat(100, () => directions.reduce((p, v) => p.addScaled(v, sample.random.normal()), origin));
        expect(SvdBasis.fromPoints(points).rank()).toBe(rank);
        expect(SvdBasis.fromPoints(points).rank({ tolerance: 1e3 })).toBe(0);
      });
    }
  });

  test("resolves a spread of 1e-10 beside one of 1, which a covariance matrix cannot", () => {
    const motion = pose();
    const corners = [-1, 1].flatMap((x) => [-1e-10, 1e-10].map((y) => motion.transformPoint({ x, y, z: 0 })));
    expectNear(SvdBasis.fromPoints(corners).standardDeviations.y / 1e-10, 1, 1e-5);
  });

  test("a weight counts as repetition", () => {
    const points = repeat(12, point);
    const { weights, spread } = withWeights(12);
    expectNear(SvdBasis.fromPoints(points, { weights }), SvdBasis.fromPoints(spread(points)));
  });
});

describe("fitPlane", () => {
  test("lies midway between two layers of points", () => {
    repeat(50, () => {
      const pose = sample.pose3();
      const layers = repeat(10, sample.point2).flatMap(({ x, y }) =>
        [0.01, -0.01].map((z) => pose.transformPoint({ x, y, z })),
      );
      const { plane, rms } = fitPlane(layers);
      expectNear(
        [rms, ...layers.map((p) => Math.abs(plane.signedDistanceTo(p)))],
        repeat(21, () => 0.01),
      );
    });
  });

  test("refuses a line, and too few points", () => {
    expect(() => fitPlane(repeat(9, (i) => ({ x: 1e6 + 0.1 * i, y: 0.3 * i, z: 0.7 * i })))).toThrow(/collinear/);
    expect(() => fitPlane([0, 0, 0, 1, 1, 1])).toThrow(ShapeError);
  });
});

describe.each([
  ["fitCircle", fitCircle, Circle2, "circle", PLANE],
  ["fitSphere", fitSphere, Sphere3, "sphere", SPACE],
])("%s", (_, fit, Round, key, { dimension, point, vector }) => {
  /** Points on a cap of about `width` radians, each `noise` radii off the surface. */
  const probe = ({ center, radius }, count, width, noise) => {
    const pole = vector().normalize();
    const direction = () => pole.addScaled(vector(), width).normalize();
    return repeat(count, () => center.addScaled(direction(), radius * (1 + noise * sample.random.normal())));
  };

  test.each([
    ["all round", 1, 1, 10, 1e-12],
    ["on a short arc", 1, 1, 0.01, 1e-9],
    ["far from the origin", 1e6, 1, 10, 1e-8],
    ["of a huge one", 1e200, 1e200, 10, 1e188],
    ["of a tiny one", 1e-200, 1e-200, 10, 1e-212],
  ])("recovers exact points %s", (_, distance, radius, width, tolerance) => {
    repeat(50, () => {
      const truth = new Round(point().scale(distance), radius);
      const result = fit(probe(truth, 12, width, 0));
      expectNear([result[key], result.rms], [truth, 0], tolerance);
    });
  });

  test.each([
    [10, 0.05],
    [0.2, 0.02],
    [0.03, 0.01],
    [10, 1],
  ])("minimizes distances, not an algebraic error, on a cap of %d with noise %d", (width, noise) => {
    repeat(50, () => {
      const truth = new Round(point(), 3);
      const points = probe(truth, 25, width, noise);
      const cost = (shape) => rootMeanSquare(points.map((p) => shape.signedDistanceTo(p)));
      const { rms, [key]: best } = fit(points);
      expectNear(rms, cost(best), 1e-9);
      expect(rms).toBeLessThan(cost(truth));
      repeat(20, () => {
        const nearby = new Round(best.center.addScaled(vector(), 1e-4), best.radius + 1e-4 * sample.random.normal());
        expect(cost(nearby)).toBeGreaterThan(rms - 1e-11);
      });
    });
  });

  test("a weight counts as repetition", () => {
    const points = probe(new Round(point(), 2), 16, 10, 0.05);
    const { weights, spread } = withWeights(16);
    expectNear(fit(points, { weights }), fit(spread(points)), 1e-7);
  });

  test("refuses flat points, too few, and a cap on iterations that it reaches", () => {
    expect(() => fit(repeat(9, (i) => ({ x: i, y: 2 * i, z: i * i })))).toThrow(InvalidValueError);
    expect(() => fit(repeat(dimension, point))).toThrow(ShapeError);
    expect(() => fit(repeat(20, point), { maxIterations: 1 })).toThrow(ConvergenceError);
  });
});

test("a circle through a square's corners and its center leaves the symmetric saddle", () => {
  // About the middle, the best radius is 0.8 and leaves 0.4.
  expect(fitCircle([1, 0, 0, 1, -1, 0, 0, -1, 0, 0]).rms).toBeLessThan(0.35);
});
