// Inverse kinematics after Brandstötter, Angerer and Hofbaur, "An Analytical Solution of the Inverse Kinematics Problem
// of Industrial Serial Manipulators with an Ortho-parallel Basis and a Spherical Wrist" (2014). Every angle comes from
// atan2, and the wrist's from its quaternion, so that all stay accurate up to and at the singularities.
import type { JointLimit, Joints } from "../kinematics.js";
import { nearestTurn, TURN } from "../shared/limits.js";
import { POSE_SIZE } from "../shared/poses.js";
import { Angle } from "./angle.js";
import { Axis, preferPositions } from "./axis.js";
import { wristCrossings } from "./free-joint.js";
import { type OpwParameters, sizeOf } from "./parameters.js";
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
  private readonly axes: readonly Axis[];
  private readonly j1: Axis;
  private readonly j2: Axis;
  private readonly j3: Axis;
  private readonly j4: Axis;
  private readonly j5: Axis;
  private readonly j6: Axis;
  private readonly forearm: number;
  private readonly forearmAngle: number;
  /** The error budget: half for the check of a solution, half for pulling six joints inside their limits. */
  private readonly angleTolerance: number;
  private readonly lengthTolerance: number;
  /** A length below which a difference of two others is rounding noise. */
  private readonly noise: number;

  /** The wrist center. */
  private readonly center = { x: Number.NaN, y: Number.NaN, z: Number.NaN };
  private readonly halfBase = new Angle();
  private readonly shoulder = new Angle();
  private readonly halfPitch = new Angle();
  /** The bearing of the wrist center from the shoulder, and two angles of their triangle with the elbow. */
  private readonly direction = new Angle();
  private readonly lean = new Angle();
  private readonly elbow = new Angle();
  /** Half of θ5, of θ4 + θ6 and of θ4 − θ6. */
  private readonly halfBend = new Angle();
  private readonly halfSum = new Angle();
  private readonly halfDifference = new Angle();
  private isContinuing = false;
  private holdsJ6 = false;
  private count = 0;

  constructor(parameters: Required<OpwParameters>, limits: readonly JointLimit[], tolerance: number) {
    const size = sizeOf(parameters);
    this.parameters = parameters;
    this.limits = limits;
    this.wrapping = limits.flatMap(({ min, max }, i) => (min > max ? [i] : []));
    this.axes = parameters.offsets.map((offset, i) => new Axis(parameters.signs[i], offset, tolerance / 12));
    [this.j1, this.j2, this.j3, this.j4, this.j5, this.j6] = this.axes;
    this.forearm = Math.hypot(parameters.a2, parameters.c3);
    this.forearmAngle = Math.atan2(parameters.a2, parameters.c3);
    this.angleTolerance = tolerance / 2;
    this.lengthTolerance = (tolerance / 2) * size;
    this.noise = 8 * Number.EPSILON * size;
  }

  /** Chooses turns and free angles near `previous`, or near zero without it. */
  prefer(previous: Joints | undefined): void {
    this.isContinuing = previous !== undefined;
    preferPositions("OpwRobot", this.axes, this.limits, previous);
  }

  /** Gives the number of solutions. With `j6`, five joints are solved for and the sixth takes that value. */
  solve(j6: number | undefined): number {
    const { target, center } = this;
    const { b, c4 } = this.parameters;
    this.count = 0;
    this.holdsJ6 = j6 !== undefined;
    if (j6 !== undefined) this.j6.position = j6;

    const x = target[0] - 2 * c4 * (target[3] * target[5] + target[6] * target[4]);
    const y = target[1] - 2 * c4 * (target[4] * target[5] - target[6] * target[3]);
    center.x = x;
    center.y = y;
    center.z = target[2] - c4 * (1 - 2 * (target[3] * target[3] + target[4] * target[4]));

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

  private crossings(arm: (free: number) => [number, number]): number[] {
    return wristCrossings(arm, this.target, [this.j4.stops(), this.j5.stops(), this.j6.stops()]);
  }

  /** The wrist center lies on axis 1, so that joint moves from its preferred position only as far as the limits ask. */
  private solveFreeBase(): void {
    const { a1, c1 } = this.parameters;
    const { j1, j2, j3 } = this;
    const solvesAt = (base: number): boolean => {
      this.solveArm(base, 0);
      this.solveArm(base + Math.PI, 0);
      return this.count > 0;
    };
    if (solvesAt(j1.angleAt(j1.reference))) return;
    const above = this.center.z - c1;
    // The two elbows mirror each other in the line from the shoulder to the wrist center.
    const pitch = j2.angle + j3.angle;
    let pitches = [pitch, 2 * (Math.atan2(-a1, above) - this.forearmAngle) - pitch];
    const bases = j1.stops();
    if (Math.hypot(a1, above) <= this.lengthTolerance / 4) {
      // Joint 2 is free as well. An allowed region that touches no limit of either joint is searched for in steps.
      pitches = j2.stops().map((shoulder) => shoulder + j3.angle);
      const first = Math.max(j1.min, j1.reference - TURN);
      const step = Math.min(j1.max - first, TURN) / FREE_POSITIONS;
      for (let i = 0; i < FREE_POSITIONS; i++) bases.push(j1.angleAt(first + i * step));
    }
    for (const fixed of pitches) bases.push(...this.crossings((base) => [base, fixed]));
    j1.nearestFirst(bases).some(solvesAt);
  }

  /** The same for a wrist center on axis 2. */
  private solveFreeShoulder(): void {
    const { j1, j2, j3, count } = this;
    const solvesAt = (shoulder: number): boolean => {
      j2.angle = shoulder;
      this.solveWrist();
      return this.count > count;
    };
    if (!j3.place() || solvesAt(j2.angleAt(j2.reference))) return;
    j2.nearestFirst(this.crossings((shoulder) => [j1.angle, shoulder + j3.angle])).some(solvesAt);
  }

  /** Both elbows for one angle of the base, with the wrist center `radial` ahead of axis 1. */
  private solveArm(base: number, radial: number): void {
    const { a1, c1, c2 } = this.parameters;
    const { forearm, j1, j2, j3, halfBase, direction, lean, elbow } = this;
    const ahead = radial - a1;
    const above = this.center.z - c1;
    const squaredSpan = ahead * ahead + above * above;
    const span = Math.sqrt(squaredSpan);
    const toStretched = c2 + forearm - span;
    const toFolded = span - Math.abs(c2 - forearm);
    const margin = Math.min(toStretched, toFolded);
    j1.angle = base;
    if (!(margin >= -this.lengthTolerance) || !j1.place()) return;

    // Four times the area of the triangle of shoulder, elbow and wrist center, by Heron's formula.
    const area =
      margin > this.noise
        ? Math.sqrt(toStretched * (c2 + forearm + span) * toFolded * (span + Math.abs(c2 - forearm)))
        : 0;
    elbow.y = area;
    elbow.x = squaredSpan - c2 * c2 - forearm * forearm;
    elbow.measure();
    direction.y = ahead;
    direction.x = above;
    direction.measure();
    lean.y = area;
    lean.x = squaredSpan + (c2 - forearm) * (c2 + forearm);
    lean.measure();
    halfBase.radians = base / 2;
    halfBase.resolve();
    j3.angle = elbow.radians - this.forearmAngle;
    if (span <= this.lengthTolerance / 4) {
      this.solveFreeShoulder();
      return;
    }
    j2.angle = direction.radians - lean.radians;
    this.solveWrist();
    if (area === 0) return;
    j2.angle = direction.radians + lean.radians;
    j3.angle = -elbow.radians - this.forearmAngle;
    this.solveWrist();
  }

  /** Checks that the model's first three angles reach the wrist center, and adds both wrists for them. */
  private solveWrist(): void {
    const { target, center, j2, j3, j4, j5, j6, shoulder, halfPitch, halfBend, halfSum, halfDifference } = this;
    if (!j2.place() || !j3.place()) return;
    const { a1, a2, b, c1, c2, c3 } = this.parameters;
    halfPitch.radians = (j2.angle + j3.angle) / 2;
    halfPitch.resolve();
    shoulder.radians = j2.angle;
    shoulder.resolve();
    const { sin: sinBase, cos: cosBase } = this.halfBase;
    const { sin: sinArm, cos: cosArm } = halfPitch;

    const sin1 = 2 * sinBase * cosBase;
    const cos1 = cosBase * cosBase - sinBase * sinBase;
    const sin23 = 2 * sinArm * cosArm;
    const cos23 = cosArm * cosArm - sinArm * sinArm;
    const radial = a1 + c2 * shoulder.sin + c3 * sin23 + a2 * cos23;
    const missX = radial * cos1 - b * sin1 - center.x;
    const missY = radial * sin1 + b * cos1 - center.y;
    const missZ = c1 + c2 * shoulder.cos + c3 * cos23 - a2 * sin23 - center.z;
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
    halfSum.y = z;
    halfSum.x = w;
    halfSum.measure();
    halfDifference.y = -x;
    halfDifference.x = y;
    halfDifference.measure();
    if (Math.min(across, along) <= this.angleTolerance / 4) {
      if (across < along) this.addSingularWrist(0, 2 * halfSum.radians, 1);
      else this.addSingularWrist(Math.PI, 2 * halfDifference.radians, -1);
      return;
    }
    halfBend.y = across;
    halfBend.x = along;
    halfBend.measure();

    halfSum.resolve();
    halfDifference.resolve();
    halfBend.resolve();
    const offX = x + halfBend.sin * halfDifference.sin;
    const offY = y - halfBend.sin * halfDifference.cos;
    const offZ = z - halfBend.cos * halfSum.sin;
    const offW = w - halfBend.cos * halfSum.cos;
    const squaredTurn = 4 * (offX * offX + offY * offY + offZ * offZ + offW * offW);
    if (!(squaredTurn <= this.angleTolerance * this.angleTolerance)) return;
    j4.angle = halfSum.radians + halfDifference.radians;
    j5.angle = 2 * halfBend.radians;
    j6.angle = halfSum.radians - halfDifference.radians;
    this.addWrist();
    j4.angle += Math.PI;
    j5.angle = -j5.angle;
    j6.angle -= Math.PI;
    this.addWrist();
  }

  private addWrist(): boolean {
    if (!(this.j4.place() && this.j5.place() && (this.holdsJ6 || this.j6.place()))) return false;
    this.add();
    return true;
  }

  /** Adds a wrist of which only `θ4 + direction × θ6 = total` is fixed, and its twin half a turn away. */
  private addSingularWrist(bend: number, total: number, direction: number): void {
    const { j4, j5, j6 } = this;
    j5.angle = bend;
    if (!j5.place()) return;
    let twist = j4.angleAt(j4.reference);
    const keepsJ4 = this.holdsJ6 || !this.isContinuing;
    if (!keepsJ4 || !this.addTwisted(twist, total, direction)) {
      if (this.holdsJ6) return;
      j4.position = j4.offset * j4.sign;
      j6.position = nearestTurn(direction * total + j6.offset, 0) * j6.sign;
      if (!shareWristTurn(j4, j6, direction * j4.sign * j6.sign)) return;
      this.add();
      twist = j4.angleAt(j4.position);
    }
    this.addTwisted(twist + Math.PI, total, direction);
  }

  private addTwisted(twist: number, total: number, direction: number): boolean {
    this.j4.angle = twist;
    this.j6.angle = direction * (total - twist);
    return this.addWrist();
  }

  private add(): void {
    const { solutions } = this;
    const at = 6 * this.count++;
    // Adding zero turns −0 into 0.
    solutions[at] = this.j1.position + 0;
    solutions[at + 1] = this.j2.position + 0;
    solutions[at + 2] = this.j3.position + 0;
    solutions[at + 3] = this.j4.position + 0;
    solutions[at + 4] = this.j5.position + 0;
    solutions[at + 5] = this.j6.position + 0;
    if (this.isContinuing || this.wrapping.length === 0) return;
    // With no position to start from, a limit that wraps allows every turn of an angle.
    for (const i of this.wrapping) {
      if (i < 5 || !this.holdsJ6) solutions[at + i] = nearestTurn(this.axes[i].position, 0);
    }
  }
}
