import { readOptions } from "@orthant/linalg-core/support";
import { checkNonNegative } from "../support/checks.js";
import type { AmbiguityOptions } from "./types.js";

/** The interpolated value, unless its ends are `angle` = ±π apart, where neither way round is the shorter. */
export function unlessHalfTurn<T>(
  operation: string,
  value: T,
  angle: number,
  options?: AmbiguityOptions,
): T | undefined {
  const { tolerance = 1e-9 } = readOptions(operation, options, ["tolerance"]);
  checkNonNegative(operation, "tolerance", tolerance);
  return Math.PI - Math.abs(angle) > tolerance ? value : undefined;
}
