import { InvalidValueError } from "@orthant/linalg-core";
import type { Joints, Kinematics } from "../kinematics.js";
import { checkNumbers, refuse } from "../shared/checks.js";
import type { CollisionScene } from "./scene.js";

/** Two descriptions of one robot agree at least this well. */
const SAME_AXES = 1e-3;

export function checkScene(operation: string, scene: CollisionScene): CollisionScene {
  if (typeof scene?.isMotionFree !== "function") refuse(operation, "a CollisionScene", scene);
  return scene;
}

/** A copy of the joints from which a move begins. They must be allowed, or no path from them is. */
export function checkStart(
  operation: string,
  robot: Kinematics<unknown>,
  start: Joints,
  scene?: CollisionScene,
): number[] {
  const joints = Array.from(checkNumbers(operation, "start", start, robot.jointCount));
  if (!robot.isWithinLimits(joints)) {
    throw new InvalidValueError(operation, `expected a start within the limits, got ${joints.join(", ")}`);
  }
  const [collision] = !scene || scene.isFree(joints) ? [] : scene.collisions(joints);
  if (collision) {
    const [a, b] = collision.pair;
    throw new InvalidValueError(
      operation,
      `expected a free start, got "${a}" and "${b}" ${collision.distance} apart; allowedPairs lets them touch`,
    );
  }
  return joints;
}

/** With other joint values or another base, the scene would check positions that the robot never takes. */
export function checkSameRobot(
  operation: string,
  robot: Kinematics<unknown>,
  scene: CollisionScene,
  joints: Joints,
): void {
  if (checkScene(operation, scene).chain.jointCount === robot.jointCount) {
    const expected = scene.chain.screwAxes(joints);
    if (robot.screwAxes(joints).every((value, i) => Math.abs(value - expected[i]) <= SAME_AXES)) return;
  }
  throw new InvalidValueError(
    operation,
    "expected the robot to have the joint axes of the scene's chain, got others; give the scene the same tip, base and basePose",
  );
}
