// Shapes with curved surfaces.
import { Isometry3, type Mesh, Point3, type Point3Like, UnitQuaternion } from "@orthant/geometry";
import { checkSize, checkXyz } from "../check.js";
import { pointAt } from "../results.js";
import type { ToMeshOptions } from "../types.js";
import { encodeXyz, formatXyz, readForm, type ShapeJson } from "./json.js";
import { capsuleProfile, readSegments, revolve } from "./meshing.js";
import { Shape } from "./shape.js";

/**
 * A solid sphere around the origin. With radius 0 it is a point.
 * @category Shapes
 */
export class Ball extends Shape {
  readonly kind = "ball";
  readonly radius: number;

  constructor(radius: number) {
    super();
    this.radius = checkSize("Ball", "radius", radius);
  }

  /** Reverses `toJSON`. */
  static fromJSON(json: unknown): Ball {
    return readForm(json, "Ball", ({ form }) => new Ball(form.radius));
  }

  override toMesh(options?: ToMeshOptions): Mesh {
    const segments = readSegments(options);
    return revolve(capsuleProfile(0, this.radius, segments), segments);
  }

  toJSON(): ShapeJson {
    return { type: "Ball", version: 1, radius: this.radius };
  }

  override toString(): string {
    return `Ball(radius ${this.radius})`;
  }
}

/**
 * All points within a radius of a segment. The constructor puts the segment on the y axis, from `−halfHeight` to
 * `halfHeight`; the caps reach beyond it.
 * @category Shapes
 */
export class Capsule extends Shape {
  readonly kind = "capsule";
  /** The centers of the caps. */
  readonly a: Point3;
  readonly b: Point3;
  readonly radius: number;

  constructor(halfHeight: number, radius: number) {
    super();
    this.a = new Point3(0, 0 - checkSize("Capsule", "halfHeight", halfHeight), 0);
    this.b = new Point3(0, halfHeight, 0);
    this.radius = checkSize("Capsule", "radius", radius);
  }

  /** The capsule around any segment. */
  static fromEndpoints(a: Point3Like, b: Point3Like, radius: number): Capsule {
    return Object.assign(new Capsule(0, radius), {
      a: pointAt(checkXyz("Capsule", "a", a), 0),
      b: pointAt(checkXyz("Capsule", "b", b), 0),
    });
  }

  /** Reverses `toJSON`. */
  static fromJSON(json: unknown): Capsule {
    return readForm(json, "Capsule", ({ form, xyz }) => Capsule.fromEndpoints(xyz("a"), xyz("b"), form.radius));
  }

  override toMesh(options?: ToMeshOptions): Mesh {
    const segments = readSegments(options);
    const axis = this.b.sub(this.a);
    const upright = revolve(capsuleProfile(axis.norm() / 2, this.radius, segments), segments);
    const rotation = axis.norm() > 0 ? UnitQuaternion.between({ x: 0, y: 1, z: 0 }, axis) : UnitQuaternion.identity();
    return upright.transform(new Isometry3(this.a.lerp(this.b, 0.5), rotation));
  }

  toJSON(): ShapeJson {
    return { type: "Capsule", version: 1, a: encodeXyz(this.a), b: encodeXyz(this.b), radius: this.radius };
  }

  override toString(): string {
    return `Capsule(${formatXyz(this.a)}, ${formatXyz(this.b)}, radius ${this.radius})`;
  }
}

/**
 * A solid cylinder along the y axis, centered on the origin.
 * @category Shapes
 */
export class Cylinder extends Shape {
  readonly kind = "cylinder";
  readonly halfHeight: number;
  readonly radius: number;

  constructor(halfHeight: number, radius: number) {
    super();
    this.halfHeight = checkSize("Cylinder", "halfHeight", halfHeight);
    this.radius = checkSize("Cylinder", "radius", radius);
  }

  /** Reverses `toJSON`. */
  static fromJSON(json: unknown): Cylinder {
    return readForm(json, "Cylinder", ({ form }) => new Cylinder(form.halfHeight, form.radius));
  }

  override toMesh(options?: ToMeshOptions): Mesh {
    const { halfHeight: y, radius } = this;
    return revolve(
      [
        [0, -y],
        [radius, -y],
        [radius, y],
        [0, y],
      ],
      readSegments(options),
    );
  }

  toJSON(): ShapeJson {
    return { type: "Cylinder", version: 1, halfHeight: this.halfHeight, radius: this.radius };
  }

  override toString(): string {
    return `Cylinder(halfHeight ${this.halfHeight}, radius ${this.radius})`;
  }
}

/**
 * A solid cone with its base at `y = −halfHeight` and its apex at `y = halfHeight`.
 * @category Shapes
 */
export class Cone extends Shape {
  readonly kind = "cone";
  readonly halfHeight: number;
  readonly radius: number;

  constructor(halfHeight: number, radius: number) {
    super();
    this.halfHeight = checkSize("Cone", "halfHeight", halfHeight);
    this.radius = checkSize("Cone", "radius", radius);
  }

  /** Reverses `toJSON`. */
  static fromJSON(json: unknown): Cone {
    return readForm(json, "Cone", ({ form }) => new Cone(form.halfHeight, form.radius));
  }

  override toMesh(options?: ToMeshOptions): Mesh {
    const { halfHeight: y, radius } = this;
    return revolve(
      [
        [0, -y],
        [radius, -y],
        [0, y],
      ],
      readSegments(options),
    );
  }

  toJSON(): ShapeJson {
    return { type: "Cone", version: 1, halfHeight: this.halfHeight, radius: this.radius };
  }

  override toString(): string {
    return `Cone(halfHeight ${this.halfHeight}, radius ${this.radius})`;
  }
}
