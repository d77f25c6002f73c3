import type { Primed, Tensor } from "@orthant/tensor";

/**
 * A tensor of no dimensions. `item()` gives its number.
 * @category Derivatives
 */
export type Scalar = Tensor<never>;

/**
 * A function to differentiate or minimize. `P` is a tensor, or records and arrays of tensors, nested freely. Further
 * arguments are constants. The result has no dimensions, which is checked at run time where its names are `string`.
 * @category Derivatives
 */
export type Objective<P, Rest extends unknown[] = [], O extends string = never> = (
  params: P,
  ...rest: Rest
) => Tensor<O> & (string extends O ? unknown : [O] extends [never] ? unknown : "reduce this to a scalar");

/**
 * Parameters as a caller may give them: a number can stand for a {@link Scalar}.
 * @category Derivatives
 */
export type WithNumbers<P> =
  | P
  | (P extends { readonly dims: readonly (infer D)[] }
      ? string extends D
        ? number
        : [D] extends [never]
          ? number
          : never
      : { readonly [Key in keyof P]: WithNumbers<P[Key]> });

/**
 * A function made by {@link grad} or its like. It takes what the original took.
 * @category Derivatives
 */
export interface Derivative<P, Rest extends unknown[], Result> {
  /** Numbers may stand for scalars. */
  (params: WithNumbers<P>, ...rest: Rest): Result;
  /** The form from which the compiler infers the parameters of a higher derivative. */
  (params: P, ...rest: Rest): Result;
}

/**
 * Parameters as a function receives them: each number has become a {@link Scalar}.
 * @category Derivatives
 */
export type Tensors<P> = P extends number
  ? Scalar
  : P extends { readonly dims: readonly string[] }
    ? P
    : { -readonly [Key in keyof P]: Tensors<P[Key]> };

/**
 * The derivatives of a tensor with dimensions `O`, arranged as the parameters `P` are. Each has the dimensions `O`, and
 * then those of its parameter, primed.
 * @category Derivatives
 */
export type JacobianOf<O extends string, P> = P extends { readonly dims: readonly (infer D extends string)[] }
  ? Tensor<O | Primed<D>>
  : { [Key in keyof P]: JacobianOf<O, P[Key]> };

/**
 * The derivatives of the outputs `Y` by the parameters `P`: a {@link JacobianOf} in the place of each output.
 * @category Derivatives
 */
export type Jacobian<Y, P> = Y extends { readonly dims: readonly (infer O extends string)[] }
  ? JacobianOf<O, P>
  : { [Key in keyof Y]: Jacobian<Y[Key], P> };
