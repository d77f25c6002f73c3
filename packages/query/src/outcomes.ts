// What the outcomes of `closestPoints` have in common in space and in the plane.
import type { ApproxOptions } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";

interface Outcome<Point> {
  readonly kind: string;
  readonly point1?: Point;
  readonly point2?: Point;
}

interface Comparable<Point> {
  equals(other: Point): boolean;
  approxEquals(other: Point, options?: ApproxOptions): boolean;
}

function checkApprox(options: ApproxOptions | undefined): void {
  readOptions("ClosestPoints.approxEquals", options, ["absolute", "relative"]);
}

export class WithoutPoints<Kind extends "intersecting" | "disjoint"> {
  constructor(readonly kind: Kind) {}

  flip(): this {
    return this;
  }

  transform(): this {
    return this;
  }

  equals(other: Outcome<unknown>): boolean {
    return other?.kind === this.kind;
  }

  approxEquals(other: Outcome<unknown>, options?: ApproxOptions): boolean {
    checkApprox(options);
    return this.equals(other);
  }
}

export class PointPair<Point extends Comparable<Point>> {
  readonly kind = "withinMargin";

  constructor(
    readonly point1: Point,
    readonly point2: Point,
  ) {}

  equals(other: Outcome<Point>): boolean {
    return (
      other?.kind === this.kind &&
      this.point1.equals(other.point1 as Point) &&
      this.point2.equals(other.point2 as Point)
    );
  }

  approxEquals(other: Outcome<Point>, options?: ApproxOptions): boolean {
    checkApprox(options);
    if (other?.kind !== this.kind) return false;
    return (
      this.point1.approxEquals(other.point1 as Point, options) &&
      this.point2.approxEquals(other.point2 as Point, options)
    );
  }
}
