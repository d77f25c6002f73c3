// Gram–Schmidt with a second pass, which keeps the result orthogonal to rounding error however nearly dependent the
// vectors are (Giraud, Langou and Rozložník, 2005).
import { checkLength, checkList, dtypeAmong, refuseValue } from "../dense/checks.js";
import { toVector } from "../dense/coerce.js";
import { checkTolerance } from "../dense/comparison.js";
import { type AnyVector, isFixedVector } from "../dense/small-operands.js";
import type { Vector } from "../dense/vector.js";
import { vectorOf } from "../fixed/swizzle.js";
import type { UnitVector2, Vector2 } from "../fixed/vector2.js";
import type { UnitVector3, Vector3 } from "../fixed/vector3.js";
import type { UnitVector4, Vector4 } from "../fixed/vector4.js";
import { readOptions } from "../support/options.js";
import { axpy } from "./blas1.js";
import type { ToleranceOptions } from "./predicates.js";

/**
 * An orthonormal basis of the vectors' span, each along what is new in the next vector. A vector is passed over when
 * at most `tolerance` of its length is new (1e-12, or 1e-5 for float32), so the basis is as long as the rank.
 *
 * @example
 * ```ts
 * import { orthonormalize, Vector3 } from "@orthant/linalg-core";
 *
 * const basis = orthonormalize([new Vector3(2, 0, 0), new Vector3(-1, 0, 0), new Vector3(1, 5, 0)]);
 * console.log(basis.map((direction) => direction.toArray())); // [ [ 1, 0, 0 ], [ 0, 1, 0 ] ]
 * ```
 * @category Products
 */
export function orthonormalize(vectors: readonly Vector4[], options?: ToleranceOptions): UnitVector4[];
export function orthonormalize(vectors: readonly Vector3[], options?: ToleranceOptions): UnitVector3[];
export function orthonormalize(vectors: readonly Vector2[], options?: ToleranceOptions): UnitVector2[];
export function orthonormalize<N extends number>(
  vectors: readonly Vector<N>[],
  options?: ToleranceOptions,
): Vector<N>[];
export function orthonormalize(vectors: readonly AnyVector[], options?: ToleranceOptions): AnyVector[] {
  const operation = "orthonormalize";
  checkList(operation, vectors);
  const dtype = dtypeAmong(vectors);
  const { tolerance = dtype === "float32" ? 1e-5 : 1e-12 } = readOptions(operation, options, ["tolerance"]);
  checkTolerance(operation, tolerance);
  const given = Array.from(vectors, (vector) => toVector(operation, vector).clone({ dtype: "float64" }));
  const basis: Vector[] = [];
  for (const vector of given) {
    checkLength(operation, vector, given[0].length);
    if (!vector.isFinite()) refuseValue(operation, "finite elements", vector.norm(Infinity));
    const rest = basis.length < vector.length ? vector.tryNormalize() : undefined;
    if (!rest) continue;
    for (const direction of [...basis, ...basis]) axpy(-rest.dot(direction), direction, rest);
    const direction = rest.tryNormalize({ tolerance });
    if (direction) basis.push(direction);
  }
  const isFixed = vectors.every(isFixedVector);
  return basis.map((direction) => (isFixed ? vectorOf(direction.toArray()).normalize() : direction.clone({ dtype })));
}
