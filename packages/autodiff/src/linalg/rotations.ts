// Rotations in space, written with tensor methods so that they can be differentiated to any order. Near zero angle the
// closed forms divide zero by zero, so series in the squared angle take over there.
import { ShapeError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import { stack, Tensor, where } from "@orthant/tensor";
import { checkNumeric, describeShape } from "../checks.js";

/** Below this square, the series are exact to rounding. Above it, so nearly are the closed forms' derivatives. */
const SERIES_END = 0.01;
/** sin(θ / 2) / θ, cos(θ / 2) and 2 atan(t) / t, by powers of θ² and t². */
const HALF_SINE = [1 / 2, -1 / 48, 1 / 3840, -1 / 645_120, 1 / 185_794_560];
const HALF_COSINE = [1, -1 / 8, 1 / 384, -1 / 46_080, 1 / 10_321_920];
const TWICE_ARCTANGENT = [2, -2 / 3, 2 / 5, -2 / 7, 2 / 9, -2 / 11, 2 / 13, -2 / 15, 2 / 17];

const VECTOR = [3];
const QUATERNION = [4];
const EITHER = [3, 4];

function split(operation: string, tensor: Tensor, dim: string, sizes: readonly number[]): Tensor[] {
  const size = checkNumeric(operation, tensor).shape[dim];
  if (sizes.includes(size)) return Array.from({ length: size }, (_, k) => tensor.select({ [dim]: k }));
  const expected = `${sizes.join(" or ")} elements along ${describeValue(dim)}`;
  throw new ShapeError(operation, `expected ${expected}, got ${describeShape(tensor)}`);
}

/** With `dim` last. */
function join<D extends string>(parts: readonly Tensor[], dim: string): Tensor<D> {
  return stack(parts, dim).reorder(...parts[0].dims, dim) as Tensor as Tensor<D>;
}

function series(coefficients: readonly number[], x: Tensor): Tensor {
  const [last, ...rest] = [...coefficients].reverse();
  return rest.slice(1).reduce((sum, coefficient) => sum.mul(x).add(coefficient), x.mul(last).add(rest[0]) as Tensor);
}

function dotOf(a: readonly Tensor[], b: readonly Tensor[]): Tensor {
  return a[0].mul(b[0]).add(a[1].mul(b[1])).add(a[2].mul(b[2]));
}

function crossOf(a: readonly Tensor[], b: readonly Tensor[]): Tensor[] {
  return [1, 2, 0].map((i) => a[i].mul(b[(i + 1) % 3]).sub(a[(i + 1) % 3].mul(b[i])));
}

function exponential(v: readonly Tensor[]): Tensor[] {
  const squared = dotOf(v, v);
  const isSmall = squared.lt(SERIES_END);
  const angle = where(isSmall, 1, squared).sqrt();
  const half = angle.mul(0.5);
  const factor = where(isSmall, series(HALF_SINE, squared), half.sin().div(angle));
  return [...v.map((part) => part.mul(factor)), where(isSmall, series(HALF_COSINE, squared), half.cos())];
}

function quaternionOf(operation: string, rotation: Tensor, dim: string): Tensor[] {
  const parts = split(operation, rotation, dim, EITHER);
  return parts.length === 3 ? exponential(parts) : parts;
}

/** v + 2 u × (u × v + w v) / |q|², which is right for a quaternion (u, w) of any length. */
function turn(q: readonly Tensor[], v: readonly Tensor[]): Tensor[] {
  const half = dotOf(q, q).add(q[3].square()).mul(0.5);
  const inner = crossOf(q, v).map((part, k) => part.add(q[3].mul(v[k])));
  return crossOf(q, inner).map((part, k) => part.div(half).add(v[k]));
}

/**
 * The cross product along `dim`, which has 3 elements. The other dimensions are broadcast by name.
 * @category Rotations
 */
export function cross<A extends string, B extends string>(
  a: Tensor<A>,
  b: Tensor<B>,
  dim: NoInfer<A & B>,
): Tensor<A | B> {
  return join(crossOf(split("cross", a as Tensor, dim, VECTOR), split("cross", b as Tensor, dim, VECTOR)), dim);
}

/**
 * The unit quaternions (x, y, z, w) of rotation vectors, each the axis times the angle. `dim` grows from 3 to 4 elements.
 * @category Rotations
 */
export function quaternionFromRotationVector<D extends string>(vector: Tensor<D>, dim: NoInfer<D>): Tensor<D> {
  return join(exponential(split("quaternionFromRotationVector", vector as Tensor, dim, VECTOR)), dim);
}

/**
 * The rotation vectors of quaternions of any length but zero, with angles up to π. `dim` shrinks from 4 to 3 elements.
 * @category Rotations
 */
export function rotationVectorFromQuaternion<D extends string>(quaternion: Tensor<D>, dim: NoInfer<D>): Tensor<D> {
  const q = split("rotationVectorFromQuaternion", quaternion as Tensor, dim, QUATERNION);
  const [w, squared] = [q[3], dotOf(q, q)];
  const isSmall = squared.lt(w.square().mul(SERIES_END));
  const [cosine, sine] = [where(isSmall, w, 1), where(isSmall, 1, squared).sqrt()];
  const near = series(TWICE_ARCTANGENT, squared.div(cosine.square())).div(cosine);
  const isNegated = w.lt(0);
  const far = sine
    .atan2(where(isNegated, w.negate(), w))
    .mul(2)
    .div(where(isNegated, sine.negate(), sine));
  const factor = where(isSmall, near, far);
  return join(
    q.slice(0, 3).map((part) => part.mul(factor)),
    dim,
  );
}

/**
 * The quaternion of the rotation `b` followed by `a`: their product. Each is a quaternion or a rotation vector along `dim`.
 * @category Rotations
 */
export function composeRotations<A extends string, B extends string>(
  a: Tensor<A>,
  b: Tensor<B>,
  dim: NoInfer<A & B>,
): Tensor<A | B> {
  const [p, q] = [a, b].map((rotation) => quaternionOf("composeRotations", rotation as Tensor, dim));
  const vector = crossOf(p, q).map((part, k) => part.add(p[3].mul(q[k])).add(q[3].mul(p[k])));
  return join([...vector, p[3].mul(q[3]).sub(dotOf(p, q))], dim);
}

/**
 * The opposite rotation, in the same form: a quaternion's conjugate, or a rotation vector's negative.
 * @category Rotations
 */
export function invertRotation<D extends string>(rotation: Tensor<D>, dim: NoInfer<D>): Tensor<D> {
  return join(
    split("invertRotation", rotation as Tensor, dim, EITHER).map((part, k) => (k < 3 ? part.negate() : part)),
    dim,
  );
}

/**
 * Turns vectors by rotation vectors (3 elements along `dim`) or quaternions (4, of any length but zero).
 *
 * @example
 * ```ts
 * import { rotateVectors } from "@orthant/autodiff/linalg";
 * import { Tensor } from "@orthant/tensor";
 *
 * const quarterTurn = Tensor.from({ axis: 3 }, [0, 0, Math.PI / 2]);
 * const turned = rotateVectors(quarterTurn, Tensor.from({ axis: 3 }, [2, 0, 0]), "axis");
 * console.log(turned.get({ axis: 1 }).toFixed(6)); // 2.000000
 * ```
 * @category Rotations
 */
export function rotateVectors<A extends string, B extends string>(
  rotation: Tensor<A>,
  vectors: Tensor<B>,
  dim: NoInfer<A & B>,
): Tensor<A | B> {
  const operation = "rotateVectors";
  return join(
    turn(quaternionOf(operation, rotation as Tensor, dim), split(operation, vectors as Tensor, dim, VECTOR)),
    dim,
  );
}

/**
 * The 3×3 matrices of rotation vectors or quaternions, with rows along `dim` and columns along the new `colDim`.
 * @category Rotations
 */
export function rotationMatrix<D extends string, C extends string>(
  rotation: Tensor<D>,
  dim: NoInfer<D>,
  colDim: C,
): Tensor<D | C> {
  const operation = "rotationMatrix";
  const q = quaternionOf(operation, rotation as Tensor, dim);
  if (typeof colDim !== "string" || (rotation.dims as readonly string[]).includes(colDim)) {
    throw new ShapeError(operation, `expected a new name as colDim, got ${describeValue(colDim)}`);
  }
  const dtype = rotation.dtype === "float32" ? "float32" : "float64";
  const axes = split(operation, Tensor.identity({ [dim]: 3, [colDim]: 3 }, { dtype }), dim, VECTOR);
  return join<string>(turn(q, axes), dim).reorder(...q[0].dims, dim, colDim) as Tensor<D | C>;
}
