import { Vector2 } from "./vector2.js";
import { Vector3 } from "./vector3.js";
import { Vector4 } from "./vector4.js";

/**
 * Two to four of the given component names, such as `"zyx"`.
 * @category Small vectors and matrices
 */
export type Swizzle<Axis extends string> = `${Axis}${Axis}${Axis | ""}${Axis | ""}`;

/**
 * The vector type with as many components as a {@link Swizzle} has letters.
 * @category Small vectors and matrices
 */
export type Swizzled<Pattern extends string> = Pattern extends `${infer _First}${infer _Second}${infer Rest}`
  ? Rest extends ""
    ? Vector2
    : Rest extends "x" | "y" | "z" | "w"
      ? Vector3
      : Vector4
  : never;

export function vectorOf(values: readonly number[]): Vector2 | Vector3 | Vector4 {
  return (values.length === 2 ? Vector2 : values.length === 3 ? Vector3 : Vector4).fromArray(values);
}
