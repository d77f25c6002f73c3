// Damped least squares toward a pose, within joint limits. The damping is proportional to the squared error, after
// Sugihara, "Solvability-Unconcerned Inverse Kinematics by the Levenberg–Marquardt Method" (2011), and its factor adapts
// to how the last step went. A joint that a step would push past its limit is held there, and the step solved again.
import { clamp, fitAngle } from "../shared/limits.js";
import { POSE_SIZE } from "../shared/poses.js";
import { solveDampedInPlace } from "./damped-system.js";

/** Writes the tool's pose and each joint's screw axis at the given joints. */
export type Evaluate = (joints: Float64Array, pose: Float64Array, screws: Float64Array) => void;

/** What must match: all of the pose, its position, or its position and the direction of its z axis. */
export type Goal = "pose" | "position" | "axis";

const FIRST_DAMPING = 0.3;
const LEAST_DAMPING = 1e-14;
/** A descent gives up once this many steps in a row have each kept more than `STALL_RATIO` of the squared error. */
const MOST_STALLS = 5;
const STALL_RATIO = 0.9;
/** The last steps converge quadratically, so it costs little to end this far inside the tolerance. */
const EXTRA_ACCURACY = 1e-4;
/** Beyond this many length scales only a slide can close the gap, and its steps grow with it. */
const FAR = 4;

/** One point of a descent. */
class Iterate {
  readonly joints: Float64Array;
  readonly screws: Float64Array;
  readonly pose = new Float64Array(POSE_SIZE);
  /** The move that is still needed: a translation in units of the length scale, then a rotation vector. */
  readonly error = new Float64Array(6);
  /** The direction of the tool's z axis, for that goal only. */
  readonly axis = new Float64Array(3);
  squaredShift = 0.5;
  squaredTurn = 0.5;

  constructor(count: number) {
    this.joints = new Float64Array(count);
    this.screws = new Float64Array(6 * count);
  }
}

/** Fill `target`, `min`, `max` and `isPeriodic`, then call `run` from any number of starts. */
export class Descent {
  readonly target = new Float64Array(POSE_SIZE);
  readonly min: Float64Array;
  readonly max: Float64Array;
  /** 1 for a joint that may leave its range at one end and come back a whole turn away. */
  readonly isPeriodic: Uint8Array;
  /** 1 for a joint whose value is a length. */
  readonly slides: Uint8Array;

  /** Takes every step, even a worse one. From a close start, that follows the curved valley of a singularity. */
  mayClimb = false;

  private readonly evaluate: Evaluate;
  private readonly lengthScale: number;
  /** The size of a unit step of each joint. */
  private readonly units: Float64Array;
  private readonly jacobian: Float64Array;
  private readonly weights = new Float64Array(6);
  private current: Iterate;
  private trial: Iterate;

  /** @param lengthScale The distance that counts as much as one radian. */
  constructor(count: number, evaluate: Evaluate, lengthScale: number) {
    this.min = new Float64Array(count);
    this.max = new Float64Array(count);
    this.isPeriodic = new Uint8Array(count);
    this.slides = new Uint8Array(count);
    this.units = new Float64Array(count);
    this.evaluate = evaluate;
    this.lengthScale = lengthScale;
    this.jacobian = new Float64Array(6 * count);
    this.current = new Iterate(count);
    this.trial = new Iterate(count);
  }

  /** Joints within `tolerance` of the target, in length and in angle, or `undefined`. The next run overwrites them. */
  run(start: ArrayLike<number>, goal: Goal, tolerance: number, maxIterations: number): Float64Array | undefined {
    for (let i = 0; i < this.min.length; i++) this.current.joints[i] = clamp(start[i], this.min[i], this.max[i]);
    this.measure(this.current, goal);
    let damping = FIRST_DAMPING;
    let stalls = 0;
    for (let step = 0; step < maxIterations && stalls < MOST_STALLS; step++) {
      if (this.isWithin(tolerance * EXTRA_ACCURACY)) break;
      const { current, trial } = this;
      const cost = current.squaredShift + current.squaredTurn;
      this.fillJacobian(goal);
      this.takeStep(damping * cost + LEAST_DAMPING);
      this.measure(trial, goal);
      const trialCost = trial.squaredShift + trial.squaredTurn;
      if (this.mayClimb) {
        this.current = trial;
        this.trial = current;
        continue;
      }
      stalls = trialCost < STALL_RATIO * cost ? 0 : stalls + 1;
      if (trialCost < cost) {
        this.current = trial;
        this.trial = current;
        damping *= 0.5;
      } else {
        damping = Math.max(8 * damping, FIRST_DAMPING);
      }
    }
    return this.isWithin(tolerance) ? this.current.joints : undefined;
  }

  /** Whether the last run ended within these distances of the target. */
  isWithin(length: number, angle = length): boolean {
    const { squaredShift, squaredTurn } = this.current;
    return squaredTurn <= angle * angle && squaredShift <= (length / this.lengthScale) ** 2;
  }

  private measure(iterate: Iterate, goal: Goal): void {
    const { pose, error, axis } = iterate;
    const { target } = this;
    this.evaluate(iterate.joints, pose, iterate.screws);
    for (let i = 0; i < 3; i++) error[i] = (target[i] - pose[i]) / this.lengthScale;
    iterate.squaredShift = error[0] * error[0] + error[1] * error[1] + error[2] * error[2];
    let angle = 0;
    let x = 0;
    let y = 0;
    let z = 0;
    let sine = 0;
    if (goal === "pose") {
      x = pose[6] * target[3] - target[6] * pose[3] - target[4] * pose[5] + target[5] * pose[4];
      y = pose[6] * target[4] - target[6] * pose[4] - target[5] * pose[3] + target[3] * pose[5];
      z = pose[6] * target[5] - target[6] * pose[5] - target[3] * pose[4] + target[4] * pose[3];
      const w = pose[6] * target[6] + pose[3] * target[3] + pose[4] * target[4] + pose[5] * target[5];
      sine = Math.sqrt(x * x + y * y + z * z);
      angle = (w < 0 ? -2 : 2) * Math.atan2(sine, Math.abs(w));
    } else if (goal === "axis") {
      writeZAxis(target, axis);
      const [wantedX, wantedY, wantedZ] = axis;
      writeZAxis(pose, axis);
      x = axis[1] * wantedZ - axis[2] * wantedY;
      y = axis[2] * wantedX - axis[0] * wantedZ;
      z = axis[0] * wantedY - axis[1] * wantedX;
      sine = Math.sqrt(x * x + y * y + z * z);
      angle = Math.atan2(sine, axis[0] * wantedX + axis[1] * wantedY + axis[2] * wantedZ);
    }
    const scale = sine > 0 ? angle / sine : 0;
    error[3] = scale * x;
    error[4] = scale * y;
    error[5] = scale * z;
    iterate.squaredTurn = angle * angle;
  }

  /** Six numbers a joint: how the error's components answer a unit step of it. */
  private fillJacobian(goal: Goal): void {
    const { pose, screws, axis, squaredShift } = this.current;
    const { jacobian, units } = this;
    const stride = this.lengthScale * (squaredShift > FAR * FAR ? Math.sqrt(squaredShift) : 1);
    for (let i = 0, at = 0; i < units.length; i++, at += 6) {
      units[i] = this.slides[i] ? stride : 1;
      const x = screws[at + 3];
      const y = screws[at + 4];
      const z = screws[at + 5];
      const linear = units[i] / this.lengthScale;
      const angular = goal === "position" ? 0 : units[i];
      const roll = goal === "axis" ? x * axis[0] + y * axis[1] + z * axis[2] : 0;
      jacobian[at] = linear * (screws[at] + y * pose[2] - z * pose[1]);
      jacobian[at + 1] = linear * (screws[at + 1] + z * pose[0] - x * pose[2]);
      jacobian[at + 2] = linear * (screws[at + 2] + x * pose[1] - y * pose[0]);
      jacobian[at + 3] = angular * (x - roll * axis[0]);
      jacobian[at + 4] = angular * (y - roll * axis[1]);
      jacobian[at + 5] = angular * (z - roll * axis[2]);
    }
  }

  private takeStep(damping: number): void {
    const { jacobian, weights, min, max, units } = this;
    const from = this.current.joints;
    const to = this.trial.joints;
    // Each pass but the last holds at least one more joint, by zeroing its column.
    for (let holdsMore = true; holdsMore; ) {
      holdsMore = false;
      for (let k = 0; k < 6; k++) weights[k] = this.current.error[k];
      solveDampedInPlace(jacobian, damping, weights);
      for (let i = 0; i < from.length; i++) {
        let change = 0;
        for (let k = 0; k < 6; k++) change += jacobian[6 * i + k] * weights[k];
        const wanted = from[i] + change * units[i];
        to[i] = wanted;
        if (!(wanted < min[i] || wanted > max[i])) continue;
        const turned = this.isPeriodic[i] ? fitAngle(wanted, wanted, min[i], max[i], 0) : Number.NaN;
        to[i] = Number.isNaN(turned) ? clamp(wanted, min[i], max[i]) : turned;
        if (to[i] === from[i]) {
          jacobian.fill(0, 6 * i, 6 * i + 6);
          holdsMore = true;
        }
      }
    }
  }
}

function writeZAxis(pose: Float64Array, out: Float64Array): void {
  out[0] = 2 * (pose[3] * pose[5] + pose[6] * pose[4]);
  out[1] = 2 * (pose[4] * pose[5] - pose[6] * pose[3]);
  out[2] = 1 - 2 * (pose[3] * pose[3] + pose[4] * pose[4]);
}
