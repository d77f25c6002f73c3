import {
  Circle2,
  Curve2,
  Curve3,
  circumscribedCircle,
  circumscribedCylinder,
  cylindricity,
  fitCircle,
  fitCircle3,
  fitCone,
  fitConsensus,
  fitCylinder,
  fitLine2,
  fitLine3,
  flatness,
  Isometry3,
  inscribedCircle,
  inscribedCylinder,
  Point2,
  Point3,
  roundness,
  Vector3,
} from "@orthant/geometry";
import { InvalidValueError, Random, ShapeError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { randomPose } from "../mesh/shapes.js";

const list = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const around = (radius, angle, z) => new Point3(radius * Math.cos(angle), radius * Math.sin(angle), z);
const placed = (pose, points) => points.map((point) => pose.transformPoint(point));
const axisOf = (pose) => pose.transformVector(Vector3.unitZ());
const sineBetween = (a, b) => a.cross(b).norm();
const rmsOf = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);

/** Points of a surface of revolution about z with radius 5 at z = 0, and their errors along its normal. */
function revolved(random, { count = 300, arc = 2 * Math.PI, length = 10, slope = 0, noise = 0 }) {
  const errors = list(count, () => noise * random.normal());
  const points = errors.map((error) => {
    const z = random.uniform(0, length);
    return around(5 + slope * z + error * Math.hypot(1, slope), random.uniform(0, arc), z);
  });
  return { points, errors };
}

it("fits lines, vertical ones too", () => {
  const { line, rms } = fitLine2([1, 0, 3, 0, 1, 9, 3, 9]);
  expect([...line.origin.toArray(), line.direction.y, rms].map((x) => +x.toFixed(12))).toEqual([2, 4.5, 1, 1]);
  expect(fitLine3([0, 3, 4, 0, -3, -4, 50, 3, 4, 50, -3, -4]).rms).toBeCloseTo(5, 12);
  expect(() => fitLine3([1, 2, 3, 1, 2, 3])).toThrow(InvalidValueError);
});

describe("circles in space", () => {
  const pose = randomPose(new Random(1));
  const ring = placed(
    pose,
    list(12, (i) => around(3, (i * Math.PI) / 6, i % 2 ? 0.1 : -0.1)),
  );

  it("measures distances in space", () => {
    const { circle, rms } = fitCircle3(ring);
    expect(circle.center.distanceTo(pose.transformPoint(Point3.origin()))).toBeLessThan(1e-12);
    expect(sineBetween(circle.normal, axisOf(pose))).toBeLessThan(1e-12);
    expect([circle.radius, rms].map((x) => +x.toFixed(12))).toEqual([3, 0.1]);
  });

  it("takes a curve in its own dimension, and never its array in another", () => {
    const curve = new Curve3(ring, { closed: true });
    expect(fitCircle(curve)).toEqual(fitCircle3(ring));
    expect(() => fitCircle(new Curve3(ring).points)).toThrow(/those of a Curve3/);
    expect(fitCircle(new Curve2([5, 0, 0, 5, -3, 4])).circle.radius).toBeCloseTo(5, 12);
    expect(() => fitCircle3(new Curve2([5, 0, 0, 5, -3, 4]))).toThrow(ShapeError);
  });
});

describe.each([
  ["a whole one", {}],
  ["a long rod", { length: 2000 }],
  ["a thin ring", { length: 0.2 }],
  ["an arc of 10°", { arc: 0.17 }],
  ["a short patch of 20°", { arc: 0.35, length: 1 }],
  ["nine points", { count: 9 }],
])("fitCylinder of %s", (_, options) => {
  it.each([1, 2, 3])("is exact, and with noise no worse than the truth (seed %d)", (seed) => {
    const random = new Random(seed);
    const pose = randomPose(random).appendTranslation(new Vector3(1e4, 0, 0));
    const { cylinder } = fitCylinder(placed(pose, revolved(random, options).points));
    expect(cylinder.radius).toBeCloseTo(5, 7);
    expect(sineBetween(cylinder.direction, axisOf(pose))).toBeLessThan(1e-8);
    const { points, errors } = revolved(random, { ...options, noise: 0.002 });
    const noisy = fitCylinder(placed(pose, points));
    expect(noisy.rms).toBeLessThanOrEqual(rmsOf(errors));
    expect(noisy.cylinder.radius / 5).toBeCloseTo(1, 1);
  });
});

it("starts a cylinder from a direction, where few points fit several", () => {
  const points = [0, 4].flatMap((z) => list(4, (i) => around(2, (i * Math.PI) / 2, z)));
  const { cylinder } = fitCylinder(points, { direction: { x: 0.1, y: 0, z: 1 } });
  expect([cylinder.radius, cylinder.point.z].map((x) => +x.toFixed(9))).toEqual([2, 2]);
  expect(() => fitCylinder(list(9, (i) => around(2, i, 0)))).toThrow(/in a plane/);
});

it.each([
  [0.02, 6.3],
  [0.5, 6.3],
  [-0.4, 1.5],
  [1, 0.7],
  [6, 3],
])("fits a cone of slope %d over %d rad", (slope, arc) => {
  for (const seed of [1, 2, 3]) {
    const random = new Random(seed);
    const pose = randomPose(random);
    const { cone } = fitCone(placed(pose, revolved(random, { slope, arc }).points));
    expect(cone.halfAngle).toBeCloseTo(Math.atan(Math.abs(slope)), 9);
    expect(cone.apex.distanceTo(pose.transformPoint(new Point3(0, 0, -5 / slope)))).toBeLessThan(1e-7);
    expect(cone.direction.dot(axisOf(pose))).toBeCloseTo(Math.sign(slope), 9);
    const { points, errors } = revolved(random, { slope, arc, noise: 0.005 });
    expect(fitCone(points).rms).toBeLessThanOrEqual(rmsOf(errors));
  }
});

describe("minimum zones", () => {
  const pairsOf = (items) => items.flatMap((a, i) => items.slice(i + 1).map((b) => [a, b]));
  const spanOf = (values) => Math.max(...values) - Math.min(...values);

  it.each([1, 2, 3, 4])("flatness is the least width across any two chords (seed %d)", (seed) => {
    const random = new Random(seed);
    const points = placed(
      randomPose(random),
      list(12, () => new Point3(random.normal(), random.normal(), random.normal() / 50)),
    );
    const normals = pairsOf(pairsOf(points).map(([a, b]) => a.sub(b))).map(([u, v]) => u.cross(v).normalize());
    const { width, plane } = flatness(points);
    expect(width).toBeCloseTo(Math.min(...normals.map((n) => spanOf(points.map((p) => n.dot(p))))), 12);
    expect(Math.max(...points.map((point) => plane.signedDistanceTo(point)))).toBeCloseTo(width / 2, 12);
  });

  it.each([1, 2, 3, 4])("circles are the best about any crossing of two bisectors (seed %d)", (seed) => {
    const random = new Random(seed);
    const points = list(11, (i) =>
      new Circle2(new Point2(7, 3), 5 + random.normal() / 20).pointAtAngle(0.57 * i + random.normal() / 9),
    );
    const bisectors = pairsOf(points).map(([a, b]) => ({ middle: a.lerp(b, 0.5), across: a.sub(b) }));
    const centers = pairsOf(bisectors)
      .map(([a, b]) =>
        a.middle.addScaled(
          a.across.perpendicular(),
          b.middle.sub(a.middle).dot(b.across) / a.across.perpendicular().dot(b.across),
        ),
      )
      .concat(bisectors.map(({ middle }) => middle))
      .filter((center) => center.distanceTo({ x: 7, y: 3 }) < 2);
    const radii = centers.map((center) => points.map((point) => point.distanceTo(center)));
    expect(roundness(points).width).toBeCloseTo(Math.min(...radii.map(spanOf)), 11);
    expect(circumscribedCircle(points).radius).toBeCloseTo(Math.min(...radii.map((r) => Math.max(...r))), 11);
    expect(inscribedCircle(points).radius).toBeCloseTo(Math.max(...radii.map((r) => Math.min(...r))), 11);
  });

  it("finds the zone of a lobed bore whose points crowd one side", () => {
    const random = new Random(1);
    const pose = randomPose(random).compose(Isometry3.fromTranslation(1e3, 0, 0));
    const lobed = (angle, z) => around(5 + 0.01 * Math.cos(3 * angle), angle, z);
    const rings = [0, 8].flatMap((z) => list(6, (i) => lobed((i * Math.PI) / 3, z)));
    const points = placed(pose, [...rings, ...list(400, () => lobed(random.uniform(-0.5, 1), random.uniform(0, 5)))]);
    expect(fitCylinder(points).cylinder.radius).not.toBeCloseTo(5, 4);
    expect(cylindricity(points).width).toBeCloseTo(0.02, 10);
    expect(inscribedCylinder(points).radius).toBeCloseTo(4.99, 10);
    expect(circumscribedCylinder(points).radius).toBeCloseTo(5.01, 10);
    expect(roundness(new Curve3(points.slice(0, 6))).width).toBeCloseTo(0.02, 10);
  });

  it("measures ovals and perfect shapes, and refuses a size from an arc", () => {
    const oval = list(360, (i) => new Point2(5.1 * Math.cos((i * Math.PI) / 180), 5 * Math.sin((i * Math.PI) / 180)));
    expect([roundness(oval).width, circumscribedCircle(oval).radius].map((x) => +x.toFixed(9))).toEqual([0.1, 5.1]);
    expect(inscribedCircle(oval).radius).toBeCloseTo(5, 3);
    expect(cylindricity(revolved(new Random(1), {}).points).width).toBeLessThan(1e-13);
    expect(() => inscribedCircle(oval.slice(0, 120))).toThrow(/more than halfway around/);
  });
});

describe("fitConsensus", () => {
  const random = new Random(1);
  const [angle, level] = [() => random.uniform(0, 7), () => random.uniform(-4, 4)];

  it.each([
    ["line2", () => new Point3(level(), 1, 0), ({ line }) => line.direction.x, 1],
    ["line3", () => new Point3(1, 2, level()), ({ line }) => line.direction.z, 1],
    ["plane", () => new Point3(level(), level(), 2), ({ plane }) => plane.offset, 2],
    ["circle", () => around(3, angle(), 0), ({ circle }) => circle.radius, 3],
    ["circle3", () => around(3, angle(), 1), ({ circle }) => circle.radius, 3],
    ["sphere", (z = level()) => around(Math.sqrt(16 - z * z), angle(), z), ({ sphere }) => sphere.radius, 4],
    ["cylinder", () => around(3, angle(), level()), ({ cylinder }) => cylinder.radius, 3],
    ["cone", (z = level()) => around(3 + z / 2, angle(), z), ({ cone }) => Math.tan(cone.halfAngle), 0.5],
  ])("finds a %s among 40%% outliers", (shape, onShape, figureOf, expected) => {
    const scatter = (size) => new Vector3(random.normal(), random.normal(), random.normal()).scale(size);
    const points = list(500, (i) => onShape().add(scatter(i < 300 ? 0.002 : 3)));
    const fit = fitConsensus(shape, points, { tolerance: 0.01 });
    expect(figureOf(fit)).toBeCloseTo(expected, 2);
    expect(fit.inliers.subarray(0, 300).every(Boolean)).toBe(true);
    expect(fit.inlierCount).toBeLessThan(308);
    expect(fit.converged).toBe(true);
  });

  it("finds a bore beside a larger flat, and says when it has looked too little", () => {
    const points = list(900, (i) => (i < 300 ? around(1, angle(), level() / 4) : new Point3(level(), level(), 1.2)));
    const options = { tolerance: 0.01, maxRadius: 2, maxTrials: 300 };
    const fit = fitConsensus("cylinder", points, options);
    expect(fit.cylinder.radius).toBeCloseTo(1, 3);
    expect(fit.converged).toBe(false);
  });

  it.each([
    ["torus", { tolerance: 1 }],
    ["plane", undefined],
    ["plane", { tolerance: 1, maxRadius: 1 }],
    ["plane", { tolerance: 1, maxTrials: 9 }],
  ])("refuses %s with %j of collinear points", (shape, options) => {
    expect(() => fitConsensus(shape, [0, 0, 0, 1, 0, 0, 2, 0, 0], options)).toThrow(InvalidValueError);
  });
});
