export { type FullPivotLu, type FullPivotLuOptions, fullPivotLu } from "./full-pivot.js";
export { type Lu, lu } from "./lu.js";
