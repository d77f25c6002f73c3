// The element-wise functions of one tensor, each with its derivative.
import * as loops from "../loops/unary.js";
import { apply, type Operation, untracked } from "../operation.js";
import type { AnyTensor } from "../types.js";
import { GATE, SIGMOID_SLOPE, SUB, TANH_SLOPE, TWICE_PRODUCT } from "./binary.js";
import { evaluateUnary, type UnaryKernel } from "./elementwise.js";
import { checkNumeric } from "./frames.js";
import { SLOPES } from "./slopes.js";

/** Multiplies a tangent or cotangent by the derivative at one saved value. */
type Chain = (change: AnyTensor, value: AnyTensor) => AnyTensor;
type Saved = "input" | "output" | "nothing";

function unary(method: keyof typeof loops, kernel: Omit<UnaryKernel, "name">, saved: Saved, chain: Chain): Operation {
  const named = { name: `Tensor.${method}`, loops: kernel.loops, integral: kernel.integral };
  const position = saved === "output" ? 1 : 0;
  const reads = saved === "nothing" ? [] : [position];
  return {
    name: named.name,
    evaluate: (inputs) => evaluateUnary(named, inputs),
    reads: () => reads,
    slope: SLOPES[named.name],
    pullBack: (cotangent, _, values) => chain(cotangent, values[position] as AnyTensor),
    pushForward: (tangents, values) => chain(tangents[0] as AnyTensor, values[position] as AnyTensor),
  };
}

export function applyUnary(operation: Operation, tensor: AnyTensor): AnyTensor {
  return apply(operation, checkNumeric(operation.name, tensor));
}

const oneMinus = (x: AnyTensor): AnyTensor => apply(SUB, 1, x);
/** √(1 − x²), factored so that it stays accurate near ±1. */
const cosineOfArcsine = (x: AnyTensor): AnyTensor => oneMinus(x).mul(x.add(1)).sqrt();

export const NEG = /* @__PURE__ */ unary("negate", { loops: loops.negate, integral: true }, "nothing", (g) =>
  g.negate(),
);
export const ABS = /* @__PURE__ */ unary("abs", { loops: loops.abs, integral: true }, "input", (g, x) =>
  g.mul(x.sign()),
);
export const SQUARE = /* @__PURE__ */ unary("square", { loops: loops.square, integral: true }, "input", (g, x) =>
  apply(TWICE_PRODUCT, g, x),
);
export const RELU = /* @__PURE__ */ unary("relu", { loops: loops.relu, integral: true }, "output", (g, y) =>
  apply(GATE, g, y),
);
export const SQRT = /* @__PURE__ */ unary("sqrt", { loops: loops.sqrt }, "output", (g, y) => g.div(y.mul(2)));
export const EXP = /* @__PURE__ */ unary("exp", { loops: loops.exp }, "output", (g, y) => g.mul(y));
export const EXPM1 = /* @__PURE__ */ unary("expm1", { loops: loops.expm1 }, "input", (g, x) => g.mul(x.exp()));
export const LOG = /* @__PURE__ */ unary("log", { loops: loops.log }, "input", (g, x) => g.div(x));
export const LOG1P = /* @__PURE__ */ unary("log1p", { loops: loops.log1p }, "input", (g, x) => g.div(x.add(1)));
export const SIN = /* @__PURE__ */ unary("sin", { loops: loops.sin }, "input", (g, x) => g.mul(x.cos()));
export const COS = /* @__PURE__ */ unary("cos", { loops: loops.cos }, "input", (g, x) => g.negate().mul(x.sin()));
export const TAN = /* @__PURE__ */ unary("tan", { loops: loops.tan }, "output", (g, y) => g.mul(y.square().add(1)));
export const ASIN = /* @__PURE__ */ unary("asin", { loops: loops.asin }, "input", (g, x) => g.div(cosineOfArcsine(x)));
export const ACOS = /* @__PURE__ */ unary("acos", { loops: loops.acos }, "input", (g, x) =>
  g.negate().div(cosineOfArcsine(x)),
);
export const ATAN = /* @__PURE__ */ unary("atan", { loops: loops.atan }, "input", (g, x) => g.div(x.square().add(1)));
export const SINH = /* @__PURE__ */ unary("sinh", { loops: loops.sinh }, "input", (g, x) => g.mul(x.cosh()));
export const COSH = /* @__PURE__ */ unary("cosh", { loops: loops.cosh }, "input", (g, x) => g.mul(x.sinh()));
export const TANH = /* @__PURE__ */ unary("tanh", { loops: loops.tanh }, "output", (g, y) => apply(TANH_SLOPE, g, y));
export const SIGMOID = /* @__PURE__ */ unary("sigmoid", { loops: loops.sigmoid }, "output", (g, y) =>
  apply(SIGMOID_SLOPE, g, y),
);
export const SOFTPLUS = /* @__PURE__ */ unary("softplus", { loops: loops.softplus }, "input", (g, x) =>
  g.mul(x.sigmoid()),
);

/** A step function. Its derivative is zero wherever it has one, so its result is a constant. */
export function applyStep(method: string, stepLoops: UnaryKernel["loops"], tensor: AnyTensor): AnyTensor {
  const name = `Tensor.${method}`;
  return evaluateUnary({ name, loops: stepLoops, integral: true }, [untracked(checkNumeric(name, tensor))]);
}
