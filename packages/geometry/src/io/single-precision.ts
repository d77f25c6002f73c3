import { InvalidValueError } from "@orthant/linalg-core";

/** Rounding may move a point by this share of the model's size. A model around the origin needs 6e-8. */
const GREATEST_LOSS = 1e-3;

/** Refuses coordinates that float32 would ruin: out of its range, or very far from the origin for their spread. */
export function checkSinglePrecision(operation: string, points: ArrayLike<number>, remedy: string): void {
  let size = 0;
  let loss = 0;
  for (let i = 0; i < points.length; i++) {
    size = Math.max(size, Math.abs(points[i] - points[i % 3]));
    loss = Math.max(loss, Math.abs(Math.fround(points[i]) - points[i]));
  }
  if (loss <= GREATEST_LOSS * size || (size === 0 && loss < Infinity)) return;
  const got = `an error of ${Number(loss.toPrecision(2))} in a model of size ${Number(size.toPrecision(2))}`;
  throw new InvalidValueError(operation, `expected coordinates that float32 can hold, got ${got}; ${remedy}`);
}
