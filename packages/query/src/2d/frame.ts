// Rigid motions of the plane as the kernels use them, and the checks of what users give.
import type { Isometry2Like, Point2Like, PointList2 } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { checkCoordinate, checkFlat, LARGEST, refuse } from "../check.js";

export class Frame {
  constructor(
    readonly cos: number,
    readonly sin: number,
    readonly x: number,
    readonly y: number,
  ) {}

  /** `other`, then this. */
  compose(other: Frame): Frame {
    const { cos, sin } = this;
    const { x, y } = this.place(other);
    return new Frame(cos * other.cos - sin * other.sin, sin * other.cos + cos * other.sin, x, y);
  }

  shifted(x: number, y: number): Frame {
    return new Frame(this.cos, this.sin, this.x + x, this.y + y);
  }

  turn({ x, y }: Xy): Xy {
    return { x: this.cos * x - this.sin * y, y: this.sin * x + this.cos * y };
  }

  turnBack({ x, y }: Xy): Xy {
    return { x: this.cos * x + this.sin * y, y: this.cos * y - this.sin * x };
  }

  place({ x, y }: Xy): Xy {
    return { x: this.cos * x - this.sin * y + this.x, y: this.sin * x + this.cos * y + this.y };
  }

  placeBack({ x, y }: Xy): Xy {
    return this.turnBack({ x: x - this.x, y: y - this.y });
  }
}

export interface Xy {
  readonly x: number;
  readonly y: number;
}

export const IDENTITY = /* @__PURE__ */ new Frame(1, 0, 0, 0);

/** A copy of a point or vector. One with a z is refused, as that would be dropped without a word. */
export function readXy(operation: string, name: string, value: Point2Like): Xy {
  if (typeof value !== "object" || value === null || value.x === undefined || value.z !== undefined) {
    refuse(operation, `${name} with x and y alone`, value);
  }
  const { x, y } = value;
  if (!(typeof x === "number" && typeof y === "number" && Math.abs(x) + Math.abs(y) <= LARGEST)) {
    checkCoordinate(operation, `${name}.x`, x);
    checkCoordinate(operation, `${name}.y`, y);
  }
  return { x, y };
}

export function readUnit(operation: string, name: string, value: Point2Like): Xy {
  const { x, y } = readXy(operation, name, value);
  const squared = x * x + y * y;
  const length = squared > 1e-200 ? Math.sqrt(squared) : Math.hypot(x, y);
  if (length === 0) throw new InvalidValueError(operation, `expected ${name} to have a length, got (0, 0)`);
  return { x: x / length, y: y / length };
}

export function readPose(operation: string, name: string, pose: Isometry2Like): Frame {
  if (pose?.translation === undefined || pose.rotation === undefined)
    refuse(operation, `${name} to be an Isometry2`, pose);
  const { translation, rotation } = pose;
  // Naming the part costs a string, so that waits for a fault.
  const isPlain =
    typeof translation?.x === "number" && typeof translation.y === "number" && translation.z === undefined;
  const isSound = isPlain && Math.abs(translation.x) + Math.abs(translation.y) <= LARGEST;
  const { x, y } = isSound ? translation : readXy(operation, `${name}.translation`, translation);
  if (Number.isFinite(rotation)) return new Frame(Math.cos(rotation as number), Math.sin(rotation as number), x, y);
  const { cos, sin } = (rotation ?? {}) as { cos: number; sin: number };
  const length = typeof cos === "number" && typeof sin === "number" ? Math.sqrt(cos * cos + sin * sin) : 0;
  if (!(length > 1e-100 && length < 1e100))
    refuse(operation, `${name}.rotation to be a Rotation2 or an angle`, rotation);
  return new Frame(cos / length, sin / length, x, y);
}

/** A flat copy. */
export function readPoints(operation: string, points: PointList2): Float64Array {
  if (!Array.isArray(points) || typeof points[0] !== "object") {
    const flat = checkFlat(operation, "points", points as ArrayLike<number>, 2);
    return flat === points ? flat.slice() : flat;
  }
  const flat = new Float64Array(2 * points.length);
  for (let i = 0; i < points.length; i++) {
    const { x, y } = readXy(operation, `points[${i}]`, points[i]);
    flat.set([x, y], 2 * i);
  }
  return flat;
}
