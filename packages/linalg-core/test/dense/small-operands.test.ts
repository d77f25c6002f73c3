import * as core from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import { describe, expect, it } from "vitest";

const { InvalidValueError, Matrix, Matrix2, Matrix3, Matrix4, Permutation, ShapeError, Vector } = core;
const { UnitVector2, UnitVector3, UnitVector4, Vector2, Vector3, Vector4 } = core;

const ROWS = [
  [4, 1, 2],
  [0, 3, 5],
  [7, 6, 9],
];
const FIXED = [Matrix3.fromRows(ROWS), new Vector3(1, -2, 3)];
const DENSE = [Matrix.fromRows(ROWS), Vector.from([1, -2, 3])];
const square = () => Matrix.fromFunction(3, 3, (i, j) => 1 + i + 2 * j);
const column = () => Vector.from([2, 5, 1]);
const FLOAT32 = { dtype: "float32" };

const UNARY = `isZero isIdentity isDiagonal isUpperTriangular isLowerTriangular isSymmetric isSkewSymmetric isOrthogonal
  isSpecialOrthogonal lowerTriangle upperTriangle symmetrize variance standardDeviation covariance correlation`;
const METHODS = "copyFrom add sub mul div addInPlace divInPlace dot distanceTo angleTo equals approxEquals";

const CALLS = {
  ...Object.fromEntries(UNARY.split(/\s+/).map((name) => [name, (a) => Reflect.get(core, name)(a)])),
  ...Object.fromEntries(METHODS.split(" ").map((name) => [name, (a, v) => [square()[name](a), column()[name](v)]])),
  from: (a, v) => [Matrix.from(a), Vector.from(v), Matrix.fromRows([v, v]), Matrix.fromColumns([v])],
  fromDiagonal: (_, v) => Matrix.fromDiagonal(v),
  matmul: (a, v) => [square().matmul(a), square().matmul(v), square().matmul(v, { out: column() })],
  lerp: (a, v) => [square().lerp(a, 0.25), column().lerp(v, 0.25)],
  zip: (a, v) => [square().zip(a, (x, y) => x - y), column().zip(v, (x, y) => x - y)],
  blas1: (a, v) => [core.axpy(2, v, column()), core.mulUpdate(2, a, a, 1, square())],
  blas2: (a, v) => [core.gemv(2, a, v, 1, column()), core.symv(2, a, v, 1, column()), core.ger(2, v, v, square())],
  blas3: (a) => [
    core.gemm(2, a, a, 1, square()),
    core.syrk(2, a, 1, square()),
    core.quadraticFormUpdate(1, a, a, 1, square()),
  ],
  trsm: (a) => core.trsm(1, a, column(), { triangle: "lower" }),
  stacks: (a, v) => [core.vstack([a, v]), core.hstack([a, v]), core.joinBlocks([[a, a]]), core.concatenate([v, v])],
  edits: (a, v) => [core.insertRows(a, 1, v), core.removeColumns(a, 0), core.resize(a, 4, 2), core.reshape(a, 9, 1)],
  norms: (a) => [core.operatorNorm(a, 1), core.norms(a, { per: "row" })],
  order: (a, v) => [core.maximum(square(), a), core.compareElements(column(), v)],
  products: (a, v) => [core.kronecker(a, a), core.outer(v, v), core.quadraticForm(a, v), core.matrixPower(a, 3)],
  cuts: (a, v) => [core.splitRows(a, 1), core.quadrants(a, 1, 2), core.broadcastRows(v, 2)],
  permute: (a, v) => [
    Permutation.random(3, { seed: 2 }).permuteRows(a),
    Permutation.random(3, { seed: 2 }).permuteVector(v),
  ],
};

describe("a fixed-size operand", () => {
  it.each(Object.keys(CALLS))("gives the dense one's result in %s", (name) => {
    expect(JSON.stringify(CALLS[name](...FIXED))).toBe(JSON.stringify(CALLS[name](...DENSE)));
  });

  it("equals the dense one", () => {
    expect(DENSE.map((value, i) => value.equals(FIXED[i]))).toEqual([true, true]);
    expect([DENSE[0].equals(FIXED[1]), DENSE[1].equals(new Vector2(1, -2))]).toEqual([false, false]);
  });

  it("takes the element type of the other operands", () => {
    const [a, v] = [square().clone(FLOAT32), column().clone(FLOAT32)];
    const [m, u] = FIXED;
    const results = [a.matmul(m), a.matmul(u), a.add(m), v.sub(u), core.vstack([a, m, u]), core.outer(u, v)];
    expect(results.map(({ dtype }) => dtype)).toEqual(results.map(() => "float32"));
  });

  it("is refused at a wrong size, as a point, and wherever it would be written", () => {
    for (const call of [() => square().matmul(Matrix2.identity()), () => column().add(new Vector2(1, 2))]) {
      expect(call).toThrow(ShapeError);
    }
    expect(() => square().matmul({ x: 1, y: 2, z: 3, isPoint: true })).toThrow(InvalidValueError);
    expect(() => square().add(1, { out: FIXED[0] })).toThrow(InvalidValueError);
    expect(() => square().matmul(column(), { out: FIXED[1] })).toThrow(InvalidValueError);
    expect(() => core.axpy(1, column(), FIXED[1])).toThrow(InvalidValueError);
    expect(() => core.gemm(1, square(), square(), 0, FIXED[0])).toThrow(InvalidValueError);
    expect(() => core.transposeInPlace(FIXED[0])).toThrow(InvalidValueError);
  });
});

describe.each([
  [2, Vector2, UnitVector2, Matrix2],
  [3, Vector3, UnitVector3, Matrix3],
  [4, Vector4, UnitVector4, Matrix4],
])("size %i takes a Vector", (n, Fixed, Unit, Small) => {
  const values = [3, 4, 12, 84].slice(0, n);
  const dense = Vector.from(values.toReversed()).slice({ step: -1 });
  const fixed = new Fixed(...values);

  it("wherever it takes its own vector to build from or to multiply", () => {
    expect([Fixed.from(dense), Unit.from(dense)]).toEqual([fixed, fixed.normalize()]);
    expect(Small.fromDiagonal(dense).matmul(dense).toArray()).toEqual(values.map((x) => x * x));
    expect(Small.outer(dense, dense)).toEqual(Small.outer(fixed, fixed));
    expect(
      Small.fromColumns(...values.map(() => dense))
        .row(1)
        .toArray(),
    ).toEqual(values.map(() => 4));
  });

  it("of that length alone", () => {
    for (const length of [n - 1, n + 1]) expect(() => Fixed.from(Vector.ones(length))).toThrow(ShapeError);
  });
});

it("keeps float32 vectors float32 in a copy, and widens bare arrays", () => {
  const v = column().clone(FLOAT32);
  const copies = [Vector.from(v), Matrix.fromRows([v, v]), Matrix.fromColumns([v]), Matrix.from(v.asRow())];
  expect(copies.map(({ dtype }) => dtype)).toEqual(copies.map(() => "float32"));
  const wide = [Vector.from(v.data), Matrix.fromRows([v, column()]), Vector.from(v, { dtype: "float64" })];
  expect(wide.map(({ dtype }) => dtype)).toEqual(wide.map(() => "float64"));
});

it("refuses an element type that it does not know", () => {
  const [a, v] = [square(), column()].map((value) => ({ ...value, dtype: "complex128" }));
  const calls = [
    () => square().matmul(a),
    () => square().matmul(v),
    () => square().add(a),
    () => square().addInPlace(a),
    () => column().dot(v),
    () => square().add(1, { out: a }),
    () => core.gemm(1, a, square(), 0, square()),
    () => core.variance(v),
    () => core.vstack([a]),
    () => Matrix.fromStrided(a),
    () => Vector.fromStrided(v),
  ];
  for (const call of calls) expect(call).toThrow(/dtype.*complex128/);
});

it("names a class as users know it, whatever a bundler calls it", () => {
  expect(describeValue(new (class _Vector {})())).toBe("an instance of Vector");
  expect([Object.create(null), Symbol("s"), 1n].map(describeValue)).toEqual(["an object", "Symbol(s)", "1n"]);
});
