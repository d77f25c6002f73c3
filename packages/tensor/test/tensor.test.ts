import { inspect } from "node:util";
import { Matrix, OrthantError, Vector } from "@orthant/linalg-core";
import { readNpy, writeNpy } from "@orthant/linalg-core/io";
import * as api from "@orthant/tensor";
import { isTensor, Layout, readNpyTensor, Tensor, writeNpyTensor } from "@orthant/tensor";
import * as linalg from "@orthant/tensor/linalg";
import { describe, expect, it } from "vitest";
import { awkward, counting, expectRefusal, forSeeds, randomShape, someOf } from "./support.js";

describe("making tensors", () => {
  it("takes the layout from the order of the keys", () => {
    const t = Tensor.from({ batch: 2, x: 3 }, [1, 2, 3, 4, 5, 6]);
    expect([t.shape, t.dims, t.rank, t.size, t.dtype]).toEqual([{ batch: 2, x: 3 }, ["batch", "x"], 2, 6, "float64"]);
    expect([t.get({ x: 0, batch: 1 }), isTensor(t), isTensor(t.toJSON())]).toEqual([4, true, false]);
    expect([Tensor.scalar(7).item(), Tensor.from({}, [7]).dims, Tensor.zeros({ x: 0, y: 2 }).toArray()]).toEqual([
      7,
      [],
      [],
    ]);
  });

  it("holds every dtype", () => {
    const item = { id: 1 };
    const made = [new Float32Array([0.1]), new Int32Array([3]), new Uint8Array([9]), [true], [item], [5n]].map(
      (values) => Tensor.from({ x: 1 }, values),
    );
    expect(made.map((t) => t.dtype)).toEqual(["float32", "int32", "float64", "bool", "object", "object"]);
    expect(made.map((t) => t.item())).toEqual([Math.fround(0.1), 3, 9, true, item, 5n]);
    expect(Tensor.from({ x: 3 }, [-1.7, 0, 2.9]).toDType("int32").toArray()).toEqual([-1, 0, 2]);
    expect(Tensor.from({ x: 2 }, [0, 2]).toDType("bool").toDType("float32").toArray()).toEqual([0, 1]);
    expectRefusal(() => Tensor.from({ x: 1 }, [1.5], { dtype: "int32" }), "INVALID_VALUE");
    expectRefusal(() => Tensor.from({ x: 2 }, [1, "2"]), "INVALID_VALUE", /at 1/);
    expectRefusal(() => Tensor.scalar(3e9).toDType("int32"), "INVALID_VALUE");
  });

  it("copies in from, and shares in fromLayout", () => {
    const data = new Float64Array([1, 2, 3, 4]);
    const copy = Tensor.from({ x: 4 }, data);
    const windows = Tensor.fromLayout(["start", "k"], Layout.fromStrides([3, 2], [1, 1], { allowOverlap: true }), data);
    data[1] = 9;
    expect([copy.toArray(), windows.toArray()]).toEqual([
      [1, 2, 3, 4],
      [1, 9, 9, 3, 3, 4],
    ]);
    expectRefusal(() => windows.fill(0), "INVALID_VALUE", /overlapping/);
    expectRefusal(() => Tensor.fromLayout(["x"], Layout.fromShape([5]), data), "SHAPE");
  });

  it("fills, draws and builds diagonals", () => {
    expect(Tensor.fromFunction({ i: 2, j: 2 }, ({ i, j }) => 10 * i + j).toArray()).toEqual([0, 1, 10, 11]);
    expect(Tensor.filled({ i: 2 }, "a").toArray()).toEqual(["a", "a"]);
    expect(Tensor.identity({ i: 2, j: 3 }).toArray()).toEqual([1, 0, 0, 0, 1, 0]);
    expect(Tensor.fromDiagonal(Tensor.from({ i: 2 }, [3, 4]), "i", "j").toArray()).toEqual([3, 0, 0, 4]);
    const normal = Tensor.random({ i: 20000 }, { seed: 1, distribution: "normal" });
    expect(normal.mean().item()).toBeCloseTo(0, 1);
    expect(normal.variance().item()).toBeCloseTo(1, 1);
    expect(Tensor.random({ i: 5 }, { seed: 2 }).equals(Tensor.random({ i: 5 }, { seed: 2 }))).toBe(true);
  });

  it("refuses bad names and shapes", () => {
    const t = counting({ x: 2, y: 2 });
    expectRefusal(() => Tensor.zeros({ 0: 2 }), "INVALID_VALUE", /not an integer/);
    expectRefusal(() => t.rename({ x: "7" }), "INVALID_VALUE");
    expectRefusal(() => t.rename({ x: "y" }), "SHAPE", /"y" twice/);
    expectRefusal(() => t.expand("x"), "SHAPE", /twice/);
    expectRefusal(() => t.sum("z"), "SHAPE", /Tensor.sum: expected a dimension of { x: 2, y: 2 }, got "z"/);
    expectRefusal(() => t.get({ x: 0 }), "SHAPE");
    expectRefusal(() => t.get({ x: 0, y: 2 }), "SHAPE");
    expectRefusal(() => t.item(), "SHAPE");
    expectRefusal(() => Tensor.from({ x: 3 }, [1]), "SHAPE");
    expectRefusal(() => Tensor.zeros({ x: 1e6, y: 1e6 }), "LIMIT");
    expectRefusal(() => Tensor.zeros({ x: 1e5 }).mul(Tensor.zeros({ y: 1e5 })), "LIMIT");
  });
});

describe("matrices and vectors", () => {
  it("share storage both ways", () => {
    const matrix = Matrix.fromRows([
      [1, 2, 3],
      [4, 5, 6],
    ]);
    const t = Tensor.fromMatrix(matrix.transpose(), "i", "j");
    t.set({ i: 2, j: 0 }, 30);
    t.toMatrix("j", "i").set(1, 0, 40);
    t.select({ j: 1 }).toVector("i").set(1, 50);
    expect(matrix.toRows()).toEqual([
      [1, 2, 30],
      [40, 50, 6],
    ]);
    const vector = Vector.from([1, 2]);
    Tensor.fromVector(vector, "i").mulInPlace(2);
    expect(vector.toArray()).toEqual([2, 4]);
  });

  it("refuse what they cannot share", () => {
    expectRefusal(() => counting({ i: 1, j: 1 }, { dtype: "int32" }).toMatrix("i", "j"), "INVALID_VALUE", /toDType/);
    expectRefusal(
      () =>
        counting({ i: 5 })
          .mask({ i: [1, 2] })
          .toVector("i"),
      "INVALID_VALUE",
      /clone/,
    );
    expectRefusal(() => counting({ i: 2 }).broadcast({ j: 2 }).toMatrix("i", "j"), "INVALID_VALUE", /broadcast/);
  });
});

describe("text, JSON and .npy", () => {
  it("prints readably, and briefly however large", () => {
    expect(inspect(counting({ y: 2, x: 2 }))).toBe("Tensor { y: 2, x: 2 } float64\n[[0, 1],\n [2, 3]]");
    expect(String(counting({ x: 1000 }))).toBe("Tensor { x: 1000 } float64 [0, 1, 2, …, 997, 998, 999]");
  });

  it("round-trips every layout and dtype", () => {
    forSeeds(100, (random, seed) => {
      const dtype = ["float64", "float32", "int32", "bool"][seed % 4];
      const draw = () =>
        dtype === "bool" ? random.integer(2) === 1 : dtype === "int32" ? random.integer(9) : random.normal();
      const t = awkward(random, someOf(random, randomShape(random, 0)), { dtype, draw });
      for (const back of [Tensor.fromJSON(JSON.parse(JSON.stringify(t))), readNpyTensor(writeNpyTensor(t), t.dims)]) {
        expect([back.dims, back.shape, back.dtype, back.toArray()]).toEqual([t.dims, t.shape, dtype, t.toArray()]);
      }
    });
  });

  it("opens version 1 of the JSON form, and refuses a damaged one", () => {
    const form = {
      type: "Tensor",
      version: 1,
      dims: ["x"],
      shape: [3],
      dtype: "float64",
      data: ["NaN", "-Infinity", "-0"],
    };
    expect(Tensor.fromJSON(form).toArray()).toEqual([Number.NaN, -Infinity, -0]);
    expect(Tensor.fromJSON(form).toJSON()).toEqual(form);
    for (const damage of [{ shape: [1e9] }, { dims: [1] }, { dtype: "int8" }, { data: null }, { version: 2 }]) {
      expectRefusal(() => Tensor.fromJSON({ ...form, ...damage }), "PARSE");
    }
  });

  it("exchanges .npy files with matrices, in Fortran order too", () => {
    const bytes = writeNpy(
      Matrix.fromRows([
        [0, 1, 2],
        [3, 4, 5],
      ]),
      { order: "column", endianness: "big" },
    );
    const t = readNpyTensor(bytes, ["y", "x"]);
    expect([t.toArray(), t.memoryOrder()]).toEqual([
      [0, 1, 2, 3, 4, 5],
      ["x", "y"],
    ]);
    expect(readNpy(writeNpyTensor(t.reorder("x", "y"))).toRows()).toEqual([
      [0, 3],
      [1, 4],
      [2, 5],
    ]);
    expectRefusal(() => readNpyTensor(bytes, ["x"]), "SHAPE", /\[2, 3\]/);
    expectRefusal(() => readNpyTensor(bytes.subarray(0, 140), ["y", "x"]), "PARSE");
    expectRefusal(() => writeNpyTensor(Tensor.scalar("a")), "INVALID_VALUE");
  });
});

it("answers any argument from plain JavaScript with a result or a typed error", () => {
  const square = () => Tensor.identity({ x: 2, y: 2 });
  const junk = [
    undefined,
    null,
    "x",
    "y",
    Number.NaN,
    -1,
    [],
    [0.5],
    {},
    { x: null },
    () => 1,
    square(),
    square().gt(0),
  ];
  const methodsOf = (value) => {
    const names = [];
    for (
      let owner = value;
      owner !== Object.prototype && owner !== Function.prototype;
      owner = Object.getPrototypeOf(owner)
    ) {
      names.push(...Object.getOwnPropertyNames(owner));
      if (Object.getPrototypeOf(owner) === null) break;
    }
    return names.filter((name) => typeof value[name] === "function" && !/^(constructor|Tensor|Layout)$/.test(name));
  };
  const subjects = [
    square,
    () => square().gt(0),
    () => square().map(String),
    () => square().layout,
    () => Tensor,
    () => Layout,
    () => ({ ...api, ...linalg }),
  ];
  const failures = new Set();
  for (const subject of subjects) {
    for (const name of methodsOf(subject())) {
      for (const args of junk.flatMap((a) => [
        [a],
        ...junk.flatMap((b) => [
          [a, b],
          [a, b, null],
          [a, b, "y"],
        ]),
      ])) {
        try {
          subject()[name](...args);
        } catch (error) {
          if (!(error instanceof OrthantError)) failures.add(`${name}: ${error.message}`);
        }
      }
    }
  }
  expect([...failures]).toEqual([]);
});
