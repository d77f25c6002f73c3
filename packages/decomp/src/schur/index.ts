export type { SchurOptions } from "./factor.js";
export { type Schur, schur } from "./schur.js";
