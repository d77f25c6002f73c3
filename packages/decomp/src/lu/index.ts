export { type FullPivotLu, fullPivotLu } from "./full-pivot.js";
export { type Lu, lu } from "./lu.js";
