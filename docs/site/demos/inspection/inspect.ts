// Aligns a scan with a part, measures it, and makes what the page draws.
import { Isometry3, type Mesh } from "@orthant/geometry";
import { alignPoints, deviation, type TriMesh } from "@orthant/query";
import { defaultTolerance, type MeasuredScan } from "../../../../examples/verdict.js";
import { report } from "../shared/worker-side.js";

export interface Part {
  readonly name: string;
  readonly mesh: Mesh;
  readonly shape: TriMesh;
  readonly isSolid: boolean;
}

export interface Scan {
  readonly name: string;
  readonly points: Float64Array;
}

/** Coordinates count from the center of the part's box, so that single precision is enough to draw them. */
export interface Inspection extends Pick<MeasuredScan, "partName" | "scanName" | "scale"> {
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
  /** The distance between neighboring points, if they covered the whole part. */
  readonly spacing: number;
  /** Takes the aligned points back to where they were scanned: a column-major 4×4 matrix. */
  readonly toScanned: readonly number[];
  /** The angle by which the alignment turned the scan. */
  readonly turn: number;
  readonly defaultTolerance: number;
}

function progressOf(task: string): (done: number, total: number) => void {
  report(task);
  return (done, total) => report(task, done / total);
}

export function measure(part: Part, scan: Scan, scale: number): MeasuredScan {
  const scaled = scan.points.map((value) => value * scale);
  const fit = alignPoints(part.shape, scaled, { initial: "search", onProgress: progressOf("Aligning") });
  const points = fit.transform.transformPoints(scaled);
  const values = deviation(part.shape, points, { onProgress: progressOf("Measuring") });
  return { partName: part.name, scanName: scan.name, scale, fit, points, values };
}

export function toInspection({ mesh, shape, isSolid }: Part, measured: MeasuredScan): Inspection {
  const { fit, points, values, ...names } = measured;
  const { faces } = shape.projectPoints(points, { onProgress: progressOf("Shading") });
  const faceNormals = mesh.faceNormals();
  const box = mesh.bounds();
  const center = box.center().toArray();
  const centered = (flat: Float64Array): Float32Array =>
    new Float32Array(flat.length).map((_, i) => flat[i] - center[i % 3]);
  const toCenter = Isometry3.fromTranslation(center[0], center[1], center[2]);
  const toScanned = toCenter.inverseCompose(fit.transform.inverseCompose(toCenter));
  return {
    ...names,
    center,
    extent: box.extent().toArray(),
    vertices: centered(mesh.vertices),
    faces: mesh.faces,
    isSolid,
    points: centered(points),
    normals: new Float32Array(points.length).map((_, i) => faceNormals[3 * faces[Math.floor(i / 3)] + (i % 3)]),
    deviations: new Float32Array(values),
    spacing: Math.sqrt(mesh.area() / values.length),
    toScanned: Array.from(toScanned.toHomogeneous().toColumnMajor()),
    turn: fit.transform.rotation.angle(),
    defaultTolerance: defaultTolerance(shape),
  };
}
