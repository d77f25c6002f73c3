import { InvalidValueError } from "@orthant/linalg-core";
import type { JointLimit, Joints } from "../kinematics.js";
import { clamp, fitAngle, travelFrom } from "../shared/limits.js";

/** One joint, as the solver sees it. Fields are quicker to reach than the elements of typed arrays. */
export class Axis {
  /** The model's angle in the solution at hand: `position × sign − offset`. */
  angle = Number.NaN;
  position = Number.NaN;
  /** The preferred position, and the true range around it. */
  reference = Number.NaN;
  min = Number.NaN;
  max = Number.NaN;

  constructor(
    readonly sign: number,
    readonly offset: number,
    /** How far outside its range a position may be and still be pulled in. */
    readonly slack: number,
  ) {}

  angleAt(position: number): number {
    return position * this.sign - this.offset;
  }

  /** The allowed position nearest to the reference that gives the model this angle, or NaN. */
  positionAt(angle: number): number {
    return fitAngle((angle + this.offset) * this.sign, this.reference, this.min, this.max, this.slack);
  }

  /** Sets the position by the angle. False where no turn of it lies within the range. */
  place(): boolean {
    const turned = (this.angle + this.offset) * this.sign;
    // This is `nearestTurn` without its division, as no step of the solver runs more often.
    const position = turned + 2 * Math.PI * Math.floor((this.reference - turned) * (0.5 / Math.PI) + 0.5);
    this.position = position;
    return (position >= this.min && position <= this.max) || this.placeInAnotherTurn();
  }

  /** The model's angles at the finite ends of the range. */
  stops(): number[] {
    return [this.min, this.max].filter(Number.isFinite).map((position) => this.angleAt(position));
  }

  /** Those of the model's angles that the joint may take, nearest to its preferred position first. */
  nearestFirst(angles: number[]): number[] {
    return angles
      .map((angle) => this.positionAt(angle))
      .filter(Number.isFinite)
      .sort((a, b) => Math.abs(a - this.reference) - Math.abs(b - this.reference))
      .map((position) => this.angleAt(position));
  }

  private placeInAnotherTurn(): boolean {
    this.position = this.positionAt(this.angle);
    return !Number.isNaN(this.position);
  }
}

/** Sets each axis's reference and range, near `previous`, or near zero without it. */
export function preferPositions(
  operation: string,
  axes: readonly Axis[],
  limits: readonly JointLimit[],
  previous: Joints | undefined,
): void {
  for (let i = 0; i < limits.length; i++) {
    const position = previous === undefined ? 0 : previous[i];
    const { min, max } = travelFrom(limits[i], position);
    const axis = axes[i];
    axis.min = min;
    axis.max = max;
    axis.reference = clamp(position, min, max);
    const magnitude = Math.abs(axis.reference) + Math.abs(axis.offset);
    if (magnitude * Number.EPSILON > axis.slack) {
      const most = (axis.slack / Number.EPSILON).toPrecision(2);
      throw new InvalidValueError(
        operation,
        `expected joint ${i + 1} and its offset within ${most} rad of zero, where rounding keeps the tolerance, got ${magnitude}`,
      );
    }
  }
}
