// The SIMD mathematics of tensors, which `src/kernels/simd.ts` documents.
export {
  abs,
  add,
  ceil,
  clamp,
  div,
  floor,
  maximum,
  minimum,
  mul,
  negate,
  relu,
  sqrt,
  square,
  sub,
} from "./arithmetic";
export { chainProduct, chainQuotient, reluChain, sigmoidChain, squareChain, tanhChain } from "./chain";
export { and, equal, less, lessOrEqual, not, or, unequal, where } from "./compare";
export { exp, expOfDifference, sigmoid, softmax, tanh } from "./exp";
export { log } from "./log";
export { pow } from "./pow";
export { greatestOfEach, sumOfEach } from "./reduce";
export { cos, sin } from "./sine";
