// Element-wise operations that a user defines by functions of numbers.

import { InvalidValueError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { applyOperation, type Operand, type Operation, Tensor } from "@orthant/tensor";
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

/** Without `derivatives`, it is itself a derivative, and differentiating it is an error and never a silent zero. */
function elementwise(name: string, f: NumberFunction, derivatives?: readonly NumberFunction[]): Operation {
  const slopes = derivatives?.map((derivative) => elementwise(name, derivative));
  const operands = derivatives?.map((_, input) => input) ?? [];
  const chain = (change: Tensor, input: number, values: readonly Operand[]): Tensor => {
    if (slopes) return change.mul(applyOperation(slopes[input], values.slice(0, slopes.length)));
    const remedy = "build it from tensor methods, or pass an Operation to applyOperation";
    throw new InvalidValueError(name, `a custom operation has first derivatives only; ${remedy}`);
  };
  return {
    name,
    evaluate: (inputs: readonly Tensor[]) => evaluateEach(name, f, inputs),
    reads: () => operands,
    pullBack: chain,
    pushForward: (tangents, values) =>
      tangents.flatMap((tangent, input) => (tangent ? [chain(tangent, input, values)] : [])).reduce((a, b) => a.add(b)),
  };
}

function define(operation: string, name: unknown, functions: Record<string, NumberFunction | undefined>): Operation {
  if (typeof name !== "string") refuse(operation, "a string as the name", name);
  for (const [key, f] of Object.entries(functions)) checkFunction(operation, f, `a function as ${key}`);
  const [value, ...derivatives] = Object.values(functions) as NumberFunction[];
  return elementwise(name, value, derivatives);
}

/**
 * Makes an element-wise tensor function from a function of numbers and its derivative. It takes one node of a tape,
 * and has first derivatives in both modes.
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
  const {
    name = "customUnary",
    value,
    derivative,
  } = readOptions("customUnary", definition, ["name", "value", "derivative"]);
  const operation = define("customUnary", name, { value, derivative });
  return <D extends string>(x: Tensor<D>) => applyOperation(operation, [checkNumeric(name, x)]) as Tensor<D>;
}

/**
 * As {@link customUnary}, for two operands, which are broadcast by name. Either may be a number.
 * @category Custom operations
 */
export function customBinary(
  definition: BinaryDefinition,
): <A extends string = never, B extends string = never>(x: Operand<A>, y: Operand<B>) => Tensor<A | B> {
  const keys = ["name", "value", "derivativeByX", "derivativeByY"] as const;
  const { name = "customBinary", value, derivativeByX, derivativeByY } = readOptions("customBinary", definition, keys);
  const operation = define("customBinary", name, { value, derivativeByX, derivativeByY });
  const lift = (operand: unknown, other: unknown): Tensor =>
    typeof operand === "number"
      ? (Tensor.scalar(operand, { dtype: (other as Tensor)?.dtype === "float32" ? "float32" : "float64" }) as Tensor)
      : checkNumeric(name, operand, "a numeric tensor or a number");
  return <A extends string, B extends string>(x: Operand<A>, y: Operand<B>) =>
    applyOperation(operation, [lift(x, y), lift(y, x)]) as Tensor<A | B>;
}
