// The derivatives of the element-wise functions, on numbers. With them, scalar code is differentiated without a
// tensor for each step.
import type { Operation } from "../operation.js";

const acrossRadius = (top: number, a: number, b: number): number => top / Math.hypot(a, b) / Math.hypot(a, b);

export const SLOPES: Readonly<Record<string, Operation["slope"]>> = {
  "Tensor.add": () => 1,
  "Tensor.sub": (input) => (input === 0 ? 1 : -1),
  "Tensor.mul": (input, _, a, b) => (input === 0 ? b : a),
  "Tensor.div": (input, y, _, b) => (input === 0 ? 1 : -y) / b,
  "Tensor.pow": (input, y, a, b) => (input === 0 ? (b === 0 ? 0 : b * a ** (b - 1)) : y * (a === 0 ? 0 : Math.log(a))),
  "Tensor.atan2": (input, _, a, b) => acrossRadius(input === 0 ? b : -a, a, b),
  "Tensor.negate": () => -1,
  "Tensor.abs": (_input, _, x) => Math.sign(x),
  "Tensor.square": (_input, _, x) => 2 * x,
  "Tensor.sqrt": (_, y) => 0.5 / y,
  "Tensor.exp": (_, y) => y,
  "Tensor.expm1": (_input, _, x) => Math.exp(x),
  "Tensor.log": (_input, _, x) => 1 / x,
  "Tensor.log1p": (_input, _, x) => 1 / (1 + x),
  "Tensor.sin": (_input, _, x) => Math.cos(x),
  "Tensor.cos": (_input, _, x) => -Math.sin(x),
  "Tensor.tan": (_, y) => 1 + y * y,
  "Tensor.asin": (_input, _, x) => 1 / Math.sqrt((1 - x) * (1 + x)),
  "Tensor.acos": (_input, _, x) => -1 / Math.sqrt((1 - x) * (1 + x)),
  "Tensor.atan": (_input, _, x) => 1 / (1 + x * x),
  "Tensor.sinh": (_input, _, x) => Math.cosh(x),
  "Tensor.cosh": (_input, _, x) => Math.sinh(x),
  "Tensor.tanh": (_, y) => 1 - y * y,
  "Tensor.sigmoid": (_, y) => y * (1 - y),
  "Tensor.softplus": (_input, _, x) => 1 / (1 + Math.exp(-x)),
};
