import { InvalidValueError, ParseError, Random } from "@orthant/linalg-core";
import {
  Capsule,
  Circle,
  Compound,
  castShapes,
  HalfPlane,
  Polygon,
  Polyline,
  Rectangle,
  shapeFromJSON,
} from "@orthant/query/2d";
import { describe, expect, it } from "vitest";
import {
  at,
  bruteDistance,
  expectNear,
  identity,
  KINDS,
  p,
  placed,
  randomPose,
  randomShape,
  randomVector,
  square,
  still,
  tidyPose,
  v,
} from "./support.js";

describe.each(KINDS)("a %s", (kind) => {
  it("projects points and meets rays as brute force and a cast point do", () => {
    const random = new Random(23);
    for (let round = 0; round < 80; round++) {
      const isTidy = round % 2 === 0;
      const [drawn, pose] = [randomShape(kind, random, isTidy), isTidy ? tidyPose(random) : randomPose(random)];
      const { shape } = drawn;
      const origin = p(0, 0).add((isTidy ? tidyPose(random) : randomPose(random, 2)).translation);
      const direction = (
        isTidy ? tidyPose(random).transformVector(v(1, round % 4 ? 1 : 0)) : randomVector(random).sub(origin.toVector())
      ).normalize();
      const gap = bruteDistance(placed(drawn, pose), [{ corners: [origin], radius: 0, isSolid: true }]);
      const found = shape.projectPoint(origin, { pose });
      expect([found.isInside, shape.containsPoint(origin, { pose })]).toEqual([gap < 1e-12, gap < 1e-12]);
      expectNear(found.isInside ? 0 : found.distance, gap, 1e-12);
      expectNear(found.point.addScaled(found.normal, found.isInside ? -found.distance : found.distance), origin, 1e-9);
      const hit = shape.castRay({ origin, direction }, { pose });
      const impact = castShapes(pose, still, shape, at(origin.x, origin.y), direction, new Circle(0));
      expectNear(
        hit?.distance ?? -1,
        impact?.time ?? -1,
        isTidy ? 1e-5 : 1e-9,
        `${shape} at ${pose} from ${origin} along ${direction}`,
      );
      expect(shape.intersectsRay({ origin, direction }, { pose })).toBe(hit !== undefined);
      if (isTidy || !hit) continue;
      if (gap > 0) expectNear(hit.normal, impact.normal, 1e-6);
      const exit = shape.castRay({ origin, direction }, { pose, solid: false });
      if (gap > 0 || kind === "compound") continue;
      expectNear(shape.projectPoint(exit.point, { pose }).distance, 0, 1e-9);
      expect(exit.normal.dot(direction)).toBeGreaterThan(0);
    }
  });

  it("is bounded, and round-trips through JSON", () => {
    const random = new Random(24);
    const [drawn, pose] = [randomShape(kind, random), randomPose(random)];
    const { center, radius } = drawn.shape.boundingCircle({ pose });
    const corners = placed(drawn, pose).flatMap((piece) => piece.corners.map((corner) => [corner, piece.radius]));
    expectNear(drawn.shape.bounds({ pose }).max.y, Math.max(...corners.map(([{ y }, grown]) => y + grown)), 1e-12);
    const farthest = Math.max(...corners.map(([corner, grown]) => corner.distanceTo(center) + grown));
    expect(farthest <= radius + 1e-12 && radius <= farthest * (kind === "compound" ? 1.5 : 1 + 1e-12)).toBe(true);
    const opened = shapeFromJSON(JSON.parse(JSON.stringify(drawn.shape)));
    expect([opened.toJSON(), `${opened}`, opened.bounds()]).toEqual([
      drawn.shape.toJSON(),
      `${drawn.shape}`,
      drawn.shape.bounds(),
    ]);
  });
});

it("has the closed forms of mass and inertia", () => {
  const corner = [0, 0, 3, 0, 3, 1, 1, 1, 1, 3, 0, 3];
  const bars = new Compound([
    { shape: new Rectangle(v(1.5, 0.5)), pose: at(1.5, 0.5) },
    { shape: new Rectangle(v(1, 0.5)), pose: at(0.5, 2, Math.PI / 2) },
  ]);
  for (const [shape, mass, center, inertia] of [
    [new Circle(2), 4 * Math.PI, p(0, 0), 8 * Math.PI],
    [new Rectangle(v(1, 2)), 8, p(0, 0), 40 / 3],
    [Capsule.fromEndpoints(p(0, 0), p(2, 0), 1), 4 + Math.PI, p(1, 0), 16 / 3 + 1.5 * Math.PI],
    [new Polygon([0, 0, 0, 3, 3, 0]), 4.5, p(1, 1), 4.5],
    [new Polygon(corner), 5, p(1.1, 1.1), 217 / 30],
    [new Polygon(corner.toReversed().map((value) => value + 1e6)), 5, p(1e6 + 1.1, 1e6 + 1.1), 217 / 30],
    [bars, 5, p(1.1, 1.1), 217 / 30],
    [new Polyline([0, 0, 2, 2]), 0, p(1, 1), 0],
  ]) {
    const found = shape.massProperties({ density: 2 });
    expectNear(found.mass, 2 * mass, 1e-12, `${shape}`);
    expectNear(found.center, center, 1e-9, `${shape}`);
    expectNear(found.inertia, 2 * inertia, 1e-12, `${shape}`);
  }
});

it("takes outlines as people give them, and names edges by their points", () => {
  const untidy = new Polygon([0, 0, 0, 2, 0, 2, 2, 2, 2, 1, 2, 0, 0, 0]);
  expect([untidy.isConvex, untidy.massProperties().mass]).toEqual([true, 4]);
  const ray = { origin: p(1.5, 5), direction: v(0, -1) };
  expect(new Polyline([0, 0, 1, 0, 1, 0, 2, 0]).castRay(ray).edge).toBe(2);
  expect([false, true].map((closed) => new Polyline([0, 1, 1, 0, 2, 1], { closed }).castRay(ray).distance)).toEqual([
    4.5, 4,
  ]);
  expect(new Compound([{ shape: new Compound([]) }, { shape: square(2) }]).castRay(ray).part).toBe(1);
  expect(new HalfPlane(v(0, 2), 1).castRay(ray).distance).toBe(4);
});

it("refuses what is no shape", () => {
  const star = [0, 1, 2, 3, 4].flatMap((i) => [Math.cos(0.8 * Math.PI * i), Math.sin(0.8 * Math.PI * i)]);
  for (const points of [[0, 0, 1, 1, 1, 0, 0, 1], star, [0, 0, 2, 0, 2, 2, 1, 0, 0, 2], [0, 0, 2, 0, 1, 0, 1, 1]])
    expect(() => new Polygon(points)).toThrow(/cross or touch/);
  for (const make of [
    () => new Polygon([0, 0, 1, 1, 2, 2]),
    () => new Polygon([0, 0, 1, 1]),
    () => new Polygon([{ x: 0, y: 0, z: 1 }, p(1, 0), p(0, 1)]),
    () => new Polyline([0, 0, 1, 1], { close: true }),
    () => new Circle(-1),
    () => new Rectangle(v(1, NaN)),
    () => new HalfPlane(still),
    () => new Compound([{ shape: new HalfPlane(v(0, 1)) }]),
    () => new HalfPlane(v(0, 1)).massProperties(),
    () => square(1).castRay({ origin: p(0, 0), direction: still }),
    () => square(1).bounds({ pose: { ...identity, rotation: NaN } }),
  ])
    expect(make).toThrow(InvalidValueError);
  expect(() => shapeFromJSON({ type: "Capsule", version: 1 })).toThrow(ParseError);
});
