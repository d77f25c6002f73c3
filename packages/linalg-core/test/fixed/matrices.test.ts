import {
  InvalidValueError,
  Matrix,
  Matrix2,
  Matrix3,
  Matrix4,
  Random,
  ShapeError,
  SingularMatrixError,
  Vector2,
  Vector3,
  Vector4,
} from "@orthant/linalg-core";
import { describe, expect, test } from "vitest";

const random = new Random(2);

/** By Laplace's expansion, in exact integers. */
function exactDet(rows) {
  if (rows.length === 0) return 1n;
  const minor = (j) => rows.slice(1).map((row) => row.filter((_, k) => k !== j));
  return rows[0].reduce((sum, value, j) => sum + BigInt(j % 2 ? -value : value) * exactDet(minor(j)), 0n);
}

describe.each([
  [2, Matrix2, Vector2],
  [3, Matrix3, Vector3],
  [4, Matrix4, Vector4],
])("Matrix%d", (size, Small, Vector) => {
  const list = (element) => Array.from({ length: size }, (_, i) => element(i));
  const build = (element) => Small.fromRows(list((i) => list((j) => element(i, j))));
  const integers = (reach) => build(() => random.integer(2 * reach + 1) - reach);
  const normals = () => build(() => random.normal());
  const distance = (a, b) => a.sub(b).norm();

  test("every way in and out agrees on which element is where", () => {
    const m = build((i, j) => 10 * i + j);
    expect([m.m01, m.m10, m.get(size - 1, 0), m.rows, m.cols]).toEqual([1, 10, 10 * (size - 1), size, size]);
    expect(m.toColumnMajor().slice(0, 2)).toEqual([0, 10]);
    expect(m.row(1).toArray()).toEqual(list((j) => 10 + j));
    expect(m.diagonal().toArray()).toEqual(list((i) => 11 * i));
    expect(m.trace()).toBe((11 * size * (size - 1)) / 2);
    const copies = [
      new Small(...m.toArray()),
      Small.fromColumns(...list((j) => m.column(j))),
      Small.fromColumnMajor(m.toColumnMajor(new Float32Array(size * size))),
      Small.from({ elements: m.transpose().toArray() }),
      Small.from(Matrix.fromRows(m.transpose().toRows()).transpose()),
      Small.fromJSON(JSON.parse(JSON.stringify(m))),
    ];
    for (const copy of copies) expect(copy).toStrictEqual(m);
  });

  test("arithmetic follows the definitions", () => {
    for (let trial = 0; trial < 20; trial++) {
      const [a, b] = [integers(99), integers(99)];
      const [u, v] = [a.row(0), b.column(1)];
      const results = [
        [a.add(b), (i, j) => a.get(i, j) + b.get(i, j)],
        [a.sub(b), (i, j) => a.get(i, j) - b.get(i, j)],
        [a.mul(b), (i, j) => a.get(i, j) * b.get(i, j)],
        [a.scale(3), (i, j) => 3 * a.get(i, j)],
        [a.matmul(b), (i, j) => a.row(i).dot(b.column(j))],
        [Small.outer(u, v), (i, j) => a.get(0, i) * b.get(j, 1)],
        [Small.fromDiagonal(u), (i, j) => (i === j ? a.get(0, i) : 0)],
      ];
      for (const [actual, element] of results) expect(distance(actual, build(element))).toBe(0);
      expect(a.matmul(v)).toStrictEqual(Vector.fromArray(list((i) => a.row(i).dot(v))));
    }
  });

  test("of small integers, the determinant is exact and singularity is never mistaken", () => {
    let singular = 0;
    for (let trial = 0; trial < 3000; trial++) {
      const m = integers(trial % 2 ? 1 : 9);
      const det = Number(exactDet(m.toRows()));
      expect(m.det()).toBe(det);
      expect(m.tryInverse() === undefined).toBe(det === 0);
      if (det === 0) singular++;
    }
    expect(singular).toBeGreaterThan(100);
  });

  test.each([1, 1e-2, 1e-4, 1e-8, 1e-12])("inverts as well as the condition allows, %d from rank one", (nearness) => {
    for (let trial = 0; trial < 500; trial++) {
      const m = Small.outer(normals().row(0), normals().row(0)).add(normals().scale(nearness));
      const inverse = m.tryInverse();
      if (!inverse && nearness <= 1e-12) continue;
      const bound = 30 * size * Number.EPSILON * m.norm() * inverse.norm();
      expect(distance(m.matmul(inverse), Small.identity())).toBeLessThan(bound);
    }
  });

  test.each([1e-6, 1e-300, 1e300])("inverts at scale %d", (scale) => {
    const exact = { relative: 1e-15 };
    expect(
      Small.identity()
        .scale(scale)
        .inverse()
        .approxEquals(Small.identity().scale(1 / scale), exact),
    ).toBe(true);
    const m = normals().add(Small.identity().scale(5));
    expect(distance(m.scale(scale).inverse().scale(scale), m.inverse())).toBeLessThan(1e-15);
    expect(m.scale(scale).norm() / scale).toBeCloseTo(m.norm(), 13);
  });

  test("rows of very different scale are not singular", () => {
    const m = normals();
    const scales = Small.fromDiagonal(Vector.fromArray([2 ** 800, 2 ** -800, 1, 1]));
    expect(scales.matmul(m).det() / m.det()).toBeCloseTo(1, 11);
    expect(distance(scales.matmul(m).inverse().matmul(scales), m.inverse())).toBeLessThan(1e-11);
  });

  test("a leading element of 6e-17 acts as 0", () => {
    const withLead = (lead) => build((i, j) => (i + j === 0 ? lead : (i + 1) % size === j ? 2 : i === j ? 0.5 : 0));
    expect(withLead(6e-17).det()).toBeCloseTo(withLead(0).det(), 14);
    expect(distance(withLead(6e-17).inverse(), withLead(0).inverse())).toBeLessThan(1e-15);
  });

  test("a matrix that is singular but for rounding has no inverse", () => {
    for (let trial = 0; trial < 500; trial++) {
      const rows = normals().toRows();
      rows[0] = rows[1].map((value, j) => 0.1 * value + 0.7 * rows[size - 1][j]);
      expect(() => Small.fromRows(rows).inverse()).toThrow(SingularMatrixError);
    }
  });

  test("refuses non-finite elements, other sizes and places outside", () => {
    const spoiled = build((i, j) => (i === 1 && j === 0 ? Number.NaN : 1));
    expect(spoiled.isFinite()).toBe(false);
    for (const method of ["det", "inverse", "tryInverse"]) expect(() => spoiled[method]()).toThrow(InvalidValueError);
    expect(() => Small.from(Matrix.zeros(size, size + 1))).toThrow(ShapeError);
    expect(() => Small.fromColumnMajor([1, 2, 3])).toThrow(ShapeError);
    expect(() => Small.zero().get(0, size)).toThrow(ShapeError);
  });
});
