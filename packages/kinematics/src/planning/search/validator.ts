import { type CollisionScene, checkerOf } from "../scene.js";

/** All that the search knows of the world. Joints are within their limits, and a motion starts from a valid position. */
export interface Validator {
  /** Whether a motion is valid at about so many positions along it. It may miss a fault, but reports none that is not there. */
  seemsFree(from: number[], to: number[], samples: number): boolean;
  /** Whether a motion is proved valid along its whole length. */
  staysFree(from: number[], to: number[]): boolean;
  /** For each joint, about how far a unit of it moves the robot, where that is known. */
  levers(): number[] | undefined;
  /** Where only a thin part of the joint space is valid, moves joints into it. False if that fails. */
  pullInPlace?(joints: number[]): boolean;
}

export function validatorOf(scene: CollisionScene): Validator {
  const isMotionFree = (from: number[], to: number[]): boolean => scene.isMotionFree(from, to);
  return checkerOf(scene) ?? { seemsFree: isMotionFree, staysFree: isMotionFree, levers: () => undefined };
}
