import { Layout } from "@orthant/tensor";
import { describe, expect, it } from "vitest";
import { expectRefusal, forSeeds, shuffled } from "../support.js";

const offsets = (layout) => Array.from(layout.indices(), (index) => layout.offsetOf(index));
const parts = ({ shape, strides, offset }) => [shape, strides, offset];
const box = Layout.fromShape([2, 3, 4]);

function randomLayout(random) {
  const shape = Array.from({ length: random.integer(4) }, () => 1 + random.integer(4));
  return Layout.fromStrides(
    shape,
    shape.map(() => random.integer(15) - 7),
    { offset: 70, allowOverlap: true },
  );
}

describe("Layout", () => {
  it("lays a shape out by rows or by columns", () => {
    expect([box.strides, box.rank, box.size]).toEqual([[12, 4, 1], 3, 24]);
    expect(Layout.fromShape([2, 3, 4], { order: "column" }).strides).toEqual([1, 2, 6]);
    expect(offsets(Layout.fromShape([]))).toEqual([0]);
    const empty = Layout.fromShape([2, 0]);
    expect([empty.isEmpty(), box.isEmpty(), empty.minBufferLength(), offsets(empty)]).toEqual([true, false, 0, []]);
  });

  it("answers about overlap, contiguity and buffer length as enumeration does", () => {
    forSeeds(1500, (random) => {
      const layout = randomLayout(random);
      const all = offsets(layout);
      expect(layout.mayOverlap()).toBe(new Set(all).size < all.length);
      expect(layout.isContiguous()).toBe(all.every((offset, i) => offset === all[0] + i));
      expect(layout.minBufferLength()).toBe(Math.max(...all) + 1);
    });
  });

  it("refuses overlap unless asked, and offsets below zero", () => {
    expectRefusal(() => Layout.fromStrides([3, 3], [1, 1]), "SHAPE", /allowOverlap/);
    expect(Layout.fromStrides([3, 2], [2, 3]).mayOverlap()).toBe(false);
    expectRefusal(() => Layout.fromStrides([3], [-1], { offset: 1 }), "SHAPE", /reaches -1/);
  });

  it("reshapes as a view exactly when strides can show the new shape", () => {
    let views = 0;
    forSeeds(1500, (random, seed) => {
      const order = shuffled(random, [0, 1, 2]);
      const source =
        seed % 2
          ? randomLayout(random)
          : Layout.fromShape([4, 2, 6])
              .slice({ step: 1 + random.integer(2) })
              .permute(order);
      const target = [];
      for (let left = source.size; left > 1 || random.integer(3) === 0; ) {
        const size = 1 + random.integer(left);
        if (left % size === 0) left /= target[target.push(size) - 1];
      }
      const all = offsets(source);
      const dense = Layout.fromShape(target);
      const steps = dense.strides.map((stride, axis) => (target[axis] > 1 ? all[stride] - all[0] : 0));
      const isPossible = [...dense.indices()].every(
        (index, i) => index.reduce((sum, k, axis) => sum + k * steps[axis], all[0]) === all[i],
      );
      const view = source.tryReshape(target);
      expect(view !== undefined).toBe(isPossible);
      if (view) expect(offsets(view)).toEqual(all);
      views += Number(isPossible);
    });
    expect(views).toBeGreaterThan(300);
    expectRefusal(() => box.transpose().reshape([24]), "SHAPE", /without a copy/);
    expectRefusal(() => box.reshape([25]), "SHAPE", /24 elements/);
  });

  it.each([
    [{}, [0, 1, 2, 3, 4]],
    [
      [1, -1],
      [1, 2, 3],
    ],
    [{ start: -2 }, [3, 4]],
    [{ step: 2 }, [0, 2, 4]],
    [{ step: -1 }, [4, 3, 2, 1, 0]],
    [{ start: 3, end: 0, step: -2 }, [3, 1]],
    [{ start: 5, end: -4, step: -1 }, [4, 3, 2]],
    [[3, 2], []],
    [-1, [4]],
  ])("slices five elements by %j", (slice, expected) => {
    expect(offsets(Layout.fromShape([5]).slice(slice))).toEqual(expected);
  });

  it("slices, indexes, splits and resizes axes", () => {
    expect(parts(box.slice(1, [1, 3], { step: -2 }))).toEqual([[2, 2], [4, -2], 19]);
    expect(parts(box.sliceAxis(-1, [1, 3]))).toEqual([[2, 3, 2], [12, 4, 1], 1]);
    expect(parts(box.indexAxis(1, -1))).toEqual([[2, 4], [12, 1], 8]);
    expect(box.split(1, 1).map(parts)).toEqual([
      [[2, 1, 4], [12, 4, 1], 0],
      [[2, 2, 4], [12, 4, 1], 4],
    ]);
    expect(parts(box.resizeAxis(0, 5))).toEqual([[5, 3, 4], [12, 4, 1], 0]);
    expectRefusal(() => box.resizeAxis(2, 5), "SHAPE");
    expect([box.trySlice(2), box.trySlice([0, 3]), box.trySlice(1).offset]).toEqual([undefined, undefined, 12]);
    expectRefusal(() => box.slice({ step: 0 }), "INVALID_VALUE");
    expectRefusal(() => box.slice(0, 0, 0, 0), "SHAPE");
  });

  it("permutes, moves, inserts and squeezes axes", () => {
    expect(parts(box.permute([2, 0, 1]))).toEqual([[4, 2, 3], [1, 12, 4], 0]);
    expect(box.moveAxis(-1, 0).equals(box.permute([2, 0, 1]))).toBe(true);
    expect(box.permute([2, 0, 1]).memoryOrder()).toEqual([1, 2, 0]);
    expect(box.transpose().strides).toEqual([1, 4, 12]);
    expect(box.transpose().toContiguous().strides).toEqual([6, 2, 1]);
    expect(box.insertAxis(1).insertAxis(-1).shape).toEqual([2, 1, 3, 4, 1]);
    expect(box.insertAxis(1).squeeze().equals(box)).toBe(true);
    expect(box.transpose().equals(box)).toBe(false);
    expectRefusal(() => box.permute([0, 0, 1]), "SHAPE", /once/);
  });

  it("broadcasts by zero strides", () => {
    const column = Layout.fromShape([3, 1]);
    expect(column.broadcast([2, 3, 4]).strides).toEqual([0, 1, 0]);
    expect([column.isBroadcast(), column.broadcast([3, 4]).isBroadcast()]).toEqual([false, true]);
    expect([[3, 4], [4], [2, 4]].map((shape) => column.canBroadcastTo(shape))).toEqual([true, false, false]);
    expect([[3, 4], [4], [2, 4]].map((shape) => column.canBroadcastWith(shape))).toEqual([true, true, false]);
    expectRefusal(() => column.broadcast([2, 4]), "SHAPE");
  });

  it("gives the offsets of elements and of slices", () => {
    expect([box.offsetOf([1, 2, 3]), box.offsetOf([1]), box.tryOffsetOf([2, 0, 0])]).toEqual([23, 12, undefined]);
    expectRefusal(() => box.offsetOf([0, 3, 0]), "SHAPE");
  });

  it("prints, and survives JSON", () => {
    const view = box.slice({ step: -1 }).broadcast([2, 2, 3, 4]);
    expect(Layout.fromJSON(JSON.parse(JSON.stringify(view))).equals(view)).toBe(true);
    expect(String(box)).toBe("Layout(shape [2, 3, 4], strides [12, 4, 1], offset 0)");
    expectRefusal(() => Layout.fromJSON({ ...box.toJSON(), strides: [1] }), "PARSE");
  });
});
