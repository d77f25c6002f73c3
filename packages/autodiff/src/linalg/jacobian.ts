// What Levenberg–Marquardt needs of a Jacobian J, however it is stored. `held` has a 1 for each variable that may not move.

export interface ModelStep {
  /** In unscaled variables. */
  readonly move: Float64Array;
  /** ‖D p‖. */
  readonly length: number;
  readonly isDamped: boolean;
  /** The share of the sum of squares that the model expects to remove. */
  readonly gain: number;
}

/** The linear model ‖r + J p‖ of the residuals, in variables scaled by D. */
export interface LinearModel {
  /** The best step with ‖D p‖ about within the radius. */
  step(radius: number): ModelStep;
}

/** (Jᵀ J)⁻¹ over the free variables, once J's columns are scaled to length 1. It has zeros for the held ones. */
export interface UnitInverse {
  readonly diagonal: Float64Array;
  column(j: number): Float64Array;
}

export interface Jacobian {
  /** All that it stores, in any order. */
  readonly entries: readonly Float64Array[];
  /** In place, and before any other use. */
  scaleRows(factors: Float64Array): void;
  columnNorms(): Float64Array;
  /** J p, or |J| p. */
  times(p: Float64Array, ofMagnitudes?: boolean): Float64Array;
  /** Jᵀ r, or |J|ᵀ r. */
  transposeTimes(r: Float64Array, ofMagnitudes?: boolean): Float64Array;
  /** Only a column of zeros may have a scale of 0. */
  model(residuals: Float64Array, scales: Float64Array, held: Uint8Array): LinearModel;
  /** `undefined` where the free columns are rank deficient. */
  inverse(held: Uint8Array): UnitInverse | undefined;
}
