export { type Alignment, type AlignOptions, alignPoints } from "./align.js";
export { type DeviationOptions, deviation, type Measurement, measureDeviation } from "./deviation.js";
export { type NearMeshOptions, nearMesh } from "./near-mesh.js";
