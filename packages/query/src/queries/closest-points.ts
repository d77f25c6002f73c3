import { Isometry3, type Isometry3Like, type Point3 } from "@orthant/geometry";
import type { ApproxOptions } from "@orthant/linalg-core";
import { PointPair } from "../outcomes.js";

/**
 * What each outcome of {@link closestPoints} can do.
 * @category Pair queries
 */
export interface ClosestPointsMethods {
  /** The result for the shapes in the other order. */
  flip(): ClosestPoints;
  /** The result with `point1` moved by `pose1`, and `point2` by `pose2`, which defaults to `pose1`. */
  transform(pose1: Isometry3Like, pose2?: Isometry3Like): ClosestPoints;
  /** Whether the other has the same outcome, with exactly the same points. */
  equals(other: ClosestPoints): boolean;
  /** Whether the other has the same outcome, with points that are close. */
  approxEquals(other: ClosestPoints, options?: ApproxOptions): boolean;
}

/**
 * The outcome of {@link closestPoints}: the shapes overlap or touch; they are within the margin, and these points of
 * theirs are closest; or they are farther apart.
 * @category Pair queries
 */
export type ClosestPoints = ClosestPointsMethods &
  (
    | { readonly kind: "intersecting" }
    | { readonly kind: "withinMargin"; readonly point1: Point3; readonly point2: Point3 }
    | { readonly kind: "disjoint" }
  );

export class WithinMargin extends PointPair<Point3> {
  flip(): WithinMargin {
    return new WithinMargin(this.point2, this.point1);
  }

  transform(pose1: Isometry3Like, pose2: Isometry3Like = pose1): WithinMargin {
    return new WithinMargin(
      Isometry3.from(pose1).transformPoint(this.point1),
      Isometry3.from(pose2).transformPoint(this.point2),
    );
  }
}
