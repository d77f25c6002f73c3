export type { OrthogonalFactor } from "./orthogonal-factor.js";
