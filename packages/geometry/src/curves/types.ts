import type { JsonForm, JsonNumber } from "@orthant/linalg-core/support";
import type { PointList2 } from "../points/point2.js";

/**
 * Options of a new curve.
 * @category Curves
 */
export interface CurveOptions {
  /** Successive points within this distance merge. Defaults to 1e-12 of the curve's size, or its rounding if more. */
  readonly tolerance?: number;
  /** `true` joins the ends, and `false` keeps the curve open. By default it is closed if its ends meet. */
  readonly closed?: boolean;
}

/**
 * Options of a new curve in the plane. At most one of `winding` and `normals` may be given.
 * @category Curves
 */
export interface Curve2Options extends CurveOptions {
  /** Reverses the points if they visit the corners of their convex hull the other way round. */
  readonly winding?: "counterclockwise" | "clockwise";
  /** An outward vector for each point. Reverses the points if most lie on the curve's left. */
  readonly normals?: PointList2;
}

/**
 * How to spread points along a curve.
 *
 * - `count`: that many, evenly, both ends included.
 * - `spacing`: exactly that far apart from the start on, and then the end.
 * - `maxSpacing`: evenly, and as few as keep them at most that far apart.
 * @category Curves
 */
export type Resampling = { readonly count: number } | { readonly spacing: number } | { readonly maxSpacing: number };

/**
 * The JSON form of a curve.
 * @category Curves
 */
export interface CurveJson<Type extends string> extends JsonForm<Type> {
  readonly points: JsonNumber[];
  readonly closed: boolean;
  readonly tolerance: number;
}
