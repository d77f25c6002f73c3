/**
 * Complex least squares as the real problem [[Re A, −Im A], [Im A, Re A]] [Re x; Im x] ≈ [Re b; Im b], which has the same
 * residuals and lengths, and each singular value twice. That costs twice the arithmetic of a complex QR, and brings the
 * real solver's scaling and its refinement in doubled precision.
 */
import { joinBlocks, Matrix, type OutOptions, vstack } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { defaultRankTolerance, type Lstsq, type LstsqOptions, lstsq as realLstsq } from "../lstsq/lstsq.js";
import { commonDType } from "../shared/right-hand-side.js";
import {
  answerFor,
  type ComplexMatrixOperand,
  type ComplexRightHandSide,
  type ComplexSolution,
  complexOperand,
  complexRightHandSide,
  planesOf,
  requireFinite,
} from "./operands.js";

/**
 * Solves A x ≈ b in the least-squares sense, for a complex A of any shape and rank. Of several solutions it gives the shortest.
 * @category Complex matrices
 */
export function lstsq<M extends number, N extends number, B extends ComplexRightHandSide<NoInfer<M>>>(
  a: ComplexMatrixOperand<M, N>,
  b: B,
  options?: LstsqOptions & OutOptions<NoInfer<ComplexSolution<B, N>>>,
): Lstsq<ComplexSolution<B, N>>;
export function lstsq(
  matrix: ComplexMatrixOperand,
  right: ComplexRightHandSide,
  options?: LstsqOptions & OutOptions<unknown>,
): Lstsq<unknown> {
  const a = complexOperand("lstsq", matrix);
  const b = complexRightHandSide("lstsq", right, a.rows);
  const { out, ...rest } = readOptions("lstsq", options, ["tolerance", "scaleColumns", "maxIterations", "out"]);
  const x = answerFor("lstsq", b, a.cols, commonDType(a.dtype, b.dtype), out);
  requireFinite("lstsq", a);
  requireFinite("lstsq", b);
  const partsOf = (z: typeof b): Matrix[] => [planesOf(z), planesOf(z).im].map((part) => Matrix.fromStrided(part));
  const embedded = joinBlocks([
    [a.re, a.im.negate()],
    [a.im, a.re],
  ]);
  const tolerance = rest.tolerance ?? defaultRankTolerance(a.re);
  const { x: stacked, rank, ...residuals } = realLstsq(embedded, vstack(partsOf(b)), { ...rest, tolerance });
  for (const [half, part] of partsOf(x).entries()) part.copyFrom(stacked.block(half * a.cols, 0, a.cols, part.cols));
  return { x, rank: Math.ceil(rank / 2), ...residuals };
}
