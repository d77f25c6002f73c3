/**
 * Reads URDF and xacro robot descriptions, and derives solvers from them.
 * @module
 */
export type { UrdfModel } from "./model.js";
export { NotOpwError, type OpwFromUrdfOptions, opwFromUrdf, type UrdfOpwRobot } from "./opw.js";
export { readUrdf } from "./read.js";
export type { ChainEnds, ReadFile, UrdfCollision, UrdfGeometry, UrdfJoint, UrdfLink } from "./types.js";
export { readXacro, type XacroOptions } from "./xacro/read.js";
