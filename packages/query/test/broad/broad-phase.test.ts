import { InvalidValueError, Random, ShapeError } from "@orthant/linalg-core";
import { BroadPhase, Bvh } from "@orthant/query";
import { BroadPhase as BroadPhase2 } from "@orthant/query/2d";
import { expect, it } from "vitest";
import { p, randomVector, v } from "../support.js";

const pairsOf = (flat) => Array.from({ length: flat.length / 2 }, (_, i) => `${flat[2 * i]} ${flat[2 * i + 1]}`).sort();
const meet = (a, b) => ["x", "y", "z"].every((k) => a.min[k] <= b.max[k] && b.min[k] <= a.max[k]);
const unit = { min: p(0, 0, 0), max: p(1, 1, 1) };

it.each([1, 2, 3])("matches brute force through any changes (seed %i)", (seed) => {
  const random = new Random(seed);
  // Whole numbers make boxes touch and coincide.
  const coordinate = (range) => (seed === 1 ? random.integer(range) : random.uniform(0, range));
  const randomBox = () => {
    const min = p(coordinate(12) + (seed === 3 ? 1e9 : 0), coordinate(12), coordinate(12));
    return { min, max: min.add(v(coordinate(3), coordinate(3), coordinate(random.integer(30) ? 3 : 1e3))) };
  };
  const [phase, boxes] = [new BroadPhase(), new Map()];
  let limit = 0;
  for (let round = 0; round < 150; round++) {
    for (let change = [1, 3, 12, 60][random.integer(4)]; change > 0; change--) {
      const handle = [...boxes.keys()][random.integer(Math.max(boxes.size, 1))];
      const choice = random.uniform() + (round % 50 < 35 ? 0 : 0.6);
      const box = randomBox();
      if (handle === undefined || choice < 0.4) boxes.set(phase.insert(box), box);
      else if (choice < 0.8) phase.move(handle, boxes.set(handle, box).get(handle));
      else phase.remove(boxes.delete(handle) && handle);
      limit = Math.max(limit, boxes.size);
    }
    if (round % 7 === 0) {
      const all = Array.from({ length: limit }, randomBox);
      for (const handle of boxes.keys()) boxes.set(handle, all[handle]);
      phase.moveAll(all.flatMap(({ min, max }) => [...min.toArray(), ...max.toArray()]));
    }
    const live = [...boxes].sort(([a], [b]) => a - b);
    const [probe, direction] = [randomBox(), randomVector(random)];
    expect([...phase.overlapping(probe)]).toEqual(live.filter(([, box]) => meet(box, probe)).map(([handle]) => handle));
    const expected = live.flatMap(([a, one], i) =>
      live.slice(i + 1).flatMap(([b, two]) => (meet(one, two) ? [a, b] : [])),
    );
    expect(pairsOf(phase.overlappingPairs())).toEqual(pairsOf(expected));
    const bvh = new Bvh(live.map(([, box]) => box));
    const byHandle = (hit) => hit && { ...hit, index: live[hit.index][0] };
    expect(phase.castRay({ origin: probe.min, direction })).toEqual(
      byHandle(bvh.castRay({ origin: probe.min, direction })),
    );
    expect(phase.nearest(probe.max)).toEqual(byHandle(bvh.nearest(probe.max)));
    expect(phase.count).toBe(boxes.size);
  }
});

it("stays shallow when boxes come in a row, with a query after each", () => {
  const phase = new BroadPhase();
  for (let i = 0; i < 20000; i++) {
    phase.insert({ min: p(i, 0, 0), max: p(i + 1, 1, 1) });
    if (phase.nearest(p(i + 5, 0, 0)).index !== i) expect.fail(`box ${i} is not found`);
  }
  expect(phase.overlappingPairs()).toHaveLength(2 * 19999);
});

it("works in the plane", () => {
  const phase = new BroadPhase2();
  for (const x of [0, 5, 10]) phase.insert({ min: { x, y: 0 }, max: { x: x + 1, y: 1 } });
  phase.moveAll([0, 0, 1, 1, 5, 0, 6, 1, 5, 1, 7, 3]);
  expect([...phase.overlappingPairs()]).toEqual([1, 2]);
  expect(phase.castRay({ origin: { x: 9, y: 2 }, direction: { x: -2, y: 0 } })).toEqual({ index: 2, distance: 2 });
  expect([...phase.overlapping({ min: { x: -Infinity, y: 0 }, max: { x: 5, y: 0 } })]).toEqual([0, 1]);
  expect(() => phase.insert(unit)).toThrow(/x and y alone/);
});

it("refuses bad input, and loses nothing", () => {
  const phase = new BroadPhase();
  const [first, second, gone] = [unit, unit, unit].map((box) => phase.insert(box));
  phase.remove(gone);
  for (const handle of [gone, -1, 0.5, undefined, "0", Symbol()]) {
    expect(() => phase.remove(handle)).toThrow(InvalidValueError);
    expect(() => phase.move(handle, unit)).toThrow(InvalidValueError);
  }
  for (const box of [undefined, { min: unit.max, max: unit.min }, { min: unit.min, max: { x: 1, y: NaN, z: 1 } }]) {
    expect(() => phase.insert(box)).toThrow(InvalidValueError);
    expect(() => phase.move(first, box)).toThrow(InvalidValueError);
  }
  expect(() => phase.moveAll([5, 5, 5, 6, 6, 6])).toThrow(ShapeError);
  expect(() => phase.moveAll([5, 5, 5, 6, 6, 6, 1, 1, 1, 0, 0, 0])).toThrow(/min ≤ max/);
  expect(() => phase.nearest(p(0, 0, 0), { distanceTo: (handle) => phase.remove(handle) })).toThrow(/during a search/);
  expect([phase.count, phase.has(gone), ...phase.overlappingPairs()]).toEqual([2, false, first, second]);
});
