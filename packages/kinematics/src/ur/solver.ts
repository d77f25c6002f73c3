// Inverse kinematics in the order of Hawkins, "Analytic Inverse Kinematics for the Universal Robots UR-5/UR-10 Arms"
// (2013): the wrist point gives joint 1, the rotation then gives joints 5 and 6 and the pitch, and a planar arm is left.
// Beside a singularity a pose fixes joint 1 or the pitch only loosely. Where their computed values then lead out of
// reach, others are tried that meet the pose as well.
import type { JointLimit, Joints } from "../kinematics.js";
import { Angle } from "../opw/angle.js";
import { Axis, preferPositions } from "../opw/axis.js";
import { nearestTurn, TURN } from "../shared/limits.js";
import { POSE_SIZE } from "../shared/poses.js";
import { sizeOfUr, type UrParameters } from "./model.js";
import { ArmPlane } from "./plane.js";

/** Within this fraction of the arm's size, or this angle, of a singularity, a failure is worth another try. */
const NEAR = 3e-3;
/** How many positions of joint 1 are tried when the pose leaves it free. */
const FREE_POSITIONS = 360;
const SAME_SOLUTION = 1e-6;
/** A bit for each of the two wrists of one position of joint 1. */
const BOTH_WRISTS = 3;

/** Solves one arm. Fill `target`, and call `solve`. */
export class UrSolver {
  readonly target = new Float64Array(POSE_SIZE);
  private readonly axes: readonly Axis[];
  private readonly j1: Axis;
  private readonly j5: Axis;
  private readonly j6: Axis;
  private readonly plane: ArmPlane;
  private readonly size: number;
  private readonly angleTolerance: number;
  private readonly lengthTolerance: number;
  private readonly noise: number;

  private readonly bearing = new Angle();
  private readonly skew = new Angle();
  private readonly halfBase = new Angle();
  /** Half of θ5, of the pitch plus θ6, and of the pitch less θ6. */
  private readonly halfBend = new Angle();
  private readonly halfSum = new Angle();
  private readonly halfDifference = new Angle();
  private holdsJ6 = false;
  private solutions: number[][] = [];

  /** @param noise By how much the poses given may stray from the model's own, as a fraction of its size. */
  constructor(
    private readonly parameters: UrParameters,
    private readonly limits: readonly JointLimit[],
    tolerance: number,
    noise: number,
  ) {
    this.size = sizeOfUr(parameters);
    this.axes = parameters.offsets.map((offset, i) => new Axis(parameters.signs[i], offset, tolerance / 4));
    const [j1, j2, j3, j4, j5, j6] = this.axes;
    [this.j1, this.j5, this.j6] = [j1, j5, j6];
    this.angleTolerance = tolerance / 2;
    this.lengthTolerance = (tolerance / 2) * this.size;
    this.noise = Math.max(8 * Number.EPSILON, noise) * this.size;
    this.plane = new ArmPlane(parameters, j2, j3, j4, this.lengthTolerance, this.noise);
  }

  /** Turns and free angles are chosen near `previous`, or near zero. With `j6`, the sixth joint takes that value. */
  solve(previous: Joints | undefined, j6: number | undefined): number[][] {
    const { target, bearing, skew, j1 } = this;
    const { b } = this.parameters;
    preferPositions("urFromUrdf", this.axes, this.limits, previous);
    this.solutions = [];
    this.holdsJ6 = j6 !== undefined;
    if (j6 !== undefined) this.j6.position = j6;

    const distance = Math.sqrt(target[0] * target[0] + target[1] * target[1]);
    const clearance = distance - Math.abs(b);
    if (distance + Math.abs(b) <= this.lengthTolerance / 2) this.solveFreeBase();
    else if (clearance >= -this.lengthTolerance) {
      const radial = clearance > this.noise ? Math.sqrt(clearance * (distance + Math.abs(b))) : 0;
      bearing.y = target[1];
      bearing.x = target[0];
      bearing.measure();
      skew.y = b;
      skew.x = radial;
      skew.measure();
      j1.angle = bearing.radians - skew.radians;
      this.solveShoulder(radial > 0 ? 1 : 0);
      j1.angle = bearing.radians + skew.radians - Math.PI;
      if (radial > 0) this.solveShoulder(-1);
    }
    return this.solutions;
  }

  /** Whether this angle of joint 1 brings the arm's plane to the wrist point, on one `side` of axis 1, or on any for 0. */
  private fits(base: number, side: number): boolean {
    const [x, y] = this.target;
    const [sin, cos] = [Math.sin(base), Math.cos(base)];
    return Math.abs(y * cos - x * sin - this.parameters.b) <= this.lengthTolerance && side * (x * cos + y * sin) >= 0;
  }

  /** The angle of joint 1, up to half turns, that would make a level axis 6 parallel to axis 4. */
  private alignedBase(): number {
    const [, , , x, y, z, w] = this.target;
    return Math.atan2(-(x * z + w * y), y * z - w * x);
  }

  private solveShoulder(side: number): void {
    const { target, j1 } = this;
    const isLoose = this.skew.x < NEAR * this.size;
    const isLevel = Math.abs(1 - 2 * (target[3] * target[3] + target[4] * target[4])) <= this.angleTolerance;
    if (isLoose || isLevel) {
      const preferred = isLoose ? [j1.angleAt(j1.reference)] : [];
      if (isLevel) preferred.unshift(this.alignedBase(), this.alignedBase() + Math.PI);
      j1.angle = preferred.find((base) => this.fits(base, side)) ?? j1.angle;
    }
    let wrists = j1.place() ? this.solveWrists(BOTH_WRISTS) : isLoose ? BOTH_WRISTS : 0;
    if (wrists === 0) return;
    // The ends of the range of angles that fit, and the limits within it.
    const distance = Math.hypot(target[0], target[1]);
    const ends = [-0.5, 0.5, -0.99, 0.99].flatMap((share) => {
      const offset = this.parameters.b + share * this.lengthTolerance;
      const radial = Math.sqrt(Math.max(distance * distance - offset * offset, 0));
      return [radial, -radial].map((ahead) => this.bearing.radians - Math.atan2(offset, ahead));
    });
    for (const base of [...j1.stops(), ...ends]) {
      j1.angle = base;
      if (wrists !== 0 && this.fits(base, side) && j1.place()) wrists = this.solveWrists(wrists);
    }
  }

  /** The wrist point lies on axis 1, so that joint moves from its preferred position only as far as it must. */
  private solveFreeBase(): void {
    const { j1 } = this;
    const first = j1.angleAt(j1.reference);
    const steps = Array.from({ length: FREE_POSITIONS }, (_, i) => first + (i * TURN) / FREE_POSITIONS);
    const aligned = [0, 1, 2, 3].map((quarters) => this.alignedBase() + (quarters * Math.PI) / 2);
    for (const base of j1.nearestFirst([...steps, ...aligned, ...j1.stops()])) {
      j1.angle = base;
      if (j1.place()) this.solveWrists(BOTH_WRISTS);
      if (this.solutions.length > 0) return;
    }
  }

  /** Adds the solutions of these wrists, with joint 1 placed. Gives those of them that only just failed. */
  private solveWrists(wrists: number): number {
    const { target, plane, j5, j6, halfBase, halfBend, halfSum, halfDifference } = this;
    halfBase.radians = this.j1.angle / 2;
    halfBase.resolve();
    const { sin, cos } = halfBase;
    plane.ahead = target[0] * (cos * cos - sin * sin) + target[1] * 2 * sin * cos - this.parameters.a1;
    plane.above = target[2] - this.parameters.c1;

    // Without joint 1 and the flange's quarter turn, the rotation is Ry(pitch) Rz(θ5) Ry(θ6). This is √2 times it.
    const turnedX = cos * target[3] + sin * target[4];
    const turnedY = cos * target[4] - sin * target[3];
    const turnedZ = cos * target[5] - sin * target[6];
    const turnedW = cos * target[6] + sin * target[5];
    halfSum.y = turnedY + turnedZ;
    halfSum.x = turnedW - turnedX;
    halfSum.measure();
    halfDifference.y = turnedW + turnedX;
    halfDifference.x = turnedZ - turnedY;
    halfDifference.measure();
    halfBend.y = Math.sqrt(halfDifference.x * halfDifference.x + halfDifference.y * halfDifference.y);
    halfBend.x = Math.sqrt(halfSum.x * halfSum.x + halfSum.y * halfSum.y);
    halfBend.measure();
    const sinBend = halfBend.x * halfBend.y;
    const coupling = halfBend.y < halfBend.x ? 1 : -1;
    if (sinBend <= this.angleTolerance) {
      j5.angle = coupling > 0 ? 0 : Math.PI;
      if (j5.place()) this.solveFreePitch(coupling);
      return 0;
    }

    let nearMisses = 0;
    for (let wrist = 0; wrist < 2; wrist++) {
      if ((wrists & (1 << wrist)) === 0) continue;
      const before = this.solutions.length;
      j5.angle = (2 - 4 * wrist) * halfBend.radians;
      j6.angle = halfSum.radians - halfDifference.radians - wrist * Math.PI;
      plane.pitch.radians = halfSum.radians + halfDifference.radians + wrist * Math.PI;
      if (!j5.place()) continue;
      const width = this.angleTolerance / sinBend;
      if (sinBend < NEAR) this.keepRoll(coupling, width);
      if (plane.reach() && (this.holdsJ6 || j6.place())) {
        if (plane.place(1)) this.solutions.push(this.positions());
        if (!plane.isStraight && plane.place(-1)) this.solutions.push(this.positions());
      }
      if (this.solutions.length > before || !(sinBend < NEAR || Math.abs(plane.miss) < NEAR * this.size)) continue;
      this.solveNear(plane.pitch.radians, j6.angle, coupling, width);
      if (this.solutions.length === before) nearMisses |= 1 << wrist;
    }
    return nearMisses;
  }

  /** Leaves joint 6 where it is, if the pitch can make up for that by moving no more than half of `width`. */
  private keepRoll(coupling: number, width: number): void {
    const { j6 } = this;
    const turn = nearestTurn(j6.angleAt(j6.reference) - j6.angle, 0);
    if (Math.abs(turn) > Math.min(width / 2, 1)) return;
    j6.angle += turn;
    this.plane.pitch.radians -= coupling * turn;
  }

  /** Axis 6 is parallel to axis 4, and only `pitch + coupling × θ6` is fixed. Joint 6 stays put if it can. */
  private solveFreePitch(coupling: number): void {
    const total = 2 * (coupling > 0 ? this.halfSum : this.halfDifference).radians;
    const [, shoulder, elbow, wrist, , roll] = this.axes.map((axis) => axis.angleAt(axis.reference));
    this.solveNear(this.holdsJ6 ? shoulder + elbow + wrist : total - coupling * roll, roll, coupling, Math.PI);
  }

  /** For each elbow, adds the allowed solution whose pitch is nearest to this one, and within `width` of it. */
  private solveNear(pitch: number, roll: number, coupling: number, width: number): void {
    const { plane, j6 } = this;
    const shifts = [0, ...plane.edges().map((edge) => edge - pitch), ...j6.stops().map((t) => coupling * (roll - t))]
      .map((shift) => nearestTurn(shift, 0))
      .filter((shift) => Math.abs(shift) <= width)
      .sort((a, b) => Math.abs(a) - Math.abs(b));
    for (const side of [1, -1]) {
      const isFound = shifts.some((shift) => {
        plane.pitch.radians = pitch + shift;
        j6.angle = roll - coupling * shift;
        return plane.reach() && plane.place(side) && (this.holdsJ6 || j6.place());
      });
      const found = this.positions();
      const isSame = (known: number[]): boolean =>
        known.every((value, i) => Math.abs(nearestTurn(value - found[i], 0)) < SAME_SOLUTION);
      if (isFound && !this.solutions.some(isSame)) this.solutions.push(found);
    }
  }

  private positions(): number[] {
    const { axes } = this;
    // Adding zero turns −0 into 0.
    return [
      axes[0].position + 0,
      axes[1].position + 0,
      axes[2].position + 0,
      axes[3].position + 0,
      axes[4].position + 0,
      axes[5].position + 0,
    ];
  }
}
