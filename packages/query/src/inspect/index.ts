export { alignPoints } from "./align.js";
export { alignToCurve, type CurveAlignment, type CurveAlignOptions } from "./align-curve.js";
export type { Alignment, AlignmentDoubt, AlignOptions } from "./alignment.js";
export { type DeviationOptions, deviation, type Measurement, measureDeviation } from "./deviation.js";
export { type NearMeshOptions, nearMesh } from "./near-mesh.js";
export { type DeviationStatistics, deviationStatistics, type ToleranceBand } from "./statistics.js";
export { type ThicknessOptions, wallThickness } from "./thickness.js";
export { guessUnitScale } from "./units.js";
