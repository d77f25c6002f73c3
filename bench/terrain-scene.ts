// A terrain with bodies on it, for the simulation suites.
import { Isometry3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { Matrix, Random } from "@orthant/linalg-core";
import { castShapes, type Shape } from "@orthant/query";

/** Cells along each side, which makes 131,072 triangles. Each is one unit wide. */
export const CELLS = 256;
export const BODIES = 2000;

export function heightAt(x: number, z: number): number {
  return 4 * Math.sin(0.07 * x) * Math.cos(0.05 * z) + 0.6 * Math.sin(0.4 * x + 1) * Math.sin(0.3 * z);
}

export function terrainHeights(): Matrix {
  return Matrix.fromFunction(CELLS + 1, CELLS + 1, (row, col) => heightAt(col - CELLS / 2, row - CELLS / 2));
}

/** Turned at random, with their origins between two heights over the terrain. */
export function posesOver(low: number, high: number): Isometry3[] {
  const random = new Random(1);
  return Array.from({ length: BODIES }, () => {
    const [x, z] = [random.uniform(-120, 120), random.uniform(-120, 120)];
    const turn = new Vector3(random.normal(), random.normal(), random.normal()).scale(2);
    return new Isometry3({ x, y: heightAt(x, z) + random.uniform(low, high), z }, UnitQuaternion.fromScaledAxis(turn));
  });
}

/** Lowered until they touch, and then up to 0.02 farther or less far, as bodies lie in a running simulation. */
export function posesOn(terrain: Shape, shapeOf: (body: number) => Shape): Isometry3[] {
  const [random, still, down] = [new Random(3), new Vector3(0, 0, 0), new Vector3(0, -1, 0)];
  return posesOver(3, 3).map((pose, i) => {
    const drop = castShapes(Isometry3.identity(), still, terrain, pose, down, shapeOf(i))?.time ?? 0;
    return pose.appendTranslation(down.scale(drop + random.uniform(-0.02, 0.02)));
  });
}

/** Downward and sideways, by a few cells. */
export function fallingVelocities(): Vector3[] {
  const random = new Random(2);
  return Array.from(
    { length: BODIES },
    () => new Vector3(random.normal(0, 2), random.uniform(-4, -1), random.normal(0, 2)),
  );
}
