// The convex shapes of the plane that a few numbers describe.
import type { Point2, Point2Like } from "@orthant/geometry";
import { type UnitVector2, Vector2, type Vector2Like } from "@orthant/linalg-core";
import { decodeNumbers, encodeNumbers, type JsonNumber } from "@orthant/linalg-core/support";
import { checkCoordinate, checkSize } from "../check.js";
import { readForm } from "../shapes/json.js";
import { coreBody, planeBody } from "./body.js";
import { readUnit, readXy, type Xy } from "./frame.js";
import { Shape, setBody, toDirection, toPoint } from "./shape.js";
import type { ShapeJson } from "./types.js";

function encodeXy({ x, y }: Xy): JsonNumber[] {
  return encodeNumbers([x, y]);
}

function decodeXy(type: string, values: unknown): Xy {
  const [x, y] = decodeNumbers(`${type}.fromJSON`, values, 2);
  return { x, y };
}

function formatXy({ x, y }: Xy): string {
  return `(${x}, ${y})`;
}

/**
 * A solid disc around the origin. With radius 0 it is a point.
 * @category The plane
 */
export class Circle extends Shape {
  readonly kind = "circle";
  readonly radius: number;

  constructor(radius: number) {
    super();
    this.radius = checkSize("Circle", "radius", radius);
    setBody(this, coreBody([0, 0], radius));
  }

  /** Reverses `toJSON`. */
  static fromJSON(json: unknown): Circle {
    return readForm(json, "Circle", ({ form }) => new Circle(form.radius));
  }

  toJSON(): ShapeJson {
    return { type: "Circle", version: 1, radius: this.radius };
  }

  override toString(): string {
    return `Circle(radius ${this.radius})`;
  }
}

/**
 * A solid rectangle, centered on the origin and aligned with the axes.
 * @category The plane
 */
export class Rectangle extends Shape {
  readonly kind = "rectangle";
  /** Half the length of the sides. */
  readonly halfExtents: Vector2;

  constructor(halfExtents: Vector2Like) {
    super();
    const { x, y } = readXy("Rectangle", "halfExtents", halfExtents);
    this.halfExtents = new Vector2(
      checkSize("Rectangle", "halfExtents.x", x),
      checkSize("Rectangle", "halfExtents.y", y),
    );
    setBody(this, coreBody([-x, -y, x, -y, x, y, -x, y]));
  }

  /** Reverses `toJSON`. */
  static fromJSON(json: unknown): Rectangle {
    return readForm(json, "Rectangle", ({ form }) => new Rectangle(decodeXy("Rectangle", form.halfExtents)));
  }

  toJSON(): ShapeJson {
    return { type: "Rectangle", version: 1, halfExtents: encodeXy(this.halfExtents) };
  }

  override toString(): string {
    return `Rectangle(halfExtents ${formatXy(this.halfExtents)})`;
  }
}

/**
 * All points within a radius of a segment. The constructor puts the segment on the y axis, from `−halfHeight` to
 * `halfHeight`; the caps reach beyond it.
 * @category The plane
 */
export class Capsule extends Shape {
  readonly kind = "capsule2";
  /** The centers of the caps. */
  readonly a: Point2;
  readonly b: Point2;
  readonly radius: number;

  constructor(halfHeight: number, radius: number) {
    super();
    this.a = toPoint({ x: 0, y: -checkSize("Capsule", "halfHeight", halfHeight) });
    this.b = toPoint({ x: 0, y: halfHeight });
    this.radius = checkSize("Capsule", "radius", radius);
    setBody(this, coreBody([0, -halfHeight, 0, halfHeight], radius));
  }

  /** The capsule around any segment. */
  static fromEndpoints(a: Point2Like, b: Point2Like, radius: number): Capsule {
    const ends = { a: toPoint(readXy("Capsule", "a", a)), b: toPoint(readXy("Capsule", "b", b)) };
    const capsule = Object.assign(new Capsule(0, radius), ends);
    setBody(capsule, coreBody([...ends.a.toArray(), ...ends.b.toArray()], radius));
    return capsule;
  }

  /** Reverses `toJSON`. */
  static fromJSON(json: unknown): Capsule {
    return readForm(json, "Capsule2", ({ form }) =>
      Capsule.fromEndpoints(decodeXy("Capsule", form.a), decodeXy("Capsule", form.b), form.radius),
    );
  }

  toJSON(): ShapeJson {
    return { type: "Capsule2", version: 1, a: encodeXy(this.a), b: encodeXy(this.b), radius: this.radius };
  }

  override toString(): string {
    return `Capsule(${formatXy(this.a)}, ${formatXy(this.b)}, radius ${this.radius})`;
  }
}

/**
 * The straight line between two points, which may coincide.
 * @category The plane
 */
export class Segment extends Shape {
  readonly kind = "segment2";
  readonly a: Point2;
  readonly b: Point2;

  constructor(a: Point2Like, b: Point2Like) {
    super();
    this.a = toPoint(readXy("Segment", "a", a));
    this.b = toPoint(readXy("Segment", "b", b));
    setBody(this, coreBody([...this.a.toArray(), ...this.b.toArray()]));
  }

  /** Reverses `toJSON`. */
  static fromJSON(json: unknown): Segment {
    return readForm(
      json,
      "Segment2",
      ({ form }) => new Segment(decodeXy("Segment", form.a), decodeXy("Segment", form.b)),
    );
  }

  toJSON(): ShapeJson {
    return { type: "Segment2", version: 1, a: encodeXy(this.a), b: encodeXy(this.b) };
  }

  override toString(): string {
    return `Segment(${formatXy(this.a)}, ${formatXy(this.b)})`;
  }
}

/**
 * All points with `normal · p ≤ offset`, such as the ground. The normal points outward and is normalized; the offset
 * is the signed distance of the boundary from the origin.
 * @category The plane
 */
export class HalfPlane extends Shape {
  readonly kind = "halfPlane";
  readonly normal: UnitVector2;
  readonly offset: number;

  constructor(normal: Vector2Like, offset = 0) {
    super();
    this.normal = toDirection(readUnit("HalfPlane", "normal", normal));
    this.offset = checkCoordinate("HalfPlane", "offset", offset);
    setBody(this, planeBody(this.normal, offset));
  }

  /** Reverses `toJSON`. */
  static fromJSON(json: unknown): HalfPlane {
    return readForm(
      json,
      "HalfPlane",
      ({ form }) => new HalfPlane(decodeXy("HalfPlane", form.normal), form.offset ?? null),
    );
  }

  toJSON(): ShapeJson {
    return { type: "HalfPlane", version: 1, normal: encodeXy(this.normal), offset: this.offset };
  }

  override toString(): string {
    return `HalfPlane(normal ${formatXy(this.normal)}, offset ${this.offset})`;
  }
}
