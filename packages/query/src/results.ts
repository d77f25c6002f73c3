// From the kernels' flat numbers to the values that users get.
import { Point3, UnitVector3 } from "@orthant/geometry";

export function pointAt(numbers: Float64Array, at: number): Point3 {
  // Adding zero turns −0 into 0.
  return new Point3(numbers[at] + 0, numbers[at + 1] + 0, numbers[at + 2] + 0);
}

export function directionAt(numbers: Float64Array, at: number): UnitVector3 {
  return new UnitVector3(numbers[at] + 0, numbers[at + 1] + 0, numbers[at + 2] + 0);
}

/** The number of a face or part, which kernels give as −1 where there is none. */
export function nameAt(names: ArrayLike<number>, at: number): number | undefined {
  return names[at] < 0 ? undefined : names[at];
}
