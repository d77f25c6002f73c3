export type { SchurOptions } from "./factor.js";
export { type OrderedSchur, type OrderedSchurOptions, type Schur, schur } from "./schur.js";
