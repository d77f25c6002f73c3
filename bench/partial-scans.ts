// Seeded scans that see a third of a part, with noise and strays, in any pose.
import { Isometry3, type Mesh, Point3, samplePoissonDisk, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { Random } from "@orthant/linalg-core";
import { TriMesh } from "@orthant/query";

/** Fractions of the part's diagonal. */
const NOISE = 1e-3;
const RIGHT_WITHIN = 0.01;
const STRAYS = 0.05;

export interface PartialScan {
  readonly points: Float64Array;
  /** Whether a transform takes the scan back to its place. */
  isRight(transform: Isometry3): boolean;
}

/**
 * Even seeds give what a scanner sees from one direction, or the nearest third of the surface if that is less. Odd ones
 * give the third of the surface that lies farthest in a direction.
 */
export function partialScans(mesh: Mesh, surfacePoints = 24_000): (seed: number) => PartialScan {
  const shape = new TriMesh(mesh);
  const bounds = mesh.bounds();
  const size = bounds.extent().norm();
  const { points } = samplePoissonDisk(mesh, Math.sqrt((0.62 * mesh.area()) / surfacePoints));
  const all = Array.from({ length: points.length / 3 }, (_, i) => Point3.fromArray(points, 3 * i));
  return (seed) => {
    const random = new Random(seed);
    const normal = (scale: number): Vector3 =>
      new Vector3(random.normal(), random.normal(), random.normal()).scale(scale);
    const view = normal(1).normalize();
    const rays = points.map((_, i) => [view.x, view.y, view.z][i % 3]);
    const hidden = seed % 2 === 0 ? shape.intersectsRays(points, rays, { minDistance: 1e-6 * size }) : undefined;
    const seen = all
      .filter((_, i) => !hidden?.[i])
      .sort((a, b) => view.dot(b.sub(a)))
      .slice(0, all.length / 3);
    const stray = (): Point3 =>
      bounds.center().add(
        Vector3.fromArray(
          bounds
            .extent()
            .toArray()
            .map((side) => (side + 0.2 * size) * random.uniform(-0.5, 0.5)),
        ),
      );
    const measured = seen.flatMap((point) =>
      (random.uniform() < STRAYS ? stray() : point.add(normal(NOISE * size))).toArray(),
    );
    const turn = UnitQuaternion.from({
      x: random.normal(),
      y: random.normal(),
      z: random.normal(),
      w: random.normal(),
    });
    const pose = new Isometry3(normal(2 * size), turn);
    return {
      points: pose.transformPoints(measured),
      isRight: (transform) =>
        seen.every(
          (point, i) =>
            i % 50 > 0 || transform.transformPoint(pose.transformPoint(point)).distanceTo(point) < RIGHT_WITHIN * size,
        ),
    };
  };
}
