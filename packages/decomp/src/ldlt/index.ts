export { type Inertia, type Ldlt, ldlt } from "./ldlt.js";
