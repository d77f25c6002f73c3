import type { JsonForm } from "@orthant/linalg-core/support";

/**
 * How a tensor stores its elements. `"object"` holds any JavaScript values.
 * @category Tensors
 */
export type TensorDType = NumericDType | "bool" | "object";

/**
 * The element types that arithmetic accepts.
 * @category Tensors
 */
export type NumericDType = "float64" | "float32" | "int32";

/**
 * The storage of a tensor. Booleans are the bytes 0 and 1.
 * @category Tensors
 */
export type TensorData = Float64Array | Float32Array | Int32Array | Uint8Array | unknown[];

/**
 * The size of each dimension, by name. The order of the keys is the order of the dimensions.
 * @category Tensors
 */
export type Shape<D extends string = string> = { readonly [Name in D]: number };

/**
 * The position of one element, by dimension name.
 * @category Tensors
 */
export type Index<D extends string = string> = { readonly [Name in D]: number };

/**
 * The name of a second copy of a dimension: `"x'"` for `"x"`. Covariances and Jacobians use it.
 * @category Tensors
 */
export type Primed<D extends string> = string extends D ? string : `${D}'`;

/**
 * Element access by position, in the order given to {@link Tensor.indexBy}.
 * @category Tensors
 */
export interface Accessor<Dims extends readonly string[], T> {
  /** The element at these indices. */
  get(...index: { [Axis in keyof Dims]: number }): T;
  /** Writes the element at these indices. */
  set(...indexAndValue: [...{ [Axis in keyof Dims]: number }, T]): void;
}

/**
 * Chooses how a new tensor stores elements of type `T`. Numbers default to float64, or to the type of their array.
 * @category Tensors
 */
export interface TensorOptions<T = number> {
  readonly dtype?: (T extends number ? NumericDType : T extends boolean ? "bool" : never) | "object";
}

/**
 * The element type of a tensor made from values of type `T`: literal types widen, as they do in an array.
 * @category Tensors
 */
export type Widened<T> = T extends number ? number : T extends boolean ? boolean : T;

/**
 * The JSON form of a {@link Tensor}. `data` is flat, in the order of `dims`.
 * @category Tensors
 */
export interface TensorJson extends JsonForm<"Tensor"> {
  readonly dims: readonly string[];
  readonly shape: readonly number[];
  readonly dtype: TensorDType;
  readonly data: readonly unknown[];
}

/**
 * The dimensions that are left once those in `K` are gone. Names known only at run time stay `string`.
 * @category Tensors
 */
export type Without<D extends string, K extends string> = string extends D ? string : Exclude<D, K>;

/**
 * The dimensions that a reduction over `K` leaves, where naming none reduces all.
 * @category Tensors
 */
export type Reduced<D extends string, K extends string> = [K] extends [never] ? never : Without<D, K>;

/**
 * Makes the keys of `R` that are not dimensions fail to compile.
 * @category Tensors
 */
export type OnlyDims<R, D extends string> = R & { readonly [Key in Exclude<keyof R & string, D>]: never };
