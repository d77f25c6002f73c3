import { Aabb3, Ray3 } from "@orthant/geometry";
import { InvalidValueError, Random, ShapeError } from "@orthant/linalg-core";
import { Bvh, deviation, TriMesh } from "@orthant/query";
import { describe, expect, it } from "vitest";
import { bumpyTorus, expectNear, p, randomFlat, randomVector, v } from "../support.js";

const LAYOUTS = {
  scattered: (random) =>
    Aabb3.fromCenter(randomVector(random, 3), v(random.uniform(), random.uniform(), random.uniform())),
  touching: (random) => Aabb3.fromCenter(v(random.integer(8), random.integer(8), 0), 1),
  identical: () => Aabb3.fromCenter(v(1, 1, 1), 0),
  "ever farther apart": (_, i) => Aabb3.fromCenter(v(1.5 ** i, 0, 0), 1),
};
const sortedPairs = (flat) =>
  Array.from({ length: flat.length / 2 }, (_, i) => `${flat[2 * i]},${flat[2 * i + 1]}`).sort();

describe.each(Object.keys(LAYOUTS))("boxes that are %s", (layout) => {
  const random = new Random(8);
  const boxes = Array.from({ length: 200 }, (_, i) => LAYOUTS[layout](random, i));
  const others = Array.from({ length: 200 }, () => LAYOUTS.scattered(random));

  it.each([
    ["built", () => new Bvh(boxes)],
    ["refitted", () => new Bvh(others).refit(boxes.flatMap(({ min, max }) => [...min.toArray(), ...max.toArray()]))],
    ["read from JSON", () => Bvh.fromJSON(JSON.parse(JSON.stringify(new Bvh(boxes))))],
    ["reopened", () => Bvh.fromBytes(new Bvh(boxes).toBytes())],
  ])("are searched as by brute force when %s", (_, make) => {
    const bvh = make();
    const meeting = (list, box) => list.flatMap((other, j) => (other.intersects(box) ? [j] : []));
    expect(bvh.count).toBe(200);
    expect(bvh.bounds()).toEqual(boxes.reduce((all, box) => all.union(box)));
    expect(sortedPairs(bvh.overlappingPairs())).toEqual(
      sortedPairs(boxes.flatMap((box, i) => meeting(boxes, box).flatMap((j) => (i < j ? [i, j] : [])))),
    );
    expect(sortedPairs(bvh.overlappingPairs(new Bvh(others)))).toEqual(
      sortedPairs(boxes.flatMap((box, i) => meeting(others, box).flatMap((j) => [i, j]))),
    );
    for (const box of others.slice(0, 40)) {
      expect([...bvh.overlapping(box.expand(1))]).toEqual(meeting(boxes, box.expand(1)));
      const point = box.center();
      expectNear(
        bvh.nearest(point).distance,
        Math.min(...boxes.map((other) => other.projectPoint(point).distanceTo(point))),
        1e-12,
      );
      const toCenters = boxes.map((other) => other.center().distanceTo(point));
      expect(bvh.nearest(point, { distanceTo: (i) => toCenters[i] }).index).toBe(
        toCenters.indexOf(Math.min(...toCenters)),
      );
      const ray = new Ray3(point, randomVector(random));
      const entry = Math.min(...boxes.map((other) => ray.intersectAabb(other)?.near ?? Infinity));
      if (entry === Infinity) expect(bvh.castRay(ray)).toBeUndefined();
      else expectNear(bvh.castRay(ray).distance, entry, 1e-12);
    }
  });
});

it("passes over items, and keeps to maxDistance", () => {
  const bvh = new Bvh([1, 0, 0, 2, 1, 1, 4, 0, 0, 5, 1, 1]);
  const ray = new Ray3(p(0, 0, 0), v(1, 0, 0));
  expect(bvh.castRay(ray, { distanceTo: (i) => (i === 1 ? 4.5 : undefined) })).toEqual({ index: 1, distance: 4.5 });
  expect(bvh.castRay(ray, { maxDistance: 0.9 })).toBeUndefined();
  expect(bvh.overlapping({ min: p(3, -Infinity, -Infinity), max: p(Infinity, Infinity, Infinity) })).toEqual(
    Uint32Array.of(1),
  );
  expect(`${bvh}`).toBe("Bvh(2 boxes)");
});

it("may be empty", () => {
  const empty = Bvh.fromBytes(new Bvh([]).refit([]).toBytes());
  expect([empty.bounds(), empty.nearest(p(0, 0, 0)), empty.overlappingPairs().length]).toEqual([
    undefined,
    undefined,
    0,
  ]);
});

it("refuses bad boxes", () => {
  const bvh = new Bvh([0, 0, 0, 1, 1, 1]);
  expect(() => new Bvh([0, 0, 0])).toThrow(ShapeError);
  expect(() => bvh.refit([])).toThrow(ShapeError);
  for (const call of [
    () => new Bvh(),
    () => new Bvh([0, 0, 0, 1, -1, 1]),
    () => new Bvh([0, 0, 0, 1, Infinity, 1]),
    () => new Bvh([null]),
    () => bvh.overlapping({}),
    () => bvh.overlappingPairs(null),
    () => bvh.nearest(p(0, 0, 0), { distanceTo: () => Number.NaN }),
  ]) {
    expect(call).toThrow(InvalidValueError);
  }
});

it("refits a mesh to new vertices, and leaves the old one as it was", () => {
  const mesh = bumpyTorus();
  const shape = new TriMesh(mesh);
  const points = randomFlat(new Random(1), 300, 3);
  const before = deviation(shape, points);
  const refitted = shape.refit(mesh.vertices.map((value, i) => 3 * value + Math.sin(i)));
  expect(refitted.projectPoints(points).distances).toEqual(new TriMesh(refitted.mesh).projectPoints(points).distances);
  expect(deviation(shape, points)).toEqual(before);
  expect(() => shape.refit([0, 0, 0])).toThrow(ShapeError);
});
