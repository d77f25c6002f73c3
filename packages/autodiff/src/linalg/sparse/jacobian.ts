// Steps from the normal equations, by sparse Cholesky. J's columns and the residuals are scaled to length 1 first, so that
// no unit can make the squares overflow.
import type { SparseCholesky } from "@orthant/decomp/sparse";
import { Vector } from "@orthant/linalg-core";
import { divided, dot, norm } from "../../optimize/flat.js";
import type { Jacobian, LinearModel, ModelStep, UnitInverse } from "../jacobian.js";
import type { Differentiator } from "../problem.js";
import { type Gram, NormalEquations } from "./normal-equations.js";
import type { Rows } from "./rows.js";
import { SparseTracker } from "./tracker.js";

/** Added to the diagonal, so that a motion which changes no residual, as of a whole map, stays nearly at rest. */
const LEAST_DAMPING = 1e-14;
/** A damped step may be this much longer than the radius, since each closer try costs a factorization. */
const RADIUS_SLACK = 1.5;
const MAX_DAMPING_STEPS = 12;

function solve(factor: SparseCholesky, b: Float64Array): Float64Array {
  return factor.solve(Vector.fromArray(b)).data as Float64Array;
}

class SparseJacobian implements Jacobian {
  readonly entries: readonly Float64Array[];
  private norms: Float64Array | undefined;
  private gram: Gram | undefined;
  private undamped: { readonly held: Uint8Array; readonly factor: SparseCholesky } | undefined;

  constructor(
    private readonly rows: Rows,
    private readonly equations: NormalEquations,
  ) {
    this.entries = [rows.values];
  }

  scaleRows(factors: Float64Array): void {
    const { starts, values } = this.rows;
    for (let i = 0; i < factors.length; i++) for (let p = starts[i]; p < starts[i + 1]; p++) values[p] *= factors[i];
  }

  columnNorms(): Float64Array {
    if (this.norms) return this.norms;
    const { columns, values } = this.rows;
    const [peaks, sums] = [new Float64Array(this.equations.size), new Float64Array(this.equations.size)];
    for (let p = 0; p < values.length; p++)
      if (Math.abs(values[p]) > peaks[columns[p]]) peaks[columns[p]] = Math.abs(values[p]);
    for (let p = 0; p < values.length; p++)
      if (values[p] !== 0) sums[columns[p]] += (values[p] / peaks[columns[p]]) ** 2;
    for (let j = 0; j < peaks.length; j++) peaks[j] *= Math.sqrt(sums[j]);
    this.norms = peaks;
    return peaks;
  }

  times(x: Float64Array, ofMagnitudes = false): Float64Array {
    const { starts, columns, values } = this.rows;
    const product = new Float64Array(starts.length - 1);
    for (let i = 0; i < product.length; i++) {
      for (let p = starts[i]; p < starts[i + 1]; p++)
        product[i] += (ofMagnitudes ? Math.abs(values[p]) : values[p]) * x[columns[p]];
    }
    return product;
  }

  transposeTimes(r: Float64Array, ofMagnitudes = false): Float64Array {
    const { starts, columns, values } = this.rows;
    const product = new Float64Array(this.equations.size);
    for (let i = 0; i < r.length; i++)
      for (let p = starts[i]; p < starts[i + 1]; p++)
        product[columns[p]] += (ofMagnitudes ? Math.abs(values[p]) : values[p]) * r[i];
    return product;
  }

  model(residuals: Float64Array, scales: Float64Array, held: Uint8Array): LinearModel {
    const norms = this.columnNorms();
    const size = norm(residuals) || 1;
    const downhill = this.transposeTimes(divided(residuals, size));
    const stretches = new Float64Array(norms.length);
    for (let j = 0; j < norms.length; j++) {
      const isFree = !held[j] && norms[j] > 0;
      downhill[j] = isFree ? -downhill[j] / norms[j] : 0;
      stretches[j] = isFree ? Math.min(scales[j] / norms[j], 1e50) : 0;
    }

    const stepAt = (damping: number) => {
      const factor = this.factor(damping, stretches, held);
      const y = solve(factor, downhill);
      const [move, stretched] = [new Float64Array(y.length), new Float64Array(y.length)];
      for (let j = 0; j < y.length; j++) {
        move[j] = (y[j] * size) / (norms[j] || 1);
        stretched[j] = y[j] * stretches[j];
      }
      const length = norm(stretched);
      const gain = dot(downhill, y) + damping * length * length;
      return { move, length: length * size, isDamped: damping > 0, gain, factor, stretched };
    };
    let full: ReturnType<typeof stepAt> | undefined;
    return {
      // The damping comes from Newton's method on 1 / ‖D p‖ (Hebden, 1973).
      step(radius): ModelStep {
        full ??= stepAt(0);
        let step = full;
        for (let i = 0, damping = 0; i < MAX_DAMPING_STEPS && step.length > RADIUS_SLACK * radius; i++) {
          const length = step.length / size;
          const pull = step.stretched.map((value, j) => (value / length) * stretches[j]);
          damping = Math.min(damping + (step.length / radius - 1) / dot(pull, solve(step.factor, pull)), 1e200);
          step = stepAt(damping);
        }
        return step;
      },
    };
  }

  inverse(held: Uint8Array): UnitInverse | undefined {
    const norms = this.columnNorms();
    if (norms.some((length, j) => length === 0 && !held[j])) return undefined;
    const factor = this.unitGram().tryFactor(new Float64Array(norms.length).fill(1), held);
    const diagonal = (factor?.inverseDiagonal().data as Float64Array | undefined)?.map((value, j) =>
      held[j] ? 0 : value,
    );
    // The trace exceeds the reciprocal of the least eigenvalue, which rounding alone can leave this large.
    if (!factor || !diagonal || !(diagonal.reduce((sum, value) => sum + value, 0) < 1 / LEAST_DAMPING))
      return undefined;
    return {
      diagonal,
      column: (j) =>
        solve(
          factor,
          norms.map((_, i) => (i === j && !held[j] ? 1 : 0)),
        ),
    };
  }

  private factor(damping: number, stretches: Float64Array, held: Uint8Array): SparseCholesky {
    if (damping === 0 && this.undamped?.held === held) return this.undamped.factor;
    const diagonal = new Float64Array(held.length);
    // It ends, since a matrix with no entry above 1 is positive definite once its diagonal is as great as its size.
    for (let floor = LEAST_DAMPING; ; floor *= 100) {
      for (let j = 0; j < held.length; j++) diagonal[j] = 1 + floor + damping * stretches[j] * stretches[j];
      const factor = this.unitGram().tryFactor(diagonal, held);
      if (!factor) continue;
      if (damping === 0) this.undamped = { held, factor };
      return factor;
    }
  }

  private unitGram(): Gram {
    if (this.gram) return this.gram;
    const { starts, columns, values } = this.rows;
    const norms = this.columnNorms();
    const scaled = new Float64Array(values.length);
    for (let p = 0; p < values.length; p++) if (values[p] !== 0) scaled[p] = values[p] / norms[columns[p]];
    this.gram = this.equations.gramOf({ starts, columns, values: scaled });
    return this.gram;
  }
}

/** All the Jacobians that it gives share one analysis. `size` counts the parameters' elements. */
export function sparseDifferentiator(size: number): Differentiator {
  const equations = new NormalEquations(size);
  return (leaves, body) => {
    const tracker = new SparseTracker(leaves);
    try {
      return body(tracker.variables, (outputs) => {
        const rows = tracker.rowsOf(outputs);
        const isPresent = new Uint8Array(size);
        for (let p = 0; p < rows.columns.length; p++) isPresent[rows.columns[p]] = 1;
        let end = 0;
        const reached = leaves.map((leaf) => {
          end += leaf.size;
          return isPresent.subarray(end - leaf.size, end).includes(1);
        });
        return { jacobian: new SparseJacobian(rows, equations), reached };
      });
    } finally {
      tracker.isFinished = true;
    }
  };
}
