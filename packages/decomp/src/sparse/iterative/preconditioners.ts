// Approximate inverses, for the iterative solvers.
import { NotPositiveDefiniteError, SingularMatrixError, type Vector } from "@orthant/linalg-core";
import { readOptions, refuseOptions } from "@orthant/linalg-core/support";
import { matchLargeEntries } from "../lu/matching.js";
import { countOption, requireFinite, requireSparseSquare } from "../storage/checks.js";
import { diagonalOf, scaled } from "../storage/compressed.js";
import { solveColumns } from "../storage/dense.js";
import type { SparseMatrix } from "../storage/sparse-matrix.js";
import { wholeSymmetric } from "../storage/symmetric.js";
import { factorWithDropping, factorWithoutFill, solveLower, solveLowerTransposed, solveUpper } from "./incomplete.js";
import type { LinearOperator } from "./operator.js";
import type { Product } from "./space.js";

const FIRST_SHIFT = 1e-3;

/** The elements themselves, where they are the whole of a float64 array of this length. */
function wholeData(vector: Vector, size: number): Float64Array | undefined {
  const isWhole = vector?.stride === 1 && vector.length === size && vector.data.length === size;
  return isWhole && vector.data.BYTES_PER_ELEMENT === 8 ? (vector.data as Float64Array) : undefined;
}

function present(name: string, size: number, product: Product): LinearOperator {
  const operation = `${name}.apply`;
  return {
    rows: size,
    cols: size,
    apply(x, out) {
      const source = wholeData(x, size);
      const target = wholeData(out, size);
      if (source && target && source !== target) {
        product(source, target);
        return out;
      }
      const solve = (column: Float64Array): Float64Array => {
        const y = new Float64Array(size);
        product(column, y);
        return y;
      };
      return solveColumns(operation, { dtype: "float64", solve }, [size, size], x, out);
    },
  };
}

function multiplyEach(scales: Float64Array, x: Float64Array, y: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] = scales[i] * x[i];
}

/**
 * The preconditioner that divides by the diagonal. It undoes a bad choice of units, and little else.
 * @throws `SingularMatrixError` where the diagonal has a zero.
 * @category Iterative solvers
 */
export function jacobiPreconditioner(a: SparseMatrix): LinearOperator {
  const operation = "jacobiPreconditioner";
  refuseOptions(operation, arguments[1]);
  requireSparseSquare(operation, a);
  requireFinite(operation, a);
  const diagonal = diagonalOf(a);
  const zero = diagonal.indexOf(0);
  if (zero >= 0) {
    throw new SingularMatrixError(
      operation,
      `expected no zero on the diagonal, got one in row ${zero}; incompleteLu takes it`,
    );
  }
  const reciprocals = diagonal.map((value) => 1 / value);
  return present(operation, a.rows, (x, y) => multiplyEach(reciprocals, x, y));
}

/**
 * The preconditioner for a symmetric positive definite matrix, given whole or as either triangle: a Cholesky factor that
 * keeps to the matrix's own pattern. Where that breaks down, the diagonal is raised until it does not.
 * @throws `NotPositiveDefiniteError` where an element of the diagonal is not positive.
 * @category Iterative solvers
 */
export function incompleteCholesky(a: SparseMatrix): LinearOperator {
  const operation = "incompleteCholesky";
  refuseOptions(operation, arguments[1]);
  requireSparseSquare(operation, a);
  const whole = wholeSymmetric(operation, a);
  const diagonal = diagonalOf(whole);
  const row = diagonal.findIndex((value) => value <= 0);
  if (row >= 0) {
    throw new NotPositiveDefiniteError(operation, `expected a positive diagonal, got ${diagonal[row]} in row ${row}`);
  }
  const scales = diagonal.map((value) => 1 / Math.sqrt(value));
  const unit = scaled(whole, scales, scales);
  // No element of a positive definite matrix is now above 1, so a shift of its size makes it diagonally dominant.
  for (let shift = 0; shift <= 4 * a.rows; shift = Math.max(FIRST_SHIFT, 2 * shift)) {
    const l = factorWithoutFill(unit, shift);
    if (!l) continue;
    return present(operation, a.rows, (x, y) => {
      multiplyEach(scales, x, y);
      solveLower(l, y);
      solveLowerTransposed(l, y);
      multiplyEach(scales, y, y);
    });
  }
  throw new NotPositiveDefiniteError(operation, "expected a positive definite matrix, got one far from it");
}

/**
 * Options of {@link incompleteLu}.
 * @category Iterative solvers
 */
export interface IncompleteLuOptions {
  /** How many entries each column of L and of U may keep beyond the matrix's own: the largest. Default: 10. */
  readonly extraEntries?: number;
}

/**
 * The preconditioner for any square matrix: LU factors that drop most of their fill. The matrix is first scaled, and its
 * large entries are brought to the diagonal, so zeros there do no harm.
 * @throws `SingularMatrixError` where the pattern alone makes the matrix singular.
 * @category Iterative solvers
 */
export function incompleteLu(a: SparseMatrix, options?: IncompleteLuOptions): LinearOperator {
  const operation = "incompleteLu";
  requireSparseSquare(operation, a);
  const { extraEntries = 10 } = readOptions(operation, options, ["extraEntries"]);
  countOption(operation, "extraEntries", extraEntries, 0);
  requireFinite(operation, a);
  const { columnOfRow, scalings } = matchLargeEntries(operation, a, true);
  const [{ rows, columns }] = scalings;
  const { lower, upper } = factorWithDropping(operation, scaled(a, rows, columns), columnOfRow, extraEntries);
  return present(operation, a.rows, (x, y) => {
    for (let i = 0; i < x.length; i++) y[columnOfRow[i]] = rows[i] * x[i];
    solveLower(lower, y);
    solveUpper(upper, y);
    multiplyEach(columns, y, y);
  });
}
