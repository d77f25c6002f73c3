// Values that are given in the arrangement of a tree of tensors, and the box that bounds make of them.
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { isTensor, type Tensor } from "@orthant/tensor";
import { checkNumeric, describeShape, isPlainObject, refuse } from "../checks.js";
import { shapeOf } from "../tracking.js";
import type { Tree } from "../tree.js";
import { pack } from "./flat.js";

/**
 * Values in the arrangement of `P`. A number stands for every element below it, a tensor is broadcast by name, and a
 * part may be left out.
 * @category Optimizers
 */
export type ValuesFor<P> =
  | number
  | undefined
  | (P extends number | { readonly dims: readonly string[] }
      ? { readonly dims: readonly string[] }
      : { readonly [Key in keyof P]?: ValuesFor<P[Key]> });

/**
 * Limits on the parameters `P`. A start that lies outside them is moved to the nearest point within.
 * @category Optimizers
 */
export interface BoundOptions<P = never> {
  /** Default: none. */
  readonly lower?: ValuesFor<P>;
  /** Default: none. Equal bounds fix a parameter. */
  readonly upper?: ValuesFor<P>;
}

/** One number for each element of the tree, and `fallback` where `given` has none. */
export function spreadOver(
  operation: string,
  tree: Tree,
  given: unknown,
  name: string,
  fallback: number,
): Float64Array {
  const values = new Float64Array(tree.leaves.reduce((count, leaf) => count + leaf.size, 0));
  let at = 0;
  const fill = (leaf: Tensor, value: unknown, path: string): void => {
    if (typeof value === "number") values.fill(value, at, at + leaf.size);
    else {
      const tensor = checkNumeric(operation, value, `a number or a tensor as ${path}`);
      if (tensor.dims.some((dim) => tensor.shape[dim] !== leaf.shape[dim])) {
        throw new ShapeError(operation, `expected ${path} to fit ${describeShape(leaf)}, got ${describeShape(tensor)}`);
      }
      values.set(pack([tensor.broadcast(shapeOf(leaf)).reorder(...leaf.dims)]), at);
    }
    at += leaf.size;
  };
  const visit = (model: unknown, value: unknown, path: string): void => {
    if (isTensor(model)) {
      fill(model as Tensor, value === undefined ? fallback : value, path);
      return;
    }
    const isList = Array.isArray(model);
    const isShared = value === undefined || typeof value === "number" || isTensor(value);
    if (!isShared && !(isList ? Array.isArray(value) : isPlainObject(value))) {
      refuse(operation, `a number, a tensor or ${isList ? "an array" : "a record"} as ${path}`, value);
    }
    const [parts, own] = [model, value] as Record<string, unknown>[];
    const pathTo = (key: string): string => (isList ? `${path}[${key}]` : `${path}.${key}`);
    const extra = isShared ? undefined : Object.keys(own).find((key) => !Object.hasOwn(parts, key));
    if (extra !== undefined) throw new ShapeError(operation, `got ${pathTo(extra)}, which matches nothing`);
    for (const key of Object.keys(parts)) {
      visit(parts[key], isShared ? value : Object.hasOwn(own, key) ? own[key] : undefined, pathTo(key));
    }
  };
  visit(tree.rebuild(tree.leaves), given, name);
  return values;
}

/** The nearest float32 on the side `direction` of a number. */
function roundToward(value: number, direction: number): number {
  const nearest = Math.fround(value);
  if (!(direction * (nearest - value) < 0)) return nearest;
  return Math.fround(value + direction * Math.max(Math.abs(value) * 2 ** -24, 2 ** -149));
}

export class Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;

  constructor(operation: string, tree: Tree, options: { readonly lower?: unknown; readonly upper?: unknown }) {
    const lower = spreadOver(operation, tree, options.lower, "lower", -Infinity);
    const upper = spreadOver(operation, tree, options.upper, "upper", Infinity);
    let j = 0;
    tree.leaves.forEach((leaf, k) => {
      for (const end = j + leaf.size; j < end; j++) {
        if (!(lower[j] <= upper[j] && lower[j] < Infinity && upper[j] > -Infinity)) {
          const got = `${lower[j]} and ${upper[j]}`;
          throw new InvalidValueError(
            operation,
            `expected bounds with a number between them for ${tree.paths[k]}, got ${got}`,
          );
        }
        if (leaf.dtype !== "float32") continue;
        // A parameter must be able to stand exactly on its bound.
        const [low, high] = [roundToward(lower[j], 1), roundToward(upper[j], -1)];
        [lower[j], upper[j]] = low <= high ? [low, high] : [Math.fround(lower[j]), Math.fround(lower[j])];
      }
    });
    this.lower = lower;
    this.upper = upper;
  }

  /** In place. */
  clamp(x: Float64Array): Float64Array {
    for (let j = 0; j < x.length; j++) x[j] = Math.min(Math.max(x[j], this.lower[j]), this.upper[j]);
    return x;
  }

  /** Whether a variable at `value` stands on a bound that it would cross by moving this way. */
  blocks(j: number, value: number, direction: number): boolean {
    return (value <= this.lower[j] && direction <= 0) || (value >= this.upper[j] && direction >= 0);
  }

  /** 1 for each variable that a bound keeps from going down the gradient, which is asked for only if one is on a bound. */
  held(x: Float64Array, gradientOf: () => Float64Array): Uint8Array {
    const held = new Uint8Array(x.length);
    let gradient: Float64Array | undefined;
    for (let j = 0; j < x.length; j++) {
      if (!this.blocks(j, x[j], 0)) continue;
      gradient ??= gradientOf();
      if (this.blocks(j, x[j], -gradient[j])) held[j] = 1;
    }
    return held;
  }
}
