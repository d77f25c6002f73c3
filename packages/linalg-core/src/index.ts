export * from "./errors.js";
export { Random } from "./random.js";
export type { DType, FloatArray, StridedMatrix } from "./storage.js";
