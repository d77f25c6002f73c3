export type { LogDeterminant } from "./determinant.js";
export { det, inverse, logDet, solve, tryInverse, trySolve } from "./solve.js";
export { solveTriangular, type TriangularOptions } from "./triangular.js";
