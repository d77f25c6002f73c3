import { Isometry3, type Isometry3Like, type Point3Like, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import type { ContinuingOptions, Joints, Kinematics, RobotJson } from "../kinematics.js";
import { checkArray, checkNonNegative, checkRobot } from "../shared/checks.js";
import { checkPose, checkXyz } from "../shared/poses.js";
import { Moved } from "./base.js";

/** A triangle whose height is less than this fraction of its longest side fixes no rotation. */
const LEAST_HEIGHT = 1e-6;

/**
 * A robot whose poses a frame moves, on the world's side.
 * @category Wrappers
 */
export interface FramedKinematics<Inverse = number[][]> extends Kinematics<Inverse> {
  /** The motion of the work area. */
  readonly frame: Isometry3;
  /**
   * Replays a taught position in the moved work area: `pose` is where the frame takes the tool's pose at `joints`, and
   * `solutions` bring the unframed robot there, nearest to `previous` (by default `joints`) first.
   */
  forwardTransformed(
    joints: Joints,
    previous?: Joints,
    options?: ContinuingOptions,
  ): { pose: Isometry3; solutions: number[][] };
}

/**
 * Options of {@link frameFromPoints}.
 * @category Wrappers
 */
export interface FrameOptions {
  /** By how much a distance between two points may change, as a fraction of the longest. Default 0.005. */
  readonly tolerance?: number;
}

class Framed<Inverse> extends Moved<Inverse> implements FramedKinematics<Inverse> {
  readonly frame: Isometry3;

  constructor(inner: Kinematics<Inverse>, frame: Isometry3) {
    super(inner, "withFrame", frame);
    this.frame = frame;
  }

  forwardTransformed(
    joints: Joints,
    previous = joints,
    options?: ContinuingOptions,
  ): { pose: Isometry3; solutions: number[][] } {
    const pose = this.forward(joints);
    return { pose, solutions: this.inner.inverseContinuing(pose, previous, options) };
  }

  override toJSON(): RobotJson {
    return this.formWith("RobotWithFrame", { frame: this.frame.toJSON() });
  }
}

/**
 * The robot with its work area moved by `frame`: `forward` gives `frame.compose(robot.forward(joints))`.
 *
 * @example
 * ```ts
 * import { frameFromPoints, OpwRobot, opwPresets, withFrame } from "@orthant/kinematics";
 *
 * const shift = frameFromPoints([{ x: 1, y: 0, z: 1 }], [{ x: 1, y: 0.05, z: 1 }]);
 * const moved = withFrame(new OpwRobot(opwPresets.abbIrb2400_10), shift);
 * console.log(moved.forwardTransformed([0, 0.2, 0.1, 0, 0.7, 0]).solutions[0]);
 * ```
 * @category Wrappers
 */
export function withFrame<Inverse>(robot: Kinematics<Inverse>, frame: Isometry3Like): FramedKinematics<Inverse> {
  return new Framed(checkRobot("withFrame", robot), checkPose("withFrame", "frame", frame));
}

function sidesOf([a, b, c]: Vector3[]): number[] {
  return [a.distanceTo(b), b.distanceTo(c), c.distanceTo(a)];
}

/** The frame at the first point, with x toward the second and z normal to the triangle. */
function frameOf(operation: string, name: string, points: Vector3[]): Isometry3 {
  const along = points[1].sub(points[0]);
  const normal = along.cross(points[2].sub(points[0]));
  if (!(normal.norm() > LEAST_HEIGHT * Math.max(...sidesOf(points)) ** 2)) {
    throw new InvalidValueError(operation, `expected the "${name}" points to form a triangle, got collinear points`);
  }
  const tilted = new Isometry3(points[0], UnitQuaternion.between(new Vector3(0, 0, 1), normal));
  const { x, y } = tilted.inverse().transformVector(along);
  return tilted.compose(
    new Isometry3(Vector3.zero(), UnitQuaternion.fromAxisAngle(new Vector3(0, 0, 1), Math.atan2(y, x))),
  );
}

/**
 * The rigid motion that takes one point to another (a shift), or three points to three others. With three, the first
 * maps exactly, the second sets a direction and the third a plane. Throws `InvalidValueError` for collinear points, and
 * for triples whose distances differ.
 * @category Wrappers
 */
export function frameFromPoints(
  from: readonly Point3Like[],
  to: readonly Point3Like[],
  options?: FrameOptions,
): Isometry3 {
  const operation = "frameFromPoints";
  const { tolerance = 0.005 } = readOptions(operation, options, ["tolerance"]);
  checkNonNegative(operation, "tolerance", tolerance);
  const before = Array.from(checkArray(operation, "from", from), (point, i) =>
    checkXyz(operation, `from[${i}]`, point),
  );
  const after = Array.from(checkArray(operation, "to", to), (point, i) => checkXyz(operation, `to[${i}]`, point));
  if (before.length !== after.length || (before.length !== 1 && before.length !== 3)) {
    throw new ShapeError(
      operation,
      `expected one or three pairs of points, got ${before.length} and ${after.length} points`,
    );
  }
  if (before.length === 1) return new Isometry3(after[0].sub(before[0]), UnitQuaternion.identity());

  const motion = frameOf(operation, "to", after).compose(frameOf(operation, "from", before).inverse());
  const sides = sidesOf(before);
  sidesOf(after).forEach((side, i) => {
    if (Math.abs(side - sides[i]) <= tolerance * Math.max(...sides)) return;
    const stretch = `points ${i + 1} and ${((i + 1) % 3) + 1} stretched from ${sides[i]} to ${side} apart`;
    throw new InvalidValueError(operation, `expected a rigid motion, got ${stretch}`);
  });
  return motion;
}
