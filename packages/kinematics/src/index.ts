/**
 * Forward and inverse kinematics of robot arms: in closed form for industrial arms, and numerically for any other.
 * @module
 */

export { calibrateHandEye, type HandEyeCalibration, type HandEyeOptions } from "./calibration/hand-eye.js";
export { type CalibrationOptions, calibrateTool, type ToolCalibration } from "./calibration/pivot.js";
export type { DhOptions, DhRow } from "./chain/denavit-hartenberg.js";
export type { ChainJoint, Mimic, ResolvedChainJoint } from "./chain/joint.js";
export type { SerialChainJson } from "./chain/json.js";
export type { ChainInverseAllOptions, ChainInverseOptions } from "./chain/search.js";
export { SerialChain, type SerialChainOptions } from "./chain/serial-chain.js";
export type { JointVelocityOptions, Twist, Wrench } from "./differential/jacobian.js";
export { jacobian, jointTorques, jointVelocities, manipulability, toolVelocity } from "./differential/jacobian.js";
export type {
  ContinuingOptions,
  InverseOptions,
  JointLimit,
  Joints,
  Kinematics,
  RobotJson,
  Singularity,
  SingularityOptions,
} from "./kinematics.js";
export type { BatchSolutions } from "./opw/batch.js";
export type { OpwParameters } from "./opw/parameters.js";
export { type OpwPresetName, opwPresets } from "./opw/presets.js";
export { OpwRobot, type OpwRobotJson, type OpwRobotOptions } from "./opw/robot.js";
export { robotFromJSON } from "./restore.js";
export { withBase } from "./wrappers/base.js";
export { type FramedKinematics, type FrameOptions, frameFromPoints, withFrame } from "./wrappers/frame.js";
export { type ParallelogramOptions, withParallelogram } from "./wrappers/parallelogram.js";
export { type RailKinematics, type RailOptions, withRail } from "./wrappers/rail.js";
export { withTool } from "./wrappers/tool.js";
