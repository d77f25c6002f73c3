/**
 * Reads URDF, xacro and SRDF robot descriptions, and derives solvers from them.
 * @module
 */
export { NotUrError, type UrdfUrRobot } from "../ur/from-chain.js";
export type { UrdfModelJson } from "./json.js";
export type { LoadMeshesOptions } from "./mesh-files.js";
export { UrdfModel } from "./model.js";
export { NotOpwError, type OpwFromUrdfOptions, opwFromUrdf } from "./opw.js";
export type { UrdfOpwRobot } from "./opw-derived.js";
export { readUrdf } from "./read.js";
export { readSrdf, type Srdf, type SrdfState } from "./srdf.js";
export type { SrdfGroup } from "./srdf-groups.js";
export type {
  ChainEnds,
  ReadFile,
  UrdfCollision,
  UrdfGeometry,
  UrdfInertial,
  UrdfJoint,
  UrdfLink,
  UrdfMaterial,
  UrdfVisual,
} from "./types.js";
export { urFromUrdf } from "./ur.js";
export { loadVisuals } from "./visuals.js";
export { expandXacro, readXacro, type XacroOptions } from "./xacro/read.js";
