import {
  InvalidValueError,
  isOrthogonal,
  isUpperTriangular,
  Matrix,
  orthonormalize,
  ShapeError,
  UnitVector3,
  Vector,
  Vector3,
} from "@orthant/linalg-core";
import { expect, it } from "vitest";

it.each([1, 1e-300, 1e300])("stays orthogonal on the columns of a Hilbert matrix times %d", (scale) => {
  const a = Matrix.fromFunction(9, 8, (i, j) => 1 / (i + j + 1));
  const q = Matrix.fromColumns(orthonormalize([...a.scale(scale).eachColumn()]));
  expect([q.cols, isOrthogonal(q, { tolerance: 1e-14 })]).toEqual([8, true]);
  const r = q.transpose().matmul(a);
  expect(isUpperTriangular(r, { tolerance: 1e-14 })).toBe(true);
  expect(r.diagonal().min()).toBeGreaterThan(0);
});

it.each(["float64", "float32"])("passes over zero and dependent %s vectors", (dtype) => {
  const a = Matrix.random(7, 3, { seed: 1, dtype }).matmul(Matrix.random(3, 6, { seed: 2, dtype }));
  const basis = orthonormalize([Vector.zeros(7, { dtype }), ...a.eachColumn()]);
  expect(basis.map((direction) => direction.dtype)).toEqual([dtype, dtype, dtype]);
});

it("gives unit vectors for fixed-size ones, and never more than the dimension", () => {
  const vectors = [new Vector3(0, 0, 2), new Vector3(3, 0, 1), new Vector3(1, -1, 1), new Vector3(0.1, 0.2, 0.3)];
  const axes = [new UnitVector3(0, 0, 1), new UnitVector3(1, 0, 0), new UnitVector3(0, -1, 0)];
  expect(orthonormalize(vectors, { tolerance: 0 })).toStrictEqual(axes);
  expect(orthonormalize([])).toEqual([]);
});

it("refuses mixed lengths and NaN", () => {
  expect(() => orthonormalize([Vector.ones(2), Vector.ones(3)])).toThrow(ShapeError);
  expect(() => orthonormalize([Vector.from([1, NaN])])).toThrow(InvalidValueError);
});
