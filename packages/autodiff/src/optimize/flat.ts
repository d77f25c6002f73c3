// Parameters as one float64 vector, for the methods that search along directions.
import { InvalidValueError } from "@orthant/linalg-core";
import { Tensor } from "@orthant/tensor";
import { checkFunction, checkRange, refuse } from "../checks.js";
import { plainValue, shapeOf } from "../tracking.js";
import { flattenParams, type Tree } from "../tree.js";

/** The elements of the tensors, end to end. */
export function pack(tensors: readonly Tensor[]): Float64Array {
  const vector = new Float64Array(tensors.reduce((count, tensor) => count + tensor.size, 0));
  let at = 0;
  for (const tensor of tensors) {
    vector.set(plainValue(tensor).clone().data as Float64Array, at);
    at += tensor.size;
  }
  return vector;
}

/** Reverses {@link pack}, into copies with the shapes and dtypes of `models`. */
export function unpack(vector: Float64Array, models: readonly Tensor[]): Tensor[] {
  let at = 0;
  return models.map((model) => {
    at += model.size;
    return Tensor.from(shapeOf(model), vector.subarray(at - model.size, at), { dtype: model.dtype as "float64" });
  });
}

export interface Start {
  readonly tree: Tree;
  readonly x: Float64Array;
  /** That of the coarsest dtype among the parameters. */
  readonly epsilon: number;
}

export function startFrom(operation: string, initial: unknown): Start {
  const tree = flattenParams(operation, initial);
  tree.leaves.forEach((leaf, k) => {
    if (leaf.tracking !== undefined)
      refuse(operation, `a plain tensor as ${tree.paths[k]}`, leaf, "; call stopGradient first");
    checkFiniteAtStart(operation, tree.paths[k], pack([leaf]));
  });
  const epsilon = tree.leaves.some((leaf) => leaf.dtype === "float32") ? 2 ** -23 : 2 ** -52;
  return { tree, x: pack(tree.leaves), epsilon };
}

export function checkFiniteAtStart(operation: string, what: string, values: Float64Array): void {
  if (maxAbs(values) < Infinity) return;
  const found = values.find((value) => !Number.isFinite(value));
  throw new InvalidValueError(operation, `expected ${what} to be finite at the start, got ${found}`);
}

/** The paths of the parameters that no derivative reaches. Throws where that is all of them. */
export function unreachedPaths(operation: string, { leaves, paths }: Tree, reached: readonly boolean[]): string[] {
  const unreached = paths.filter((_, k) => !reached[k] && leaves[k].size > 0);
  if (unreached.length === 0 || reached.includes(true)) return unreached;
  const got = `one in which no derivative reaches ${unreached.slice(0, 5).join(", ")}${unreached.length > 5 ? ", …" : ""}`;
  const hint = "item(), get() and toArray() give plain numbers, so compute with tensor methods";
  throw new InvalidValueError(operation, `expected a function of the parameters, got ${got}; ${hint}`);
}

export function checkStopping(
  operation: string,
  tolerance: unknown,
  maxIterations: unknown,
  onProgress: unknown,
): void {
  checkRange(operation, "tolerance", tolerance, "of 0 or more");
  checkRange(operation, "maxIterations", maxIterations, "that is a whole number");
  if (onProgress !== undefined) checkFunction(operation, onProgress, "a function as onProgress");
}

/** The result of a trial step, or `undefined` where it left the domain of a factorization inside the function. */
export function attempt<Result>(trial: () => Result): Result | undefined {
  try {
    return trial();
  } catch (error) {
    const code = (error as { code?: string } | undefined)?.code;
    if (code === "SINGULAR_MATRIX" || code === "NOT_POSITIVE_DEFINITE") return undefined;
    throw error;
  }
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** y ← y + α x. */
export function addScaled(y: Float64Array, alpha: number, x: Float64Array): Float64Array {
  for (let i = 0; i < y.length; i++) y[i] += alpha * x[i];
  return y;
}

/** A copy. */
export function divided(values: Float64Array, divisor: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) result[i] = values[i] / divisor;
  return result;
}

export function maxAbs(values: Float64Array): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) most = Math.max(most, Math.abs(values[i]));
  return most;
}

/** The Euclidean norm, without overflow or underflow on the way. */
export function norm(values: Float64Array): number {
  const scale = maxAbs(values);
  if (scale === 0 || !Number.isFinite(scale)) return scale;
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += (values[i] / scale) ** 2;
  return scale * Math.sqrt(sum);
}
