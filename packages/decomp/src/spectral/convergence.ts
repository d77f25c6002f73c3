import { ConvergenceError, type DType } from "@orthant/linalg-core";
import { iterationsOption, toleranceOption } from "../shared/checks.js";
import { PRECISION } from "../shared/precision.js";

/** An off-diagonal element this small is dropped whatever its neighbors, since arithmetic on it would underflow. */
export const UNDERFLOW_FLOOR = 1e-300;

/** Two or three sweeps a value are usual. */
const DEFAULT_SWEEPS = 30;

/** When an iteration on a band stops. */
export interface Convergence {
  readonly operation: string;
  /** The relative size of a negligible off-diagonal element, between the ε of float64 and 1. */
  readonly tolerance: number;
  /** The cap on QR sweeps, for each value of the band. */
  readonly maxIterations: number;
}

/** Checks the values of a caller's options and fills in the defaults. */
export function convergenceOf(
  operation: string,
  dtype: DType,
  options?: { readonly tolerance?: number; readonly maxIterations?: number },
): Convergence {
  const wanted = toleranceOption(operation, options?.tolerance, PRECISION[dtype].epsilon);
  return {
    operation,
    tolerance: Math.min(Math.max(wanted, Number.EPSILON), 1),
    maxIterations: iterationsOption(operation, options?.maxIterations, DEFAULT_SWEEPS),
  };
}

export function notConverged({ operation, maxIterations }: Convergence): ConvergenceError {
  return new ConvergenceError(
    operation,
    `expected convergence within ${maxIterations} QR sweeps per value, but it needs more; raise maxIterations`,
  );
}
