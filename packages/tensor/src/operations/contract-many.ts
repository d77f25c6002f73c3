// The contraction of several tensors, as a tree of pairs. The cheapest tree is found by dynamic programming over the
// subsets of the operands; where they are too many for that, the pairs that cost least and shrink most go first.
import { ShapeError } from "@orthant/linalg-core";
import { invalid } from "../storage/checks.js";
import { denseLayout } from "../storage/layout/layout.js";
import { product } from "../storage/layout/strides.js";
import { axesOf, without } from "../storage/names.js";
import type { Shape, Without } from "../storage/types.js";
import type { Tensor } from "../tensor.js";
import { checkNumeric } from "./checks.js";
import { contractPair } from "./contract.js";
import type { AnyTensor } from "./operation.js";
import { total } from "./reduce.js";
import { reorder } from "./views.js";

const NAME = "contract";
/** The search looks at 3ⁿ splits. */
const MOST_SEARCHED = 8;

type Dims = readonly string[];

/** An operand by its position, or the product of two subtrees. */
export type ProductTree = number | readonly [ProductTree, ProductTree];

interface Plan {
  readonly tree: ProductTree;
  /** The dimensions of its result. */
  readonly dims: Dims;
  /** The multiplications that it takes. */
  readonly cost: number;
}

/** The order in which to multiply. Each summed dimension must belong to two or more operands. */
export function planProducts(operands: readonly Dims[], sizes: Shape, summed: Dims): ProductTree {
  const volume = (dims: Dims): number => product(dims.map((dim) => sizes[dim]));
  const joined = (a: Plan, b: Plan, others: readonly Plan[]): Plan => {
    const all = [...a.dims, ...without(b.dims, a.dims)];
    const dims = all.filter((dim) => !summed.includes(dim) || others.some((other) => other.dims.includes(dim)));
    return { tree: [a.tree, b.tree], dims, cost: a.cost + b.cost + volume(all) };
  };

  let plans = operands.map((dims, tree): Plan => ({ tree, dims, cost: 0 }));
  while (plans.length > MOST_SEARCHED) {
    let best: { price: number; plans: Plan[] } | undefined;
    for (let i = 0; i < plans.length; i++) {
      for (let j = 0; j < i; j++) {
        const [a, b] = [plans[j], plans[i]];
        // Operands that share nothing are left for last.
        if (best && !a.dims.some((dim) => b.dims.includes(dim))) continue;
        const others = plans.filter((plan) => plan !== a && plan !== b);
        const pair = joined(a, b, others);
        const price = pair.cost - a.cost - b.cost + volume(pair.dims) - volume(a.dims) - volume(b.dims);
        if (!best || price < best.price) best = { price, plans: [...others, pair] };
      }
    }
    plans = best?.plans ?? [];
  }

  // By subset, as a bit mask.
  const cheapest: Plan[] = [];
  for (let set = 1; set < 1 << plans.length; set++) {
    const others = plans.filter((_, k) => !(set & (1 << k)));
    if (others.length === plans.length - 1) cheapest[set] = plans[Math.log2(set)];
    for (let part = (set - 1) & set; part > (set ^ part); part = (part - 1) & set) {
      const plan = joined(cheapest[set ^ part], cheapest[part], others);
      if (!(cheapest[set]?.cost <= plan.cost)) cheapest[set] = plan;
    }
  }
  return cheapest[cheapest.length - 1].tree;
}

/** The names of a union of tensors. */
type DimsOf<T> = T extends { readonly dims: readonly (infer D extends string)[] } ? D : never;

/**
 * Multiplies several tensors by name and sums over the given dimensions, pair by pair in the order that takes the
 * fewest multiplications. Beyond eight tensors, that order is a greedy guess. The result has the other dimensions, in
 * order of appearance.
 *
 * @example
 * ```ts
 * import { contract, Tensor } from "@orthant/tensor";
 *
 * const [a, b] = [Tensor.ones({ i: 300, j: 200 }), Tensor.ones({ j: 200, k: 100 })];
 * const v = Tensor.ones({ k: 100 });
 * // b meets v first, so no matrix is multiplied by a matrix.
 * console.log(contract([a, b, v], "j", "k").get({ i: 0 })); // 20000
 * ```
 * @category Tensors
 */
export function contract<T extends { readonly dims: readonly string[]; item(): number }, K extends DimsOf<T> = never>(
  tensors: readonly T[],
  ...dims: K[]
): Tensor<Without<DimsOf<T>, K>> {
  if (!Array.isArray(tensors) || tensors.length === 0) throw invalid(NAME, "an array of one or more tensors", tensors);
  const given = Array.from(tensors, (tensor) => checkNumeric(NAME, tensor));
  const sizes: Record<string, number> = Object.create(null);
  for (const tensor of given) {
    for (const [dim, size] of Object.entries(tensor.shape)) {
      sizes[dim] ??= size;
      if (sizes[dim] !== size)
        throw new ShapeError(NAME, `expected one size for "${dim}", got ${sizes[dim]} and ${size}`);
    }
  }
  const names = Object.keys(sizes);
  axesOf(NAME, { dims: names, layout: denseLayout(Object.values(sizes)) }, dims);

  const ownersOf = (dim: string): number => given.filter((tensor) => tensor.dims.includes(dim)).length;
  const operands = given.map((tensor) => {
    const own = dims.filter((dim) => tensor.dims.includes(dim) && ownersOf(dim) === 1);
    return own.length > 0 || given.length === 1 ? total(NAME, tensor, own) : tensor;
  });
  const waiting = new Map<string, number>(dims.map((dim) => [dim, ownersOf(dim)]));
  const evaluate = (tree: ProductTree): AnyTensor => {
    if (typeof tree === "number") return operands[tree];
    const [a, b] = tree.map(evaluate);
    const shared = dims.filter((dim) => a.dims.includes(dim) && b.dims.includes(dim));
    for (const dim of shared) waiting.set(dim, (waiting.get(dim) as number) - 1);
    return contractPair(
      a,
      b,
      shared.filter((dim) => waiting.get(dim) === 1),
    );
  };
  const tree = planProducts(
    operands.map((operand) => operand.dims),
    sizes,
    dims,
  );
  return reorder(evaluate(tree), without(names, dims));
}
