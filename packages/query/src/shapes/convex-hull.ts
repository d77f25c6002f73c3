import { Mesh, type Point3Like, type PointList3 } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { decodeNumbers, encodeNumbers, refuseOptions } from "@orthant/linalg-core/support";
import { checkFlat, readXyz } from "../check.js";
import { convexHull } from "../hull/hull.js";
import type { ToMeshOptions } from "../types.js";
import { readForm, type ShapeJson } from "./json.js";
import { readSegments } from "./meshing.js";
import { Shape } from "./shape.js";

function flatPoints(points: PointList3): Float64Array {
  if (!Array.isArray(points) || typeof points[0] !== "object") {
    return checkFlat("ConvexHull", "points", points as ArrayLike<number>);
  }
  const flat = new Float64Array(3 * points.length);
  for (let i = 0; i < points.length; i++) readXyz("ConvexHull", `points[${i}]`, points[i] as Point3Like, flat, 3 * i);
  return flat;
}

/**
 * The smallest convex solid around one or more points. They may repeat, and may lie in a plane or on a line.
 *
 * @example
 * ```ts
 * import { ConvexHull } from "@orthant/query";
 *
 * const hull = new ConvexHull([0, 0, 0, 3, 0, 0, 0, 3, 0, 0, 0, 3, 1, 1, 1, 0, 0, 0]);
 * console.log(hull.vertices.length / 3, hull.toMesh().volume()); // 4 4.5
 * ```
 * @category Shapes
 */
export class ConvexHull extends Shape {
  readonly kind = "convexHull";
  /** x, y, z of the points that are corners, in their given order. Do not change it. */
  readonly vertices: Float64Array;
  /** Triangles, counter-clockwise from outside. A flat hull has both its sides, and a line has none. */
  readonly faces: Uint32Array;

  /** @param points Flat coordinates, or points. */
  constructor(points: PointList3) {
    super();
    refuseOptions("ConvexHull", arguments[1]);
    const flat = flatPoints(points);
    if (flat.length === 0) throw new InvalidValueError("ConvexHull", "expected a point, got none");
    const { vertices, faces } = convexHull(flat);
    this.vertices = vertices;
    this.faces = faces;
  }

  /** Reverses `toJSON`. */
  static fromJSON(json: unknown): ConvexHull {
    return readForm(
      json,
      "ConvexHull",
      ({ form }) => new ConvexHull(decodeNumbers("ConvexHull.fromJSON", form.vertices)),
    );
  }

  /** A copy of the surface. */
  override toMesh(options?: ToMeshOptions): Mesh {
    readSegments(options);
    return new Mesh(this.vertices, this.faces);
  }

  toJSON(): ShapeJson {
    return { type: "ConvexHull", version: 1, vertices: encodeNumbers(this.vertices) };
  }

  override toString(): string {
    return `ConvexHull(vertices: ${this.vertices.length / 3}, faces: ${this.faces.length / 3})`;
  }
}
