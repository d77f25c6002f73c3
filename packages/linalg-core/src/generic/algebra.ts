import { checkChoice, refuseShape, refuseValue, shapeText } from "../dense/checks.js";
import { checkAxis } from "../dense/layout.js";
import { SingularMatrixError } from "../errors.js";
import { readOptions } from "../support/options.js";
import type { FieldMatrices, RingMatrices, SemiringMatrices } from "./algebra-types.js";
import { checkGeneric } from "./checks.js";
import { determinant, eliminate, reduce } from "./elimination.js";
import { GenericMatrix } from "./matrix.js";
import type { Field, Ring, Semiring } from "./structures.js";

function checkElement<T>(operation: string, ring: Semiring<T>, value: T): void {
  if (ring.contains?.(value) === false)
    refuseValue(
      operation,
      `elements of the same type as ${String(ring.one)}${typeof ring.one === "bigint" ? "n" : ""}`,
      value,
    );
}

function checkOperand<T>(
  operation: string,
  ring: Semiring<T>,
  a: GenericMatrix<T>,
  rows?: number,
  cols?: number,
): void {
  checkGeneric(operation, a, rows, cols);
  if (ring.contains) for (const value of a.toArray()) checkElement(operation, ring, value);
}

function checkSquareOperand<T>(operation: string, ring: Semiring<T>, a: GenericMatrix<T>): void {
  checkOperand(operation, ring, a);
  if (a.rows !== a.cols) refuseShape(operation, "a square matrix", shapeText(a));
}

type Binary<T> = (a: GenericMatrix<T>, b: GenericMatrix<T>) => GenericMatrix<T>;

function pairwise<T>(operation: string, ring: Semiring<T>, combine: (x: T, y: T) => T): Binary<T> {
  return (a, b) => {
    checkOperand(operation, ring, a);
    checkOperand(operation, ring, b, a.rows, a.cols);
    return a.zip(b, combine);
  };
}

function overSemiring<T>(ring: Semiring<T>): SemiringMatrices<T> {
  const conjugate = (x: T): T => (ring.conjugate ? ring.conjugate(x) : x);
  const total = (a: GenericMatrix<T>): T => a.toArray().reduce((sum, x) => ring.add(sum, x), ring.zero);
  const mapped = (operation: string, a: GenericMatrix<T>, f: (x: T) => T): GenericMatrix<T> => {
    checkOperand(operation, ring, a);
    return a.map(f);
  };
  const identity = (size: number): GenericMatrix<T> =>
    GenericMatrix.fromFunction(size, size, (i, j) => (i === j ? ring.one : ring.zero));
  const product: Binary<T> = (a, b) => {
    const [rows, columns] = [a.toRows(), b.transpose().toRows()];
    return GenericMatrix.fromFunction(a.rows, b.cols, (i, j) =>
      rows[i].reduce((sum, x, k) => ring.add(sum, ring.mul(x, columns[j][k])), ring.zero),
    );
  };
  return {
    zeros: (rows, cols) => GenericMatrix.filled(rows, cols, ring.zero),
    identity,
    add: pairwise("add", ring, (x, y) => ring.add(x, y)),
    mul: pairwise("mul", ring, (x, y) => ring.mul(x, y)),
    scale(a, factor) {
      checkElement("scale", ring, factor);
      return mapped("scale", a, (x) => ring.mul(factor, x));
    },
    matmul(a, b) {
      checkOperand("matmul", ring, a);
      checkOperand("matmul", ring, b, a.cols);
      return product(a, b);
    },
    power(a, exponent) {
      checkSquareOperand("power", ring, a);
      if (!(Number.isSafeInteger(exponent) && exponent >= 0))
        refuseValue("power", "a whole exponent of 0 or more", exponent);
      let result = identity(a.rows);
      for (const bit of exponent.toString(2)) {
        result = product(result, result);
        if (bit === "1") result = product(result, a);
      }
      return result;
    },
    kronecker(a, b) {
      checkOperand("kronecker", ring, a);
      checkOperand("kronecker", ring, b);
      return GenericMatrix.fromFunction(a.rows * b.rows, a.cols * b.cols, (i, j) =>
        ring.mul(a.get(Math.floor(i / b.rows), Math.floor(j / b.cols)), b.get(i % b.rows, j % b.cols)),
      );
    },
    conjugate: (a) => mapped("conjugate", a, conjugate),
    adjoint: (a) => mapped("adjoint", a, conjugate).transpose().clone(),
    sum(a) {
      checkOperand("sum", ring, a);
      return total(a);
    },
    trace(a) {
      checkSquareOperand("trace", ring, a);
      return total(a.diagonal());
    },
    dot: (a, b) => total(pairwise("dot", ring, (x, y) => ring.mul(conjugate(x), y))(a, b)),
    equals(a, b) {
      checkOperand("equals", ring, a);
      checkOperand("equals", ring, b);
      return a.equals(b, (x, y) => ring.equals(x, y));
    },
  };
}

function overRing<T>(ring: Ring<T>): RingMatrices<T> {
  return {
    ...overSemiring(ring),
    sub: pairwise("sub", ring, (x, y) => ring.sub(x, y)),
    negate(a) {
      checkOperand("negate", ring, a);
      return a.map((x) => ring.sub(ring.zero, x));
    },
    det(a) {
      checkSquareOperand("det", ring, a);
      return determinant(ring, a.toRows());
    },
  };
}

function overField<T>(field: Field<T>): FieldMatrices<T> {
  const base = overRing(field);
  /** A⁻¹ B, or A⁻¹ where there is no B. */
  const trySolve = (operation: string, a: GenericMatrix<T>, given?: GenericMatrix<T>): GenericMatrix<T> | undefined => {
    checkSquareOperand(operation, field, a);
    const b = operation === "solve" ? (given as GenericMatrix<T>) : base.identity(a.rows);
    checkOperand(operation, field, b, a.rows);
    const rows = GenericMatrix.hstack([a, b]).toRows();
    const echelon = eliminate(operation, field, rows, a.cols);
    if (echelon.pivots.length < a.rows) return undefined;
    reduce(field, rows, echelon);
    return GenericMatrix.fromFunction(b.rows, b.cols, (i, j) => rows[i][a.cols + j]);
  };
  const refuseSingular = (operation: string): never => {
    throw new SingularMatrixError(operation, "expected an invertible matrix, got a singular one");
  };
  const divide = (operation: string, x: T, y: T): T =>
    field.equals(y, field.zero) ? refuseValue(operation, "a non-zero divisor", 0) : field.div(x, y);
  return {
    ...base,
    div: pairwise("div", field, (x, y) => divide("div", x, y)),
    inverse: (a) => trySolve("inverse", a) ?? refuseSingular("inverse"),
    tryInverse: (a) => trySolve("tryInverse", a),
    solve: (a, b) => trySolve("solve", a, b) ?? refuseSingular("solve"),
    rank(a) {
      checkOperand("rank", field, a);
      return eliminate("rank", field, a.toRows(), a.cols).pivots.length;
    },
    reducedEchelon(a) {
      checkOperand("reducedEchelon", field, a);
      const rows = a.toRows();
      reduce(field, rows, eliminate("reducedEchelon", field, rows, a.cols));
      return a.map((_, i, j) => rows[i][j]);
    },
    covariance(a, options) {
      const { per = "column", normalization = "sample" } = readOptions("covariance", options, ["per", "normalization"]);
      checkOperand("covariance", field, a);
      const variables = checkAxis("covariance", "per", per) === "row" ? a : a.transpose();
      const lost =
        checkChoice("covariance", "normalization", normalization, ["sample", "population"]) === "sample" ? 1 : 0;
      if (variables.cols <= lost) refuseShape("covariance", `at least ${lost + 1} observations`, variables.cols);
      const [count, divisor] = [0, lost].map((less) =>
        base.sum(GenericMatrix.filled(1, variables.cols - less, field.one)),
      );
      const means = Array.from(variables.eachRow(), (row) => divide("covariance", base.sum(row), count));
      const centered = variables.map((x, i) => field.sub(x, means[i]));
      return base.matmul(centered, base.adjoint(centered)).map((x) => divide("covariance", x, divisor));
    },
  };
}

/**
 * The matrix arithmetic of a field, a ring or a semiring: as much of it as the elements' operations allow.
 *
 * @example
 * ```ts
 * import { bigintRing, GenericMatrix, matricesOver } from "@orthant/linalg-core/generic";
 *
 * const integers = matricesOver(bigintRing);
 * const fibonacci = integers.power(GenericMatrix.fromRows([[1n, 1n], [1n, 0n]]), 100);
 * console.log(fibonacci.get(0, 1), integers.det(fibonacci)); // 354224848179261915075n 1n
 * ```
 * @category Arithmetic
 */
export function matricesOver<T>(elements: Field<T>): FieldMatrices<T>;
export function matricesOver<T>(elements: Ring<T>): RingMatrices<T>;
export function matricesOver<T>(elements: Semiring<T>): SemiringMatrices<T>;
export function matricesOver<T>(elements: Semiring<T> & Partial<Field<T>>): SemiringMatrices<T> {
  if (typeof elements !== "object" || elements === null)
    refuseValue("matricesOver", "a semiring, ring or field", elements);
  for (const name of ["zero", "one"] as const) {
    if (elements[name] === undefined) refuseValue("matricesOver", `an element as ${name}`, undefined);
  }
  const isField = elements.div !== undefined;
  const isRing = isField || elements.sub !== undefined;
  for (const name of ["add", "mul", "equals", ...(isRing ? ["sub"] : []), ...(isField ? ["div"] : [])]) {
    const operation = elements[name as keyof Field<T>];
    if (typeof operation !== "function") refuseValue("matricesOver", `a function as ${name}`, operation);
  }
  return isField ? overField(elements as Field<T>) : isRing ? overRing(elements as Ring<T>) : overSemiring(elements);
}
