// Element-wise operations that a user defines by functions of numbers.

import { InvalidValueError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { applyOperation, chainProduct, type Operand, type Operation, Tensor } from "@orthant/tensor";
import { checkFunction, checkNumeric, refuse } from "./checks.js";

/**
 * A function of one number, with its derivative.
 * @category Custom operations
 */
export interface UnaryDefinition {
  /** Names the operation in errors. */
  readonly name?: string;
  /** f(x). */
  readonly value: (x: number) => number;
  /** df/dx. */
  readonly derivative: (x: number) => number;
  /** d²f/dx², for second derivatives. */
  readonly secondDerivative?: (x: number) => number;
}

/**
 * A function of two numbers, with both its derivatives.
 * @category Custom operations
 */
export interface BinaryDefinition {
  /** Names the operation in errors. */
  readonly name?: string;
  /** f(x, y). */
  readonly value: (x: number, y: number) => number;
  /** ∂f/∂x. */
  readonly derivativeByX: (x: number, y: number) => number;
  /** ∂f/∂y. */
  readonly derivativeByY: (x: number, y: number) => number;
  /** ∂²f/∂x². Second derivatives need those of this and the next two that they meet. */
  readonly secondDerivativeByX?: (x: number, y: number) => number;
  /** ∂²f/∂x∂y. */
  readonly secondDerivativeByXY?: (x: number, y: number) => number;
  /** ∂²f/∂y². */
  readonly secondDerivativeByY?: (x: number, y: number) => number;
}

type NumberFunction = (x: number, y: number) => number;

function evaluateEach(name: string, f: NumberFunction, [a, b]: readonly Tensor[]): Tensor {
  const checked = (result: unknown): number =>
    typeof result === "number" ? result : refuse(name, "a function that gives a number", result);
  const dtypes = [a.dtype, b?.dtype];
  const options = { dtype: dtypes.includes("float32") && !dtypes.includes("float64") ? "float32" : "float64" } as const;
  if (b === undefined) return a.map((x) => checked((f as (x: number) => number)(x)), options);
  return a.zip(b, (x, y) => checked(f(x, y)), options);
}

type Functions = Readonly<Record<string, NumberFunction | undefined>>;

/** For each function of a definition, the keys of its derivatives by each operand. */
type Lineage = Readonly<Record<string, readonly string[]>>;

const UNARY: Lineage = { value: ["derivative"], derivative: ["secondDerivative"] };
const BINARY: Lineage = {
  value: ["derivativeByX", "derivativeByY"],
  derivativeByX: ["secondDerivativeByX", "secondDerivativeByXY"],
  derivativeByY: ["secondDerivativeByXY", "secondDerivativeByY"],
};

/** The function under `key`. A derivative that the definition lacks is an error, and never a silent zero. */
function elementwise(name: string, functions: Functions, lineage: Lineage, key: string): Operation {
  const operands = lineage.value.map((_, input) => input);
  const slopes = lineage[key]?.map((next) => functions[next] && elementwise(name, functions, lineage, next));
  const chain = (change: Tensor, input: number, values: readonly Operand[]): Tensor => {
    const slope = slopes?.[input];
    if (slope) return chainProduct(change, applyOperation(slope, values.slice(0, operands.length)));
    const problem = slopes
      ? `has first derivatives only, unless it is given ${lineage[key][input]}`
      : "has first and second derivatives only; build it from tensor methods, or pass an Operation to applyOperation";
    throw new InvalidValueError(name, `a custom operation ${problem}`);
  };
  return {
    name,
    mixes: [],
    batches: true,
    evaluate: (inputs: readonly Tensor[]) => evaluateEach(name, functions[key] as NumberFunction, inputs),
    reads: () => operands,
    pullBack: chain,
    pushForward: (tangents, values) =>
      tangents.flatMap((tangent, input) => (tangent ? [chain(tangent, input, values)] : [])).reduce((a, b) => a.add(b)),
  };
}

function define(operation: string, definition: object, lineage: Lineage): Operation {
  const keys = [...new Set(["value", ...Object.values(lineage).flat()])];
  const given = readOptions(operation, definition as Record<string, unknown>, ["name", ...keys]);
  const { name = operation } = given;
  if (typeof name !== "string") refuse(operation, "a string as the name", name);
  for (const key of keys) {
    if (key in lineage || given[key] !== undefined) checkFunction(operation, given[key], `a function as ${key}`);
  }
  return elementwise(name, Object.fromEntries(keys.map((key) => [key, given[key]])) as Functions, lineage, "value");
}

/**
 * Makes an element-wise tensor function from a function of numbers and its derivative. It takes one node of a tape,
 * and has first derivatives in both modes; with `secondDerivative`, it has second ones too.
 *
 * @example
 * ```ts
 * import { customUnary, grad, type Scalar } from "@orthant/autodiff";
 *
 * const cubeRoot = customUnary({ value: Math.cbrt, derivative: (x) => 1 / (3 * Math.cbrt(x) ** 2) });
 * console.log(grad((x: Scalar) => cubeRoot(x))(-8).item()); // 1/12
 * ```
 * @category Custom operations
 */
export function customUnary(definition: UnaryDefinition): <D extends string>(x: Tensor<D>) => Tensor<D> {
  const operation = define("customUnary", definition, UNARY);
  const { name } = operation;
  return <D extends string>(x: Tensor<D>) => applyOperation(operation, [checkNumeric(name, x)]) as Tensor<D>;
}

/**
 * As {@link customUnary}, for two operands, which are broadcast by name. Either may be a number.
 * @category Custom operations
 */
export function customBinary(
  definition: BinaryDefinition,
): <A extends string = never, B extends string = never>(x: Operand<A>, y: Operand<B>) => Tensor<A | B> {
  const operation = define("customBinary", definition, BINARY);
  const { name } = operation;
  const lift = (operand: unknown, other: unknown): Tensor =>
    typeof operand === "number"
      ? (Tensor.scalar(operand, { dtype: (other as Tensor)?.dtype === "float32" ? "float32" : "float64" }) as Tensor)
      : checkNumeric(name, operand, "a numeric tensor or a number");
  return <A extends string, B extends string>(x: Operand<A>, y: Operand<B>) =>
    applyOperation(operation, [lift(x, y), lift(y, x)]) as Tensor<A | B>;
}
