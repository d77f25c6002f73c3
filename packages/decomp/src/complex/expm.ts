import { isLowerTriangular, isUpperTriangular } from "@orthant/linalg-core";
import { Complex, type ComplexMatrix } from "@orthant/linalg-core/complex";
import { refuseOptions } from "@orthant/linalg-core/support";
import { exponentialScratch, exponentiate } from "../functions/exponential.js";
import { requireInRange } from "../functions/result.js";
import { setElement, withComplexWorkspace } from "./kernels/workspace.js";
import { type ComplexMatrixOperand, complexSquare, planesOf, requireFinite, storeComplex } from "./operands.js";

import { modulus } from "./scalar.js";

const exp = ({ re, im }: Complex): Complex => Complex.fromPolar(Math.exp(re), im);

/** (eˣ − eʸ) / (x − y), as the greater exponential times (eᵈ − 1) / d, in which nothing cancels. */
function dividedDifference(x: Complex, y: Complex): Complex {
  if (x.re < y.re) return dividedDifference(y, x);
  const d = y.sub(x);
  if (d.re === 0 && d.im === 0) return exp(x);
  const lessOne = new Complex(Math.expm1(d.re) * Math.cos(d.im) - 2 * Math.sin(d.im / 2) ** 2, exp(d).im);
  return exp(x).mul(lessOne.div(d));
}

/**
 * The exponential of a square complex matrix, worked in float64. Throws `LimitError` where it overflows.
 *
 * @example
 * ```ts
 * import { expm } from "@orthant/decomp/complex";
 * import { ComplexMatrix } from "@orthant/linalg-core/complex";
 *
 * const hamiltonian = ComplexMatrix.fromRows([[0, 1], [1, 0]]);
 * const flip = expm(hamiltonian.scale({ re: 0, im: -Math.PI / 2 }));
 * console.log(flip.get(1, 0).im); // -1
 * ```
 * @category Complex matrices
 */
export function expm<N extends number>(a: ComplexMatrixOperand<N, NoInfer<N>>): ComplexMatrix<N, N>;
export function expm(input: ComplexMatrixOperand, extra?: unknown): ComplexMatrix {
  refuseOptions("expm", extra);
  const given = complexSquare("expm", input);
  requireFinite("expm", given);
  const exactly = { tolerance: 0 };
  const isLower = isLowerTriangular(given.re, exactly) && isLowerTriangular(given.im, exactly);
  const a = isLower ? given.transpose() : given;
  const isTriangular = isUpperTriangular(a.re, exactly) && isUpperTriangular(a.im, exactly);
  const n = a.rows;
  const result = withComplexWorkspace("float64", exponentialScratch(n), (ws) => {
    const restoreBands = (x: number, ld: number, factor: number): void => {
      const element = (i: number, j: number): Complex => a.get(i, j).mul(new Complex(factor));
      const write = (at: number, { re, im }: Complex): void => setElement(ws, at, re, im);
      for (let j = 0; j < n; j++, x += ld + 1) {
        write(x, exp(element(j, j)));
        if (j > 0) write(x - 1, element(j - 1, j).mul(dividedDifference(element(j - 1, j - 1), element(j, j))));
      }
    };
    const magnitudes = { real: ws.real, of: (at: number) => modulus(ws.data[at], ws.data[at + ws.im]) };
    const { offset, stride } = exponentiate(ws, planesOf(a), magnitudes, isTriangular ? restoreBands : undefined);
    return storeComplex(ws, n, n, offset, stride);
  });
  return requireInRange("expm", isLower ? result.transpose() : result, given.dtype);
}
