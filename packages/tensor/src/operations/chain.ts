// The products of the chain rule. In them a factor of zero wins over an infinite or undefined one, so an element that
// does not reach the result, such as one that `where` passes over, has a derivative of 0 whatever was computed from it.

import { scalar } from "../storage/create.js";
import { type Stored, soleValue } from "../storage/stored.js";
import type { Tensor } from "../tensor.js";
import { asTensor } from "./base.js";
import { where } from "./compare.js";
import { applyBinary, binary, type ElementOperation } from "./elementwise.js";
import { type AnyOperand, type AnyTensor, apply, type Operand } from "./operation.js";

export function timesOrZero(change: number, slope: number): number {
  const product = change * slope;
  return Number.isNaN(product) && (change === 0 || slope === 0) ? 0 : product;
}

function overOrZero(change: number, divisor: number): number {
  const quotient = change / divisor;
  return Number.isNaN(quotient) && (change === 0 || Math.abs(divisor) === Infinity) ? 0 : quotient;
}

const PRODUCT: ElementOperation = /* @__PURE__ */ binary({
  name: "chainProduct",
  loop(n, z, a, b) {
    for (let i = 0; i < n; i++) z[i] = timesOrZero(a[i], b[i]);
  },
  simd: (kernels) => kernels.chainProduct,
  byFirst: { slope: (_, b) => b, reads: [1], chain: (g, _, b) => times(g, b) },
  bySecond: { slope: (a) => a, reads: [0], chain: (g, a) => times(g, a) },
});

const QUOTIENT: ElementOperation = /* @__PURE__ */ binary({
  name: "the derivative of a quotient",
  loop(n, z, a, b) {
    for (let i = 0; i < n; i++) z[i] = overOrZero(a[i], b[i]);
  },
  simd: (kernels) => kernels.chainQuotient,
  byFirst: { slope: (_, b) => 1 / b, reads: [1], chain: (g, _, b) => over(g, b) },
  bySecond: {
    slope: (_, b, y) => overOrZero(-y, b),
    reads: [1, 2],
    chain: (g, _, b, y) => times(g, over(y, b).negate()),
  },
});

/** A change that repeats one element, as that of a sum does, need not be written out to be scaled by a number. */
export function compact(change: AnyTensor, factor: AnyOperand): AnyTensor {
  const value = typeof factor === "number" && change.size > 1 && !change.tracking ? soleValue(change) : undefined;
  return value === undefined ? change : asTensor(change, scalar(PRODUCT.name, value, change.dtype));
}

export function times(change: AnyTensor, slope: AnyOperand): AnyTensor {
  return apply(PRODUCT, change, slope);
}

export function over(change: AnyTensor, divisor: AnyOperand): AnyTensor {
  return apply(QUOTIENT, change, divisor);
}

/**
 * `change.mul(slope)`, but 0 wherever either is 0, even beside NaN or an infinity. The derivatives of an
 * {@link Operation} multiply with it, so that what `where` passes over cannot spoil them.
 *
 * @example
 * ```ts
 * import { chainProduct, Tensor } from "@orthant/tensor";
 *
 * console.log(chainProduct(Tensor.from({ i: 2 }, [0, 2]), Infinity).toArray()); // [0, Infinity]
 * ```
 * @category Extending
 */
export function chainProduct<D extends string, E extends string = never>(
  change: Tensor<D>,
  slope: Operand<E>,
): Tensor<D | E> {
  return applyBinary(PRODUCT, change, slope);
}

function holdsNaN({ data }: Stored): boolean {
  for (let i = 0; i < data.length; i++) if (Number.isNaN(data[i])) return true;
  return false;
}

/** A sum of products of two untracked tensors' elements, of which those with a factor of zero count as zero. */
export function sparingZeros(
  bilinear: (a: AnyTensor, b: AnyTensor) => AnyTensor,
  a: AnyTensor,
  b: AnyTensor,
): AnyTensor {
  const direct = bilinear(a, b);
  if (!holdsNaN(direct)) return direct;
  const [aIsFinite, bIsFinite] = [a, b].map((x) => x.abs().lt(Infinity));
  const meetings = (p: AnyTensor, q: AnyTensor): AnyTensor => bilinear(p.toDType("float32"), q.toDType("float32"));
  const isSpoiled = meetings(aIsFinite.not(), b.ne(0))
    .add(meetings(a.ne(0), bIsFinite.not()))
    .gt(0);
  return where(isSpoiled, direct, bilinear(where(aIsFinite, a, 0), where(bIsFinite, b, 0)));
}
