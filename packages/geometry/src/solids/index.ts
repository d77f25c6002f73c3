/**
 * Booleans of meshes and offsets of outlines, by the optional package manifold-3d, and decimation, by meshoptimizer.
 * Each call loads only the package that it needs.
 * @module
 */
export { difference, intersection, union } from "./booleans.js";
export { type DecimateOptions, type Decimation, decimate } from "./decimate.js";
export { type OffsetOptions, offsetOutline } from "./offset.js";
