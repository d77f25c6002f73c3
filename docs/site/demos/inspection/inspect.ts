// Aligns a scan with a part, and measures it.
import { Isometry3, type Mesh } from "@orthant/geometry";
import { alignPoints, deviation, TriMesh } from "@orthant/query";
import { report } from "../shared/worker-side.js";

/** Coordinates count from the center of the part's box, so that single precision is enough to draw them. */
export interface Inspection {
  readonly center: readonly number[];
  readonly extent: readonly number[];
  readonly vertices: Float32Array;
  readonly faces: Uint32Array;
  readonly isSolid: boolean;
  /** The scan, aligned. */
  readonly points: Float32Array;
  /** Of the part, where it is nearest to each point. */
  readonly normals: Float32Array;
  readonly deviations: Float32Array;
  /** The usual distance between neighboring points. */
  readonly spacing: number;
  /** Takes the aligned points back to where they were scanned: a column-major 4×4 matrix. */
  readonly toScanned: readonly number[];
  readonly alignment: { readonly turn: number; readonly converged: boolean; readonly freeMotions: number };
  /** `usual` is the size that 99% of the deviations do not exceed. */
  readonly statistics: { readonly min: number; readonly max: number; readonly rms: number; readonly usual: number };
}

/** At most `most` of the points, spread over the list. */
function thinned(points: Float64Array, most: number): Float64Array {
  const count = points.length / 3;
  if (count <= most) return points;
  return Float64Array.from(
    { length: 3 * most },
    (_, i) => points[3 * Math.floor((Math.floor(i / 3) * count) / most) + (i % 3)],
  );
}

/** A scan may lie nearly in place or anywhere, so both starts are tried on a few points. */
function align(shape: TriMesh, points: Float64Array): ReturnType<typeof alignPoints> {
  const few = thinned(points, 2000);
  report("Finding the scan's pose");
  const [near, far] = [alignPoints(shape, few), alignPoints(shape, few, { initial: "principalAxes" })];
  // A symmetric part fits as well turned over, so the pose as scanned is kept unless it is clearly worse.
  const { transform } = far.rms < 0.8 * near.rms ? far : near;
  return alignPoints(shape, thinned(points, 20_000), {
    initial: transform,
    tolerance: 1e-7,
    onProgress: (done, total) => report("Aligning", done / total),
  });
}

function statisticsOf(deviations: Float64Array): Inspection["statistics"] {
  const sizes = deviations.map(Math.abs).sort();
  return {
    min: deviations.reduce((a, b) => Math.min(a, b)),
    max: deviations.reduce((a, b) => Math.max(a, b)),
    rms: Math.sqrt(sizes.reduce((sum, size) => sum + size * size, 0) / sizes.length),
    usual: sizes[Math.floor(0.99 * sizes.length)],
  };
}

export function inspect(part: Mesh, scan: Float64Array): Inspection {
  report("Indexing the part");
  const shape = new TriMesh(part);
  const { transform, converged, freeMotions } = align(shape, scan);
  const points = transform.transformPoints(scan);
  const deviations = deviation(shape, points, { onProgress: (done, total) => report("Measuring", done / total / 2) });
  const { faces } = shape.projectPoints(points, {
    onProgress: (done, total) => report("Measuring", (1 + done / total) / 2),
  });
  const faceNormals = part.faceNormals();

  const box = part.bounds();
  const center = box.center().toArray();
  const centered = (flat: Float64Array): Float32Array => Float32Array.from(flat, (value, i) => value - center[i % 3]);
  const toCenter = Isometry3.fromTranslation(center[0], center[1], center[2]);
  return {
    center,
    extent: box.extent().toArray(),
    vertices: centered(part.vertices),
    faces: part.faces,
    isSolid: part.isWatertight() && part.volume() > 0,
    points: centered(points),
    normals: Float32Array.from(points, (_, i) => faceNormals[3 * faces[Math.floor(i / 3)] + (i % 3)]),
    deviations: Float32Array.from(deviations),
    spacing: Math.sqrt(part.area() / deviations.length),
    toScanned: Array.from(toCenter.inverseCompose(transform.inverseCompose(toCenter)).toHomogeneous().toColumnMajor()),
    alignment: { turn: transform.rotation.angle(), converged, freeMotions },
    statistics: statisticsOf(deviations),
  };
}
