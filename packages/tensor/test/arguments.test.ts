// What plain JavaScript may pass at the public edge.
import { Matrix3, OrthantError, Vector2, Vector3 } from "@orthant/linalg-core";
import * as tensors from "@orthant/tensor";
import { Layout, Tensor } from "@orthant/tensor";
import * as linalg from "@orthant/tensor/linalg";
import * as nn from "@orthant/tensor/nn";
import { expect, it } from "vitest";
import { counting, expectRefusal } from "./support.js";

const ODD = [Symbol("odd"), 1n, Object.create(null), null, undefined];
const t = () => counting({ i: 2, j: 2 }).add(Tensor.identity({ i: 2, j: 2 }));

it("meets a symbol, a bigint or a bare object, in any place, with a typed error or none", () => {
  const layout = Layout.fromShape([2, 2]);
  const usual = [
    [t(), t(), "i", "j"],
    ["i", "j", {}],
    [{ i: 1, j: 1 }, 1, {}],
    [["i", "j"], layout, new Float64Array(4), {}],
    ["i", { k: 2 }, {}],
    [t(), "i", "j"],
    [t(), { i: 1 }, {}],
    [[t(), t()], "i"],
    [[2, 2], [2, 1], {}],
    [0, 1],
    [t().gt(0), t(), t()],
  ];
  const odd = ODD.flatMap((x) => [
    x,
    [x],
    [x, x],
    ...["i", "dtype", "seed", "start", "stride", "padding", "precision", "offset", "order"].map((key) => ({
      [key]: x,
    })),
    { i: [x, x] },
  ]);
  const methodsOf = (owner) =>
    Object.getOwnPropertyNames(owner).filter(
      (name) => name !== "constructor" && typeof Object.getOwnPropertyDescriptor(owner, name).value === "function",
    );
  const calls = [
    ...[Tensor, Layout].flatMap((owner) => methodsOf(owner).map((name) => [owner, name])),
    ...methodsOf(Tensor.prototype).map((name) => [t(), name]),
    ...methodsOf(Layout.prototype).map((name) => [layout, name]),
    ...[tensors, linalg, nn].flatMap((owner) =>
      Object.keys(owner)
        .filter((name) => /^[a-z]/.test(name))
        .map((name) => [owner, name]),
    ),
  ];
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  const bare = new Set();
  for (const [owner, name] of calls) {
    for (const given of usual) {
      for (let place = 0; place < Math.min(given.length, Math.max(owner[name].length, 2) + 1); place++) {
        for (const x of odd.filter((_, k) => (k + place + given.length) % 3 === 0)) {
          try {
            owner[name](...given.with(place, x));
          } catch (error) {
            if (!(error instanceof OrthantError)) bare.add(`${name}: ${error.message}`);
          }
        }
      }
    }
  }
  Error.stackTraceLimit = stackTraceLimit;
  expect([...bare]).toEqual([]);
});

it("refuses an unknown dtype or option", () => {
  for (const options of [{ dtype: "complex128" }, { type: "float32" }]) {
    expectRefusal(() => Tensor.zeros({ i: 1 }, options), "INVALID_VALUE");
    expectRefusal(() => t().map((x) => x, options), "INVALID_VALUE");
  }
  const handMade = Object.assign(Object.create(Tensor.prototype), t(), { dtype: "complex128" });
  expectRefusal(() => t().add(handMade), "INVALID_VALUE", /complex128/);
  const matrix = { ...t().toMatrix("i", "j"), dtype: "complex128" };
  expectRefusal(() => Tensor.fromMatrix(matrix, "i", "j"), "INVALID_VALUE", /complex128/);
});

it("refuses options where it takes none, but not what map passes", () => {
  expectRefusal(() => t().add(1, { out: t() }), "INVALID_VALUE", /no options, got .*out/);
  expectRefusal(() => t().argMax("i", { keepDims: true }), "INVALID_VALUE", /keepDims/);
  for (const f of [linalg.cholesky, linalg.inverse, linalg.det, linalg.logDet]) {
    expectRefusal(() => f(t(), "i", "j", { upper: true }), "INVALID_VALUE", /upper/);
  }
  expect([1, 2].map(Tensor.prototype.add, Tensor.scalar(1)).map((sum) => sum.item())).toEqual([2, 3]);
});

it("refuses options in element-wise operations, copies and joins", () => {
  const [row, mask] = [t().select({ i: 0 }), t().gt(1)];
  for (const [owner, names, ...given] of [
    [t(), "exp relu negate round clone toArray"],
    [t(), "pow atan2 maximum addInPlace eq lt", 2],
    [t(), "equals copyFrom", t()],
    [t(), "clamp", 0, 1],
    [t(), "toDType", "float32"],
    [t(), "toMatrix diagonal transpose", "i", "j"],
    [t(), "reshape broadcast", { k: 4 }],
    [t(), "flatten", ["i", "j"], "k"],
    [t(), "unflatten", "i", { k: 2 }],
    [t(), "gather", "i", [0]],
    [row, "toVector", "j"],
    [mask, "and or", mask],
    [Tensor, "fromMatrix", t().toMatrix("i", "j"), "i", "j"],
    [Tensor, "fromVector", row.toVector("j"), "j"],
    [Tensor, "fromDiagonal", row, "j", "k"],
    [Tensor, "fromJSON", row.toJSON()],
    [tensors, "where", mask, 0, 1],
    [tensors, "stack", [row], "k"],
    [tensors, "concatenate", [row], "j"],
  ]) {
    for (const name of names.split(" ")) {
      expectRefusal(() => owner[name](...given, { dtype: "float32" }), "INVALID_VALUE", /no options, got .*dtype/);
    }
  }
});

it("copies fixed-size values", () => {
  const turn = Tensor.fromMatrix(
    Matrix3.fromRows([
      [0, -1, 0],
      [1, 0, 0],
      [0, 0, 1],
    ]),
    "i",
    "j",
  );
  expect(turn.contract(Tensor.fromVector(new Vector3(1, 2, 3), "j"), "j").toArray()).toEqual([-2, 1, 3]);
  expect(Tensor.fromVector(new Vector2(1, 2), "i").toArray()).toEqual([1, 2]);
});

it("tryGet gives undefined outside the shape, and refuses a faulty index", () => {
  expect(
    [
      { i: 1, j: 0 },
      { i: 2, j: 0 },
      { i: 0, j: -1 },
    ].map((index) => t().tryGet(index)),
  ).toEqual([2, undefined, undefined]);
  expectRefusal(() => t().tryGet({ i: 0 }), "SHAPE");
  expectRefusal(() => t().tryGet({ i: 0.5, j: 0 }), "INVALID_VALUE");
});

it("prints with a chosen precision and length", () => {
  const thirds = counting({ i: 5 }).div(3);
  expect(thirds.toString({ precision: 2 })).toBe("Tensor { i: 5 } float64 [0, 0.33, 0.67, 1, 1.3]");
  expect(thirds.toString({ precision: 1, maxLines: 3 })).toBe("Tensor { i: 5 } float64 [0, 0.3, …, 1]");
  expect(thirds.toString({ maxLines: 1 })).toBe("Tensor { i: 5 } float64 [0, …]");
  expect(counting({ i: 1000 }).toString({ maxLines: Infinity })).not.toContain("…");
  for (const options of [{ precision: 0 }, { maxLines: 0 }, { digits: 3 }])
    expectRefusal(() => thirds.toString(options), "INVALID_VALUE");
});
