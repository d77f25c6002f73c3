// The covariance of a fit, σ² (Jᵀ J)⁻¹ over the parameters that no bound holds.
import { Matrix, ShapeError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import { refuse } from "../checks.js";
import { OPERATION, type Point, type Weighting } from "./problem.js";
import { robustDeviation } from "./robust.js";

export interface Uncertainty {
  /** NaN for a parameter that is held. */
  readonly standardErrors: Float64Array;
  covariance(indices: readonly number[]): Matrix;
}

/** σ: 1 where the errors are known, and otherwise what the residuals show. NaN where they show nothing. */
function deviationOf({ plain, residualNorm, held }: Point, { sigma, loss, lossScale }: Weighting): number {
  if (sigma !== undefined) return 1;
  const freedom = plain.length - held.filter((isHeld) => !isHeld).length;
  if (freedom <= 0) return Number.NaN;
  return loss ? robustDeviation(loss, lossScale, plain, freedom) : residualNorm / Math.sqrt(freedom);
}

export function uncertaintyAt(point: Point, weighting: Weighting): Uncertainty | undefined {
  const { jacobian, held } = point;
  const deviation = deviationOf(point, weighting);
  const inverse = Number.isNaN(deviation) ? undefined : jacobian.inverse(held);
  if (!inverse) return undefined;
  const units = jacobian.columnNorms().map((length, j) => (held[j] ? 0 : deviation / length));
  return {
    standardErrors: units.map((unit, j) => (held[j] ? Number.NaN : unit * Math.sqrt(inverse.diagonal[j]))),
    covariance(indices) {
      const result = Matrix.zeros(indices.length, indices.length);
      indices.forEach((j, col) => {
        const column = inverse.column(j);
        for (let row = 0; row <= col; row++) {
          const value = units[indices[row]] * column[indices[row]] * units[j];
          result.set(row, col, value).set(col, row, value);
        }
      });
      return result;
    },
  };
}

export function readIndices(indices: Iterable<number> | undefined, count: number): number[] {
  if (indices === undefined) return Array.from({ length: count }, (_, j) => j);
  if (typeof indices?.[Symbol.iterator] !== "function")
    refuse(OPERATION, "a list of indices for the covariance", indices);
  return Array.from(indices, (j) => {
    if (Number.isInteger(j) && j >= 0 && j < count) return j;
    throw new ShapeError(OPERATION, `expected indices in [0, ${count}) for the covariance, got ${describeValue(j)}`);
  });
}
