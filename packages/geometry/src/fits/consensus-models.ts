// What a consensus search needs of each shape: how few points suggest one, a fit, and the distance from it.
import type { UnitVector2, UnitVector3, Vector3Like } from "@orthant/linalg-core";
import type { Point2 } from "../points/point2.js";
import type { Point3, Point3Like } from "../points/point3.js";
import { QUICK, THOROUGH } from "./axis-search.js";
import { type ConeFit, type CylinderFit, fitAxial } from "./cylinder.js";
import { fitLine2, fitLine3, type LineFit } from "./line.js";
import { fitPlane, type PlaneFit } from "./plane.js";
import { type Circle3Fit, type CircleFit, fitCircle, fitCircle3, fitSphere, type SphereFit } from "./round.js";
import { toCone3, toCylinder3 } from "./shapes.js";

/**
 * The shapes that {@link fitConsensus} finds, each with the result of its plain fit.
 * @category Fits
 */
export interface ConsensusShapes {
  readonly line2: LineFit<Point2, UnitVector2>;
  readonly line3: LineFit<Point3, UnitVector3>;
  readonly plane: PlaneFit;
  readonly circle: CircleFit;
  readonly circle3: Circle3Fit;
  readonly sphere: SphereFit;
  readonly cylinder: CylinderFit;
  readonly cone: ConeFit;
}

type Distance = (x: number, y: number, z: number) => number;

export interface Model<Fit> {
  readonly dimension: number;
  readonly sampleSize: number;
  fit(points: Float64Array, isFinal: boolean): Fit;
  distanceTo(fit: Fit): Distance;
  radiusOf?(fit: Fit): number;
}

/** A distance that depends only on how far a point is from an axis and along it. */
function aboutAxis(origin: Point3Like, axis: Vector3Like, of: (across: number, along: number) => number): Distance {
  return (worldX, worldY, worldZ) => {
    const [x, y, z] = [worldX - origin.x, worldY - origin.y, worldZ - origin.z];
    const along = x * axis.x + y * axis.y + z * axis.z;
    return of(Math.sqrt((x - along * axis.x) ** 2 + (y - along * axis.y) ** 2 + (z - along * axis.z) ** 2), along);
  };
}

const lifted = ({ x, y }: { x: number; y: number }): Point3Like => ({ x, y, z: 0 });

/** Cylinders and cones take two points more than they must, as the fewest fit several of them exactly. */
export function consensusModels(operation: string): {
  [Shape in keyof ConsensusShapes]: Model<ConsensusShapes[Shape]>;
} {
  const up = { x: 0, y: 0, z: 1 };
  const options = { maxIterations: 100 };
  return {
    line2: {
      dimension: 2,
      sampleSize: 2,
      fit: (points) => fitLine2(points),
      distanceTo: ({ line }) => aboutAxis(lifted(line.origin), lifted(line.direction), (across) => across),
    },
    line3: {
      dimension: 3,
      sampleSize: 2,
      fit: (points) => fitLine3(points),
      distanceTo: ({ line }) => aboutAxis(line.origin, line.direction, (across) => across),
    },
    plane: {
      dimension: 3,
      sampleSize: 3,
      fit: (points) => fitPlane(points),
      distanceTo:
        ({ plane: { normal, offset } }) =>
        (x, y, z) =>
          normal.x * x + normal.y * y + normal.z * z - offset,
    },
    circle: {
      dimension: 2,
      sampleSize: 3,
      fit: (points) => fitCircle(points, options),
      distanceTo: ({ circle }) => aboutAxis(lifted(circle.center), up, (across) => across - circle.radius),
      radiusOf: ({ circle }) => circle.radius,
    },
    circle3: {
      dimension: 3,
      sampleSize: 3,
      fit: (points) => fitCircle3(points, options),
      distanceTo: ({ circle: { center, normal, radius } }) =>
        aboutAxis(center, normal, (across, along) => Math.hypot(across - radius, along)),
      radiusOf: ({ circle }) => circle.radius,
    },
    sphere: {
      dimension: 3,
      sampleSize: 4,
      fit: (points) => fitSphere(points, options),
      distanceTo: ({ sphere }) =>
        aboutAxis(sphere.center, up, (across, along) => Math.hypot(across, along) - sphere.radius),
      radiusOf: ({ sphere }) => sphere.radius,
    },
    cylinder: {
      dimension: 3,
      sampleSize: 7,
      fit(points, isFinal) {
        const { cloud, shape, rms } = fitAxial(operation, "cylinder", points, undefined, isFinal ? THOROUGH : QUICK);
        return { cylinder: toCylinder3(cloud, shape), rms };
      },
      distanceTo: ({ cylinder }) => aboutAxis(cylinder.point, cylinder.direction, (across) => across - cylinder.radius),
      radiusOf: ({ cylinder }) => cylinder.radius,
    },
    cone: {
      dimension: 3,
      sampleSize: 8,
      fit(points, isFinal) {
        const { cloud, shape, rms } = fitAxial(operation, "cone", points, undefined, isFinal ? THOROUGH : QUICK);
        return { cone: toCone3(cloud, shape), rms };
      },
      distanceTo({ cone }) {
        const [cos, sin] = [Math.cos(cone.halfAngle), Math.sin(cone.halfAngle)];
        return aboutAxis(cone.apex, cone.direction, (across, along) =>
          along * cos + across * sin < 0 ? Math.hypot(across, along) : across * cos - along * sin,
        );
      },
    },
  };
}
