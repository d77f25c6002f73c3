// Rough alignments that need no guess: those that lay the points' principal axes along the surface's.
import { Isometry3, SvdBasis3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import type { Surface } from "../mesh/surface.js";

/** Larger meshes lend an even sample of their faces. */
const MOST_FACES = 100_000;

/** The midpoints of a triangle's edges, each with a third of its area, have exactly its second moments. */
export function surfaceBasis({ vertices, faces }: Surface): SvdBasis3 {
  const stride = Math.ceil(faces.length / 3 / MOST_FACES) | 1;
  const midpoints: number[] = [];
  const weights: number[] = [];
  for (let at = 0; at < faces.length; at += 3 * stride) {
    const [a, b, c] = [0, 1, 2].map((corner) => Vector3.fromArray(vertices, 3 * faces[at + corner]));
    const area = b.sub(a).cross(c.sub(a)).norm();
    midpoints.push(...a.lerp(b, 0.5).toArray(), ...b.lerp(c, 0.5).toArray(), ...c.lerp(a, 0.5).toArray());
    weights.push(area, area, area);
  }
  return SvdBasis3.fromPoints(midpoints, weights.some((weight) => weight > 0) ? { weights } : {});
}

/** The 24 rotations of a cube: six ways to point one axis, and four turns about it. */
function cubeRotations(): UnitQuaternion[] {
  const quarter = Math.PI / 2;
  const headings = [0, 1, 2, 3].map((turns) => UnitQuaternion.fromEuler(0, 0, turns * quarter));
  headings.push(UnitQuaternion.fromEuler(0, quarter, 0), UnitQuaternion.fromEuler(0, -quarter, 0));
  return headings.flatMap((heading) =>
    [0, 1, 2, 3].map((turns) => heading.compose(UnitQuaternion.fromEuler(turns * quarter, 0, 0))),
  );
}

/**
 * Axes have no sense, and similar spreads no reliable order, so every way to match them is a candidate. Both frames are
 * motions from the world. In the plane, candidates that would turn it over or on edge are left out.
 */
export function principalStarts(targetFrame: Isometry3, scanFrame: Isometry3, dimension: number): Isometry3[] {
  const toTarget = targetFrame.inverse();
  return cubeRotations()
    .map((rotation) => toTarget.compose(Isometry3.fromRotation(rotation)).compose(scanFrame))
    .filter((pose) => dimension === 3 || pose.transformVector(Vector3.unitZ()).z > 1 - 1e-12);
}
