// The fields of a tensor. Operations make their results in the class of an operand, as the methods of arrays do, and
// so need not import the class whose methods call them.
import { InvalidValueError } from "@orthant/linalg-core";
import { Printable } from "@orthant/linalg-core/support";
import { UNCHECKED } from "../storage/checks.js";
import type { Layout } from "../storage/layout/layout.js";
import { inMemoryOrder, shapeOf } from "../storage/names.js";
import type { Stored } from "../storage/stored.js";
import type { Shape, TensorData, TensorDType } from "../storage/types.js";
import type { Tensor } from "../tensor.js";
import type { AnyTensor, Tracking } from "./operation.js";

export abstract class TensorFields<D extends string> extends Printable {
  /** The names of the dimensions, in order. */
  readonly dims: readonly D[];
  /** Where each element lies in `data`. Its axes follow `dims`. */
  readonly layout: Layout;
  /** How the elements are stored. */
  readonly dtype: TensorDType;
  /** The storage, which views share. It is in the order of `dims` only after `clone`, and empty while tracked. */
  readonly data: TensorData;
  /** Present on a masked view that strides cannot describe: `layout` then points here, and this points into `data`. */
  readonly offsets: Int32Array | undefined;
  /** Present while operations on this tensor are tracked for differentiation. */
  readonly tracking: Tracking | undefined;

  /** @hidden */
  constructor(
    key: typeof UNCHECKED,
    dims: readonly D[],
    layout: Layout,
    dtype: TensorDType,
    data: TensorData,
    offsets: Int32Array | undefined,
    tracking: Tracking | undefined,
  ) {
    super();
    if (key !== UNCHECKED) throw new InvalidValueError("Tensor", "use Tensor.from or another static method");
    this.dims = dims;
    this.layout = layout;
    this.dtype = dtype;
    this.data = data;
    this.offsets = offsets;
    this.tracking = tracking;
  }

  /** The size of each dimension, by name. */
  get shape(): Shape<D> {
    return shapeOf(this) as Shape<D>;
  }

  /** The number of dimensions. */
  get rank(): number {
    return this.dims.length;
  }

  /** The number of elements. */
  get size(): number {
    return this.layout.size;
  }

  /** The dimensions from the longest stride to the shortest, or `undefined` where `offsets` places the elements. */
  memoryOrder(): D[] | undefined {
    return this.offsets ? undefined : (inMemoryOrder(this) as D[]);
  }

  /** @hidden Without this, `x * 2` would be NaN and `x > 0` false, with no word of why. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint !== "number") return this.toString();
    const remedy = "use methods such as mul and gt, or item() for a constant";
    throw new InvalidValueError(
      "Tensor",
      `expected a number for an operator or a Math function, got a tensor; ${remedy}`,
    );
  }
}

/** Stored elements as a tensor of the same class as `model`. */
export function asTensor(
  model: AnyTensor,
  { dims, layout, dtype, data, offsets }: Stored,
  tracking?: Tracking,
): AnyTensor {
  if (model instanceof TensorFields) {
    return new (model.constructor as typeof Tensor)(UNCHECKED, dims, layout, dtype, data, offsets, tracking);
  }
  // The constructor of another copy of this package would refuse our key.
  return Object.assign(Object.create(Object.getPrototypeOf(model)), { dims, layout, dtype, data, offsets, tracking });
}
