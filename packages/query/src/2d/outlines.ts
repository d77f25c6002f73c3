// The shapes of the plane that a list of points describes.
import type { PointList2 } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { decodeNumbers, encodeNumbers, readOptions, refuseOptions } from "@orthant/linalg-core/support";
import { checkItemCount } from "../bvh/build.js";
import { checkFlag } from "../check.js";
import { readForm } from "../shapes/json.js";
import { chainBody } from "./body.js";
import { readPoints } from "./frame.js";
import { polygonBody } from "./polygon-body.js";
import { Shape, setBody } from "./shape.js";
import type { ShapeJson } from "./types.js";

function readOutline(operation: string, given: PointList2, fewest: number): Float64Array {
  const points = readPoints(operation, given);
  const count = points.length / 2;
  if (count < fewest) throw new InvalidValueError(operation, `expected at least ${fewest} points, got ${count}`);
  checkItemCount(operation, "points", count);
  return points;
}

/**
 * A solid polygon, convex or concave. Its outline may run either way round, and may repeat a point or end with its
 * first, but must not cross or touch itself.
 *
 * @example
 * ```ts
 * import { Polygon } from "@orthant/query/2d";
 *
 * const corner = new Polygon([0, 0, 3, 0, 3, 1, 1, 1, 1, 3, 0, 3]);
 * console.log(corner.isConvex, corner.massProperties().mass, corner.containsPoint({ x: 2, y: 2 })); // false 5 false
 * ```
 * @category The plane
 */
export class Polygon extends Shape {
  readonly kind = "polygon";
  /** x, y of the points, as they were given. Do not change it. */
  readonly points: Float64Array;
  readonly isConvex: boolean;

  /** @param points Flat coordinates, or points. */
  constructor(points: PointList2) {
    super();
    refuseOptions("Polygon", arguments[1]);
    this.points = readOutline("Polygon", points, 3);
    const body = polygonBody(this.points);
    this.isConvex = body.core !== undefined;
    setBody(this, body);
  }

  /** Reverses `toJSON`. */
  static fromJSON(json: unknown): Polygon {
    return readForm(json, "Polygon", ({ form }) => new Polygon(decodeNumbers("Polygon.fromJSON", form.points)));
  }

  toJSON(): ShapeJson {
    return { type: "Polygon", version: 1, points: encodeNumbers(this.points) };
  }

  override toString(): string {
    return `Polygon(${this.points.length / 2} points)`;
  }
}

/**
 * A chain of segments with two sides and no inside, such as the ground of a level. It may cross itself. The corners
 * between its edges give no false normals or impacts.
 * @category The plane
 */
export class Polyline extends Shape {
  readonly kind = "polyline";
  /** x, y of the points, as they were given. Do not change it. */
  readonly points: Float64Array;
  /** Whether an edge leads from the last point back to the first. */
  readonly isClosed: boolean;

  /** @param points Flat coordinates, or points. */
  constructor(points: PointList2, options?: { readonly closed?: boolean }) {
    super();
    const { closed } = readOptions("Polyline", options, ["closed"]);
    this.points = readOutline("Polyline", points, 2);
    this.isClosed = checkFlag("Polyline", "closed", closed, false);
    const [x, y] = this.points.subarray(-2);
    // Ends that meet make a corner like any other.
    const meets = x === this.points[0] && y === this.points[1];
    setBody(this, chainBody(this.points, this.isClosed || meets, 0));
  }

  /** Reverses `toJSON`. */
  static fromJSON(json: unknown): Polyline {
    return readForm(
      json,
      "Polyline",
      ({ form }) => new Polyline(decodeNumbers("Polyline.fromJSON", form.points), { closed: form.isClosed ?? null }),
    );
  }

  toJSON(): ShapeJson {
    return { type: "Polyline", version: 1, points: encodeNumbers(this.points), isClosed: this.isClosed };
  }

  override toString(): string {
    return `Polyline(${this.points.length / 2} points${this.isClosed ? ", closed" : ""})`;
  }
}
