import { Isometry3, type Isometry3Like, type Point3 } from "@orthant/geometry";
import type { ApproxOptions } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";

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

export class WithoutPoints<Kind extends "intersecting" | "disjoint"> {
  constructor(readonly kind: Kind) {}

  flip(): this {
    return this;
  }

  transform(): this {
    return this;
  }

  equals(other: ClosestPoints): boolean {
    return other?.kind === this.kind;
  }

  approxEquals(other: ClosestPoints, options?: ApproxOptions): boolean {
    readOptions("ClosestPoints.approxEquals", options, ["absolute", "relative"]);
    return this.equals(other);
  }
}

export class WithinMargin {
  readonly kind = "withinMargin";

  constructor(
    readonly point1: Point3,
    readonly point2: Point3,
  ) {}

  flip(): WithinMargin {
    return new WithinMargin(this.point2, this.point1);
  }

  transform(pose1: Isometry3Like, pose2: Isometry3Like = pose1): WithinMargin {
    return new WithinMargin(
      Isometry3.from(pose1).transformPoint(this.point1),
      Isometry3.from(pose2).transformPoint(this.point2),
    );
  }

  equals(other: ClosestPoints): boolean {
    return other?.kind === this.kind && this.point1.equals(other.point1) && this.point2.equals(other.point2);
  }

  approxEquals(other: ClosestPoints, options?: ApproxOptions): boolean {
    readOptions("ClosestPoints.approxEquals", options, ["absolute", "relative"]);
    if (other?.kind !== this.kind) return false;
    return this.point1.approxEquals(other.point1, options) && this.point2.approxEquals(other.point2, options);
  }
}
