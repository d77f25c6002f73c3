import { Mesh, type Point3Like, type Vector3 } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkSize, refuse } from "../check.js";
import type { Convex } from "../convex/convex.js";
import { sampleHull } from "../hull/sample.js";
import type { ToMeshOptions } from "../types.js";
import { bodyOf } from "./body-of.js";
import { readSegments } from "./meshing.js";
import { Shape } from "./shape.js";

/**
 * Gives a point of a convex shape that lies farthest along a unit direction, in the shape's own coordinates.
 * @category Shapes
 */
export type SupportFunction = (direction: Vector3) => Point3Like;

/**
 * A bounded convex shape of your own, known by its support function. The function must keep giving the same answers.
 *
 * @example
 * ```ts
 * import { Point3 } from "@orthant/geometry";
 * import { CustomConvex } from "@orthant/query";
 *
 * // An ellipsoid with semi-axes 3, 1 and 1.
 * const ellipsoid = new CustomConvex(({ x, y, z }) => new Point3(9 * x, y, z).scale(1 / Math.hypot(3 * x, y, z)));
 * console.log(ellipsoid.projectPoint(new Point3(5, 0, 0)).distance); // 2
 * ```
 * @category Shapes
 */
export class CustomConvex extends Shape {
  readonly kind = "customConvex";
  readonly support: SupportFunction;
  /** How far the shape is grown all round. This rounds its edges exactly, and faster than `support` could. */
  readonly radius: number;

  constructor(support: SupportFunction, options?: { readonly radius?: number }) {
    super();
    if (typeof support !== "function") refuse("CustomConvex", "a support function", support);
    const { radius = 0 } = readOptions("CustomConvex", options, ["radius"]);
    this.support = support;
    this.radius = checkSize("CustomConvex", "radius", radius);
    // Measuring the shape now shows a faulty function where it was given.
    const convex = bodyOf("CustomConvex", "this", this).convex as Convex;
    // Set here, so that only programs with such a shape carry the code for hulls.
    convex.hullAt = (segments) => sampleHull(convex, segments);
  }

  /** The hull of the support points in directions all round, so a corner that few directions lead to may be cut off. */
  override toMesh(options?: ToMeshOptions): Mesh {
    const { convex, center } = bodyOf("toMesh", "this", this);
    const { vertices, faces } = sampleHull(convex as Convex, readSegments(options));
    return new Mesh(
      vertices.map((value, i) => value + center[i % 3]),
      faces,
      { copy: false },
    );
  }

  /** Throws `InvalidValueError`: a function has no JSON form. */
  toJSON(): never {
    throw new InvalidValueError("CustomConvex.toJSON", "a support function has no JSON form");
  }

  override toString(): string {
    return `CustomConvex(radius ${this.radius})`;
  }
}
