// Inverse kinematics after Brandstötter, Angerer and Hofbaur, "An Analytical Solution of the Inverse Kinematics Problem
// of Industrial Serial Manipulators with an Ortho-parallel Basis and a Spherical Wrist" (2014). Every angle comes from
// atan2, and the wrist's from its quaternion, so that all stay accurate up to and at the singularities.
import { InvalidValueError } from "@orthant/linalg-core";
import type { JointLimit, Joints } from "../kinematics.js";
import { clamp, fitAngle, nearestTurn, TURN, travelFrom } from "../shared/limits.js";
import { POSE_SIZE } from "../shared/poses.js";
import { Arctangents } from "./arctangent.js";
import { wristCrossings } from "./free-joint.js";
import { type OpwParameters, sizeOf } from "./parameters.js";
import { Phases } from "./phases.js";
import { shareWristTurn } from "./singular-wrist.js";

export const MOST_SOLUTIONS = 8;

/** How many positions of joint 1 are tried when the pose leaves both it and joint 2 free. */
const FREE_POSITIONS = 360;

/** Solves one arm, without allocating unless a joint is free. Fill `target`, call `prefer…` and `solve`, then read `solutions`. */
export class OpwSolver {
  readonly target = new Float64Array(POSE_SIZE);
  /** Six joints for each solution. */
  readonly solutions = new Float64Array(6 * MOST_SOLUTIONS);

  private readonly parameters: Required<OpwParameters>;
  private readonly limits: readonly JointLimit[];
  private readonly wrapping: readonly number[];
  private readonly signs: Float64Array;
  private readonly offsets: Float64Array;
  private readonly forearm: number;
  private readonly forearmAngle: number;
  /** The error budget: half for the check of a solution, half for pulling six joints inside their limits. */
  private readonly angleTolerance: number;
  private readonly lengthTolerance: number;
  private readonly limitSlack: number;
  /** A length below which a difference of two others is rounding noise. */
  private readonly noise: number;

  private readonly reference = new Float64Array(6);
  private readonly min = new Float64Array(6);
  private readonly max = new Float64Array(6);
  private readonly joints = new Float64Array(6);
  private readonly center = new Float64Array(3);
  /** The model's angles of the solution at hand. As arguments, each would be boxed on the heap. */
  private readonly angles = new Float64Array(6);
  private readonly arctangents = new Arctangents();
  private readonly phases = new Phases();
  private isContinuing = false;
  private holdsJ6 = false;
  private count = 0;

  constructor(parameters: Required<OpwParameters>, limits: readonly JointLimit[], tolerance: number) {
    const size = sizeOf(parameters);
    this.parameters = parameters;
    this.limits = limits;
    this.wrapping = limits.flatMap(({ min, max }, i) => (min > max ? [i] : []));
    this.signs = Float64Array.from(parameters.signs);
    this.offsets = Float64Array.from(parameters.offsets);
    this.forearm = Math.hypot(parameters.a2, parameters.c3);
    this.forearmAngle = Math.atan2(parameters.a2, parameters.c3);
    this.angleTolerance = tolerance / 2;
    this.lengthTolerance = (tolerance / 2) * size;
    this.limitSlack = tolerance / 12;
    this.noise = 8 * Number.EPSILON * size;
  }

  /** Chooses turns and free angles near `previous`, or near zero without it. */
  prefer(previous: Joints | undefined): void {
    this.isContinuing = previous !== undefined;
    for (let i = 0; i < this.limits.length; i++) {
      const position = previous === undefined ? 0 : previous[i];
      const { min, max } = travelFrom(this.limits[i], position);
      this.min[i] = min;
      this.max[i] = max;
      this.reference[i] = clamp(position, min, max);
      const magnitude = Math.abs(this.reference[i]) + Math.abs(this.offsets[i]);
      if (magnitude * Number.EPSILON > this.limitSlack) {
        const most = (this.limitSlack / Number.EPSILON).toPrecision(2);
        throw new InvalidValueError(
          "OpwRobot",
          `expected joint ${i + 1} and its offset within ${most} rad of zero, where rounding keeps the tolerance, got ${magnitude}`,
        );
      }
    }
  }

  /** Gives the number of solutions. With `j6`, five joints are solved for and the sixth takes that value. */
  solve(j6: number | undefined): number {
    const { target, center } = this;
    const { b, c4 } = this.parameters;
    this.count = 0;
    this.holdsJ6 = j6 !== undefined;
    if (j6 !== undefined) this.joints[5] = j6;

    const x = target[0] - 2 * c4 * (target[3] * target[5] + target[6] * target[4]);
    const y = target[1] - 2 * c4 * (target[4] * target[5] - target[6] * target[3]);
    center[0] = x;
    center[1] = y;
    center[2] = target[2] - c4 * (1 - 2 * (target[3] * target[3] + target[4] * target[4]));

    const distance = Math.sqrt(x * x + y * y);
    if (distance + Math.abs(b) <= this.lengthTolerance / 4) {
      this.solveFreeBase();
      return this.count;
    }
    const clearance = distance - Math.abs(b);
    const radial = clearance > this.noise ? Math.sqrt(clearance * (distance + Math.abs(b))) : 0;
    const bearing = Math.atan2(y, x);
    const skew = b === 0 ? 0 : Math.atan2(b, radial);
    this.solveArm(bearing - skew, radial);
    if (radial > 0) this.solveArm(bearing + skew - Math.PI, -radial);
    return this.count;
  }

  private toModel(i: number, joint: number): number {
    return joint * this.signs[i] - this.offsets[i];
  }

  /** The model's angles at the finite ends of a joint's range. */
  private stopsOf(i: number): number[] {
    return [this.min[i], this.max[i]].filter(Number.isFinite).map((joint) => this.toModel(i, joint));
  }

  private crossings(arm: (free: number) => [number, number]): number[] {
    return wristCrossings(
      arm,
      this.target,
      [3, 4, 5].map((i) => this.stopsOf(i)),
    );
  }

  /** Those of the model's angles that joint `i` may take, nearest to its preferred position first. */
  private nearestFirst(i: number, angles: number[]): number[] {
    const { reference, min, max, signs, offsets } = this;
    return angles
      .map((angle) => fitAngle((angle + offsets[i]) * signs[i], reference[i], min[i], max[i], this.limitSlack))
      .filter(Number.isFinite)
      .sort((a, b) => Math.abs(a - reference[i]) - Math.abs(b - reference[i]))
      .map((joint) => this.toModel(i, joint));
  }

  /** The wrist center lies on axis 1, so that joint moves from its preferred position only as far as the limits ask. */
  private solveFreeBase(): void {
    const { a1, c1 } = this.parameters;
    const solvesAt = (base: number): boolean => {
      this.solveArm(base, 0);
      this.solveArm(base + Math.PI, 0);
      return this.count > 0;
    };
    if (solvesAt(this.toModel(0, this.reference[0]))) return;
    const above = this.center[2] - c1;
    // The two elbows mirror each other in the line from the shoulder to the wrist center.
    const pitch = this.angles[1] + this.angles[2];
    let pitches = [pitch, 2 * (Math.atan2(-a1, above) - this.forearmAngle) - pitch];
    const bases = this.stopsOf(0);
    if (Math.hypot(a1, above) <= this.lengthTolerance / 4) {
      // Joint 2 is free as well. An allowed region that touches no limit of either joint is searched for in steps.
      pitches = this.stopsOf(1).map((shoulder) => shoulder + this.angles[2]);
      const first = Math.max(this.min[0], this.reference[0] - TURN);
      const step = Math.min(this.max[0] - first, TURN) / FREE_POSITIONS;
      for (let i = 0; i < FREE_POSITIONS; i++) bases.push(this.toModel(0, first + i * step));
    }
    for (const fixed of pitches) bases.push(...this.crossings((base) => [base, fixed]));
    this.nearestFirst(0, bases).some(solvesAt);
  }

  /** The same for a wrist center on axis 2. */
  private solveFreeShoulder(): void {
    const { angles, count } = this;
    const solvesAt = (shoulder: number): boolean => {
      angles[1] = shoulder;
      this.solveWrist();
      return this.count > count;
    };
    if (!this.place(2, 2) || solvesAt(this.toModel(1, this.reference[1]))) return;
    this.nearestFirst(
      1,
      this.crossings((shoulder) => [angles[0], shoulder + angles[2]]),
    ).some(solvesAt);
  }

  /** Sets the joints from `first` to `last` by the model's angles. False where no turn of one lies within its limit. */
  private place(first: number, last: number): boolean {
    const { angles, offsets, signs, reference, min, max, joints } = this;
    for (let i = first; i <= last; i++) {
      const joint = (angles[i] + offsets[i]) * signs[i];
      // This is `nearestTurn` without its division. The loop is the solver's hottest.
      joints[i] = joint + 2 * Math.PI * Math.floor((reference[i] - joint) * (0.5 / Math.PI) + 0.5);
      if (joints[i] >= min[i] && joints[i] <= max[i]) continue;
      joints[i] = fitAngle(joint, reference[i], min[i], max[i], this.limitSlack);
      if (Number.isNaN(joints[i])) return false;
    }
    return true;
  }

  /** Both elbows for one angle of the base, with the wrist center `radial` ahead of axis 1. */
  private solveArm(base: number, radial: number): void {
    const { a1, c1, c2 } = this.parameters;
    const { forearm, angles } = this;
    const ahead = radial - a1;
    const above = this.center[2] - c1;
    const squaredSpan = ahead * ahead + above * above;
    const span = Math.sqrt(squaredSpan);
    const toStretched = c2 + forearm - span;
    const toFolded = span - Math.abs(c2 - forearm);
    const margin = Math.min(toStretched, toFolded);
    angles[0] = base;
    if (!(margin >= -this.lengthTolerance) || !this.place(0, 0)) return;

    // Four times the area of the triangle of shoulder, elbow and wrist center, by Heron's formula.
    const area =
      margin > this.noise
        ? Math.sqrt(toStretched * (c2 + forearm + span) * toFolded * (span + Math.abs(c2 - forearm)))
        : 0;
    const { arctangents } = this;
    arctangents.y[0] = area;
    arctangents.x[0] = squaredSpan - c2 * c2 - forearm * forearm;
    arctangents.y[1] = ahead;
    arctangents.x[1] = above;
    arctangents.y[2] = area;
    arctangents.x[2] = squaredSpan + (c2 - forearm) * (c2 + forearm);
    arctangents.update();
    const elbow = arctangents.angle[0];
    angles[2] = elbow - this.forearmAngle;
    if (span <= this.lengthTolerance / 4) {
      this.solveFreeShoulder();
      return;
    }
    const direction = arctangents.angle[1];
    const lean = arctangents.angle[2];
    angles[1] = direction - lean;
    this.solveWrist();
    if (area === 0) return;
    angles[1] = direction + lean;
    angles[2] = -elbow - this.forearmAngle;
    this.solveWrist();
  }

  /** Checks that the model's first three angles reach the wrist center, and adds both wrists for them. */
  private solveWrist(): void {
    if (!this.place(1, 2)) return;
    const { a1, a2, b, c1, c2, c3 } = this.parameters;
    const { target, center, angles } = this;
    const { angle, sin, cos } = this.phases;
    angle[0] = angles[0] / 2;
    angle[1] = angles[1];
    angle[2] = (angles[1] + angles[2]) / 2;
    this.phases.update();
    const sinBase = sin[0];
    const cosBase = cos[0];
    const sinArm = sin[2];
    const cosArm = cos[2];

    const sin1 = 2 * sinBase * cosBase;
    const cos1 = cosBase * cosBase - sinBase * sinBase;
    const sin23 = 2 * sinArm * cosArm;
    const cos23 = cosArm * cosArm - sinArm * sinArm;
    const radial = a1 + c2 * sin[1] + c3 * sin23 + a2 * cos23;
    const missX = radial * cos1 - b * sin1 - center[0];
    const missY = radial * sin1 + b * cos1 - center[1];
    const missZ = c1 + c2 * cos[1] + c3 * cos23 - a2 * sin23 - center[2];
    if (!(missX * missX + missY * missY + missZ * missZ <= this.lengthTolerance * this.lengthTolerance)) return;

    // What is left of the target's rotation after the arm's is Rz(θ4) Ry(θ5) Rz(θ6).
    const tiltedX = cosBase * target[3] + sinBase * target[4];
    const tiltedY = cosBase * target[4] - sinBase * target[3];
    const tiltedZ = cosBase * target[5] - sinBase * target[6];
    const tiltedW = cosBase * target[6] + sinBase * target[5];
    const x = cosArm * tiltedX - sinArm * tiltedZ;
    const y = cosArm * tiltedY - sinArm * tiltedW;
    const z = cosArm * tiltedZ + sinArm * tiltedX;
    const w = cosArm * tiltedW + sinArm * tiltedY;
    const across = Math.sqrt(x * x + y * y);
    const along = Math.sqrt(z * z + w * w);
    const { arctangents } = this;
    arctangents.y[0] = z;
    arctangents.x[0] = w;
    arctangents.y[1] = -x;
    arctangents.x[1] = y;
    arctangents.y[2] = across;
    arctangents.x[2] = along;
    arctangents.update();
    const halfSum = arctangents.angle[0];
    const halfDifference = arctangents.angle[1];
    if (Math.min(across, along) <= this.angleTolerance / 4) {
      if (across < along) this.addSingularWrist(0, 2 * halfSum, 1);
      else this.addSingularWrist(Math.PI, 2 * halfDifference, -1);
      return;
    }

    const halfBend = arctangents.angle[2];
    angle[0] = halfBend;
    angle[1] = halfDifference;
    angle[2] = halfSum;
    this.phases.update();
    const offX = x + sin[0] * sin[1];
    const offY = y - sin[0] * cos[1];
    const offZ = z - cos[0] * sin[2];
    const offW = w - cos[0] * cos[2];
    const squaredTurn = 4 * (offX * offX + offY * offY + offZ * offZ + offW * offW);
    if (!(squaredTurn <= this.angleTolerance * this.angleTolerance)) return;
    angles[3] = halfSum + halfDifference;
    angles[4] = 2 * halfBend;
    angles[5] = halfSum - halfDifference;
    this.addWrist();
    angles[3] += Math.PI;
    angles[4] = -angles[4];
    angles[5] -= Math.PI;
    this.addWrist();
  }

  private addWrist(): boolean {
    if (!this.place(3, this.holdsJ6 ? 4 : 5)) return false;
    this.add();
    return true;
  }

  /** Adds a wrist of which only `θ4 + direction × θ6 = total` is fixed, and its twin half a turn away. */
  private addSingularWrist(bend: number, total: number, direction: number): void {
    const { angles, joints, reference, signs, offsets } = this;
    angles[4] = bend;
    if (!this.place(4, 4)) return;
    let twist = reference[3] * signs[3] - offsets[3];
    const keepsJ4 = this.holdsJ6 || !this.isContinuing;
    if (!keepsJ4 || !this.addTwisted(twist, total, direction)) {
      if (this.holdsJ6) return;
      joints[3] = offsets[3] * signs[3];
      joints[5] = nearestTurn(direction * total + offsets[5], 0) * signs[5];
      if (!shareWristTurn(joints, direction * signs[3] * signs[5], reference, this.min, this.max, this.limitSlack))
        return;
      this.add();
      twist = joints[3] * signs[3] - offsets[3];
    }
    this.addTwisted(twist + Math.PI, total, direction);
  }

  private addTwisted(twist: number, total: number, direction: number): boolean {
    this.angles[3] = twist;
    this.angles[5] = direction * (total - twist);
    return this.addWrist();
  }

  private add(): void {
    const { solutions, joints } = this;
    const at = 6 * this.count++;
    // Adding zero turns −0 into 0.
    for (let i = 0; i < 6; i++) solutions[at + i] = joints[i] + 0;
    if (this.isContinuing || this.wrapping.length === 0) return;
    // With no position to start from, a limit that wraps allows every turn of an angle.
    for (const i of this.wrapping) {
      if (i < 5 || !this.holdsJ6) solutions[at + i] = nearestTurn(joints[i], 0);
    }
  }
}
