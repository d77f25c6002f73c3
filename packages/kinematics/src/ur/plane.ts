// Joints 2, 3 and 4 of a UR arm move in one plane. The sum of their angles, the pitch, places axis 4 beside the wrist
// point, and two links reach it from the shoulder with the elbow on either side.
import { Angle } from "../opw/angle.js";
import type { Axis } from "../opw/axis.js";
import { clamp } from "../shared/limits.js";
import type { UrParameters } from "./model.js";

export class ArmPlane {
  /** The wrist point, from the shoulder. */
  ahead = Number.NaN;
  above = Number.NaN;
  readonly pitch = new Angle();
  /** After `reach`: by how much axis 4 is out of reach, and whether the two elbows are one. */
  miss = Number.NaN;
  isStraight = false;

  /** The bearing of axis 4 from the shoulder, and two angles of their triangle with the elbow. */
  private readonly direction = new Angle();
  private readonly lean = new Angle();
  private readonly elbow = new Angle();
  private isOnShoulder = false;

  /** @param noise A length below which a difference of two others means nothing. */
  constructor(
    private readonly parameters: UrParameters,
    private readonly j2: Axis,
    private readonly j3: Axis,
    private readonly j4: Axis,
    private readonly tolerance: number,
    private readonly noise: number,
  ) {}

  /** Whether the two links reach axis 4 at `pitch.radians`. */
  reach(): boolean {
    const { a2, c2, c3, c4 } = this.parameters;
    const { pitch, direction, lean, elbow } = this;
    pitch.resolve();
    const x = this.ahead - a2 * pitch.cos - c4 * pitch.sin;
    const z = this.above + a2 * pitch.sin - c4 * pitch.cos;
    const squaredSpan = x * x + z * z;
    const span = Math.sqrt(squaredSpan);
    const toStretched = c2 + c3 - span;
    const toFolded = span - Math.abs(c2 - c3);
    const margin = Math.min(toStretched, toFolded);
    this.miss = -margin;
    if (!(margin >= -this.tolerance)) return false;
    this.isOnShoulder = span <= this.tolerance / 2;
    this.isStraight = margin <= this.noise || this.isOnShoulder;
    // Four times the triangle's area, by Heron's formula.
    const area = this.isStraight
      ? 0
      : Math.sqrt(toStretched * (c2 + c3 + span) * toFolded * (span + Math.abs(c2 - c3)));
    elbow.y = area;
    elbow.x = squaredSpan - c2 * c2 - c3 * c3;
    elbow.measure();
    direction.y = x;
    direction.x = z;
    direction.measure();
    lean.y = area;
    lean.x = squaredSpan + (c2 - c3) * (c2 + c3);
    lean.measure();
    return true;
  }

  /** After `reach`, places the three joints with the elbow on one `side`, 1 or −1. False where a limit forbids it. */
  place(side: number): boolean {
    const { j2, j3, j4 } = this;
    j3.angle = side * this.elbow.radians;
    if (!j3.place()) return false;
    if (this.isOnShoulder) return this.placeFolded();
    j2.angle = this.direction.radians - side * this.lean.radians;
    j4.angle = this.pitch.radians - j2.angle - j3.angle;
    return j2.place() && j4.place();
  }

  /** Links of one length fold axis 4 onto axis 2, and then only the sum of those two joints is fixed. */
  private placeFolded(): boolean {
    const { j2, j3, j4 } = this;
    const sum = this.pitch.radians - j3.angle;
    return j2.nearestFirst([j2.angleAt(j2.reference), ...j4.stops().map((stop) => sum - stop)]).some((shoulder) => {
      j2.angle = shoulder;
      j4.angle = sum - shoulder;
      return j2.place() && j4.place();
    });
  }

  /** The pitches at which the elbow is straight or one of the three joints meets a limit. */
  edges(): number[] {
    const { a2, c2, c3, c4 } = this.parameters;
    const { ahead, above } = this;
    // Each is where the arm (x, z), turned by the pitch and taken from a point, leaves a given distance.
    const meeting = (pointX: number, pointZ: number, x: number, z: number, distance: number): number[] => {
      const [far, long] = [Math.hypot(pointX, pointZ), Math.hypot(x, z)];
      const spread = Math.acos(clamp((far * far + long * long - distance * distance) / (2 * far * long), -1, 1));
      const middle = Math.atan2(pointX, pointZ) - Math.atan2(x, z);
      return [middle - spread, middle + spread];
    };
    const { sin, cos, hypot } = Math;
    return [
      ...[0, Math.PI, ...this.j3.stops()].map((t) =>
        meeting(ahead, above, a2, c4, hypot(c2 + c3 * cos(t), c3 * sin(t))),
      ),
      ...this.j2.stops().map((t) => meeting(ahead - c2 * sin(t), above - c2 * cos(t), a2, c4, c3)),
      ...this.j4.stops().map((t) => meeting(ahead, above, a2 - c3 * sin(t), c4 + c3 * cos(t), c2)),
    ]
      .flat()
      .filter(Number.isFinite);
  }
}
