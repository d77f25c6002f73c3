// Meshes, rays and points for the query suite.
import { Mesh, Point3, Vector3 } from "@orthant/geometry";
import { Random } from "@orthant/linalg-core";
import { TorusKnotGeometry } from "three";

/** Has `2 × along × around` triangles. */
export function torusKnot(along: number, around: number): Mesh {
  const { attributes, index } = new TorusKnotGeometry(1, 0.4, along, around);
  return new Mesh(attributes.position.array, index?.array ?? []);
}

/** Uniform in the mesh's box. */
export function pointsAround(mesh: Mesh, count: number): Float64Array {
  const random = new Random(1);
  const { min, max } = mesh.bounds();
  const [low, high] = [min.toArray(), max.toArray()];
  return Float64Array.from({ length: 3 * count }, (_, i) => random.uniform(low[i % 3], high[i % 3]));
}

/** Like a scan in shuffled order: on random faces, with noise that is a fraction of the mesh's size. */
export function pointsNear(mesh: Mesh, count: number, noise: number): Float64Array {
  const random = new Random(2);
  const spread = noise * mesh.bounds().extent().norm();
  const points = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    const [a, b, c] = mesh.triangle(random.integer(mesh.faceCount));
    const { x, y, z } = a.lerp(b.lerp(c, random.uniform()), Math.sqrt(random.uniform()));
    points.set([random.normal(x, spread), random.normal(y, spread), random.normal(z, spread)], 3 * i);
  }
  return points;
}

/** From all sides, toward random points of the mesh's box. */
export function raysAt(mesh: Mesh, count: number): { origins: Float64Array; directions: Float64Array } {
  const random = new Random(3);
  const bounds = mesh.bounds();
  const targets = pointsAround(mesh, count);
  const origins = new Float64Array(3 * count);
  const directions = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    const side = new Vector3(random.normal(), random.normal(), random.normal()).normalize();
    const origin = bounds.center().addScaled(side, bounds.extent().norm());
    origins.set(origin.toArray(), 3 * i);
    directions.set(
      Point3.fromArray(targets, 3 * i)
        .sub(origin)
        .normalize()
        .toArray(),
      3 * i,
    );
  }
  return { origins, directions };
}
