import { Matrix, Matrix3, Vector, Vector2, Vector3 } from "@orthant/linalg-core";
import { ComplexMatrix, ComplexVector } from "@orthant/linalg-core/complex";
import { expectTypeOf, it } from "vitest";
import * as complex from "../src/complex/index.js";
import {
  type Cholesky,
  cholesky,
  cond,
  det,
  eig,
  eigh,
  expm,
  inverse,
  lu,
  schur,
  solve,
  solveRiccati,
  svd,
} from "../src/index.js";

const fixed = Matrix3.identity();
const a = Matrix.identity(3);

it("keeps the sizes of fixed-size operands", () => {
  expectTypeOf(solve(fixed, new Vector3(1, 2, 3))).toEqualTypeOf<Vector<3>>();
  expectTypeOf(solve(a, fixed)).toEqualTypeOf<Matrix<3, 3>>();
  expectTypeOf(inverse(expm(fixed))).toEqualTypeOf<Matrix<3, 3>>();
  expectTypeOf(svd(fixed, { vectors: "full" }).u).toEqualTypeOf<Matrix<3, 3>>();
  // @ts-expect-error: the lengths differ.
  solve(fixed, new Vector2(1, 2));
  // @ts-expect-error: the answer has three elements.
  solve(a, Vector.ones(3), { out: Vector.ones(2) });
});

it("still passes as a callback", () => {
  const factors = lu(a);
  expectTypeOf([a].map(det)).toEqualTypeOf<number[]>();
  expectTypeOf([a].map(cond)).toEqualTypeOf<number[]>();
  expectTypeOf([a].map(cholesky)).toExtend<Cholesky[]>();
  expectTypeOf([Vector.ones(3)].map(factors.solve, factors)).toExtend<(Vector | Matrix)[]>();
});

it("tells what the options of the eigenproblems give", () => {
  expectTypeOf(eigh(a, { mass: fixed }).vectors).toEqualTypeOf<Matrix<3, 3>>();
  expectTypeOf(eigh(a, { range: { end: 1 } }).vectors).toEqualTypeOf<Matrix<3, number>>();
  expectTypeOf(schur(a, { first: (re) => re < 0 }).count).toEqualTypeOf<number>();
  expectTypeOf(solveRiccati(a, Matrix.ones(3, 1), fixed, Matrix.identity(1))).toEqualTypeOf<Matrix<3, 3>>();
});

it("keeps the sizes of complex operands", () => {
  const z = ComplexMatrix.from(eig(a).vectors);
  expectTypeOf(z).toEqualTypeOf<ComplexMatrix<3, 3>>();
  expectTypeOf(z.matmul(ComplexMatrix.zeros(3, 2)).adjoint()).toEqualTypeOf<ComplexMatrix<2, 3>>();
  expectTypeOf(z.matmul(Vector.ones(3))).toEqualTypeOf<ComplexVector<3>>();
  expectTypeOf(complex.solve(z, ComplexVector.from([1, 2, 3]))).toEqualTypeOf<ComplexVector<3>>();
  expectTypeOf(complex.solve(z, Matrix.ones(3, 2))).toEqualTypeOf<ComplexMatrix<3, 2>>();
  expectTypeOf(complex.eigh(z).values).toEqualTypeOf<Vector<3>>();
  // @ts-expect-error: the inner sizes differ.
  z.matmul(ComplexMatrix.zeros(2, 2));
  // @ts-expect-error: it is not square.
  complex.inverse(ComplexMatrix.zeros(2, 3));
});
