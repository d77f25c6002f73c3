// Shapes with flat sides and straight edges.
import { Mesh, type Point3, type Point3Like, type UnitVector3, Vector3, type Vector3Like } from "@orthant/geometry";
import { checkCoordinate, checkSize, checkXyz, readDirection } from "../check.js";
import { directionAt, pointAt } from "../results.js";
import type { ToMeshOptions } from "../types.js";
import { encodeXyz, formatXyz, readForm, type ShapeJson } from "./json.js";
import { readSegments } from "./meshing.js";
import { Shape } from "./shape.js";

/** Corner i of a cuboid is on the positive side of x, y and z where i has the bits 1, 2 and 4. */
const CUBOID_FACES = [
  0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6, 0, 1, 5, 0, 5, 4, 2, 6, 7, 2, 7, 3, 0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5,
];

/**
 * A solid box, centered on the origin and aligned with the axes.
 * @category Shapes
 */
export class Cuboid extends Shape {
  readonly kind = "cuboid";
  /** Half the length of the sides. */
  readonly halfExtents: Vector3;

  constructor(halfExtents: Vector3Like) {
    super();
    const [x, y, z] = checkXyz("Cuboid", "halfExtents", halfExtents).map((size, k) =>
      checkSize("Cuboid", `halfExtents.${"xyz"[k]}`, size),
    );
    this.halfExtents = new Vector3(x, y, z);
  }

  /** Reverses `toJSON`. */
  static fromJSON(json: unknown): Cuboid {
    return readForm(json, "Cuboid", ({ xyz }) => new Cuboid(xyz("halfExtents")));
  }

  override toMesh(options?: ToMeshOptions): Mesh {
    readSegments(options);
    const half = this.halfExtents.toArray();
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((i) => half.map((size, k) => ((i >> k) & 1 ? size : -size)));
    return new Mesh(corners, CUBOID_FACES);
  }

  toJSON(): ShapeJson {
    return { type: "Cuboid", version: 1, halfExtents: encodeXyz(this.halfExtents) };
  }

  override toString(): string {
    return `Cuboid(halfExtents ${formatXyz(this.halfExtents)})`;
  }
}

/**
 * The straight line between two points, which may coincide.
 * @category Shapes
 */
export class Segment extends Shape {
  readonly kind = "segment";
  readonly a: Point3;
  readonly b: Point3;

  constructor(a: Point3Like, b: Point3Like) {
    super();
    this.a = pointAt(checkXyz("Segment", "a", a), 0);
    this.b = pointAt(checkXyz("Segment", "b", b), 0);
  }

  /** Reverses `toJSON`. */
  static fromJSON(json: unknown): Segment {
    return readForm(json, "Segment", ({ xyz }) => new Segment(xyz("a"), xyz("b")));
  }

  override toMesh(options?: ToMeshOptions): Mesh {
    readSegments(options);
    return new Mesh([...this.a.toArray(), ...this.b.toArray()], []);
  }

  toJSON(): ShapeJson {
    return { type: "Segment", version: 1, a: encodeXyz(this.a), b: encodeXyz(this.b) };
  }

  override toString(): string {
    return `Segment(${formatXyz(this.a)}, ${formatXyz(this.b)})`;
  }
}

/**
 * A triangle without thickness. Its corners may be in line, or coincide.
 * @category Shapes
 */
export class Triangle extends Shape {
  readonly kind = "triangle";
  readonly a: Point3;
  readonly b: Point3;
  readonly c: Point3;

  constructor(a: Point3Like, b: Point3Like, c: Point3Like) {
    super();
    this.a = pointAt(checkXyz("Triangle", "a", a), 0);
    this.b = pointAt(checkXyz("Triangle", "b", b), 0);
    this.c = pointAt(checkXyz("Triangle", "c", c), 0);
  }

  /** Reverses `toJSON`. */
  static fromJSON(json: unknown): Triangle {
    return readForm(json, "Triangle", ({ xyz }) => new Triangle(xyz("a"), xyz("b"), xyz("c")));
  }

  override toMesh(options?: ToMeshOptions): Mesh {
    readSegments(options);
    return new Mesh([...this.a.toArray(), ...this.b.toArray(), ...this.c.toArray()], [0, 1, 2]);
  }

  toJSON(): ShapeJson {
    return { type: "Triangle", version: 1, a: encodeXyz(this.a), b: encodeXyz(this.b), c: encodeXyz(this.c) };
  }

  override toString(): string {
    return `Triangle(${formatXyz(this.a)}, ${formatXyz(this.b)}, ${formatXyz(this.c)})`;
  }
}

/**
 * All points with `normal · p ≤ offset`, such as the ground. The normal points outward and is normalized; the offset
 * is the signed distance of the boundary from the origin.
 * @category Shapes
 */
export class HalfSpace extends Shape {
  readonly kind = "halfSpace";
  readonly normal: UnitVector3;
  readonly offset: number;

  constructor(normal: Vector3Like, offset = 0) {
    super();
    const unit = new Float64Array(3);
    readDirection("HalfSpace", "normal", normal, unit, 0);
    this.normal = directionAt(unit, 0);
    this.offset = checkCoordinate("HalfSpace", "offset", offset);
  }

  /** Reverses `toJSON`. */
  static fromJSON(json: unknown): HalfSpace {
    return readForm(json, "HalfSpace", ({ form, xyz }) => new HalfSpace(xyz("normal"), form.offset ?? null));
  }

  toJSON(): ShapeJson {
    return { type: "HalfSpace", version: 1, normal: encodeXyz(this.normal), offset: this.offset };
  }

  override toString(): string {
    return `HalfSpace(normal ${formatXyz(this.normal)}, offset ${this.offset})`;
  }
}
