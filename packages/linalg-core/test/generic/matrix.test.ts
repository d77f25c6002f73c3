import { Matrix } from "@orthant/linalg-core";
import { Complex, GenericMatrix, Rational } from "@orthant/linalg-core/generic";
import { expect, test } from "vitest";
import { errorOf, throughJson } from "../dense/support.js";

const letters = () => GenericMatrix.fromRows([[..."abc"], [..."def"]]);
const text = (a) =>
  a
    .toRows()
    .map((row) => row.join(""))
    .join("/");

test("constructors", () => {
  expect(
    text(
      GenericMatrix.fromColumns([
        ["a", "d"],
        ["b", "e"],
        ["c", "f"],
      ]),
    ),
  ).toBe("abc/def");
  expect(text(GenericMatrix.fromArray([..."adbecf"], 2, 3, { order: "column" }))).toBe("abc/def");
  expect(text(GenericMatrix.fromDiagonal(["x", "y"], "."))).toBe("x./.y");
  expect(GenericMatrix.filled(1, 1, true).item()).toBe(true);
});

test.each([
  (a) => a.transpose(),
  (a) => a.block(1, 2, 3, 2),
  (a) => a.block(4, 5, 0, 0),
  (a) => a.slice({ step: -2 }, { start: 1, step: 3 }).transpose().diagonal(),
  (a) => a.row(2),
  (a) => a.column(4),
  (a) => a.diagonal(-1),
  (a) => a.selectRows([3, 3, 0]).selectColumns([4, 1]),
  (a) => a.swapRowsInPlace(0, 3).swapColumnsInPlace(1, 2),
  (a) => a.block(0, 0, 4, 4).copyFrom(a.block(0, 1, 4, 4).transpose()),
  (a) => a.zip(a.slice({ step: -1 }), (x, y, i, j) => x * y + i - j),
  (a) => a.mapInPlace((x, i, j) => x * i - j),
])("does what a numeric matrix does: %#", (operation) => {
  const [generic, numeric] = [GenericMatrix, Matrix].map((Class) =>
    operation(Class.fromFunction(4, 5, (i, j) => 10 * i + j)),
  );
  expect(generic.toArray({ order: "column" })).toEqual(numeric.toArray({ order: "column" }));
});

test("edits give copies", () => {
  const a = letters();
  expect(
    [
      a.insertRows(1, a.row(0)),
      a.insertColumns(3, a.column(0)),
      a.removeRows(0),
      a.removeColumns([0, 2]),
      a.retain({ cols: (j) => j > 0 }),
      a.resize(3, 2, "."),
      GenericMatrix.vstack([a, a.row(1)]),
      GenericMatrix.hstack([a, a]),
      a,
    ].map(text),
  ).toEqual(["abc/abc/def", "abca/defd", "def", "b/e", "bc/ef", "ab/de/..", "abc/def/def", "abcabc/defdef", "abc/def"]);
});

test("views write through, and iterators follow their order", () => {
  const a = letters();
  a.quadrants(1, 1).bottomRight.fill("x");
  a.partition([], [1, 2])[0][1].set(0, 0, "y");
  expect([...a.values({ order: "column" })].join("")).toBe("adyxcx");
  expect([...a.eachColumn()].map(text)).toEqual(["a/d", "y/x", "c/x"]);
  expect([[...a.entries()][3], a.tryGet(2, 0)]).toEqual([[1, 0, "d"], undefined]);
  expect([a.equals(a.clone()), a.equals(letters()), a.equals(letters(), () => true)]).toEqual([true, false, true]);
});

test("JSON keeps every kind of element", () => {
  const elements = [
    "NaN",
    NaN,
    -0,
    1.5,
    10n ** 30n,
    true,
    null,
    undefined,
    new Rational(-1, 3),
    new Complex(Infinity, 2),
    { type: "bigint", value: "1" },
  ];
  expect(GenericMatrix.fromJSON(throughJson(GenericMatrix.fromRows([elements]))).toArray()).toStrictEqual(elements);
  const dates = throughJson(GenericMatrix.filled(1, 1, new Date(5)));
  expect(GenericMatrix.fromJSON(dates, { revive: (json) => new Date(json) }).item()).toEqual(new Date(5));
  expect(GenericMatrix.fromRows([[2n, "x"]]).toJSON()).toEqual({
    type: "GenericMatrix",
    version: 1,
    rows: 1,
    cols: 2,
    data: [{ type: "bigint", value: "2" }, "x"],
  });
});

test("prints strings in quotes", () => {
  expect(String(GenericMatrix.fromRows([["a", 1n]]))).toBe('GenericMatrix 1×2\n["a", 1]');
});

test.each([
  ["SHAPE", () => GenericMatrix.fromRows([[1], []])],
  ["SHAPE", () => letters().get(0, 3)],
  ["SHAPE", () => letters().insertRows(0, letters().transpose())],
  ["INVALID_VALUE", () => letters().zip(Matrix.zeros(2, 3), () => 0)],
  ["INVALID_VALUE", () => GenericMatrix.hstack([letters(), undefined])],
  ["LIMIT", () => GenericMatrix.filled(1e9, 1e9, "")],
  ["PARSE", () => GenericMatrix.fromJSON({ ...letters().toJSON(), rows: 1e9 })],
])("refuses with %s: %#", (code, call) => expect(errorOf(call).code).toBe(code));
