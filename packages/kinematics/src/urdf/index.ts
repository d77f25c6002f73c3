/**
 * Reads URDF and xacro robot descriptions, and derives solvers from them.
 * @module
 */
export type { UrdfOpwRobot } from "./derived.js";
export type { UrdfModel } from "./model.js";
export { NotOpwError, type OpwFromUrdfOptions, opwFromUrdf } from "./opw.js";
export { readUrdf } from "./read.js";
export type { ChainEnds, ReadFile, UrdfCollision, UrdfGeometry, UrdfJoint, UrdfLink } from "./types.js";
export { readXacro, type XacroOptions } from "./xacro/read.js";
