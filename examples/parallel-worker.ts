// A worker of the parallel step. It opens the shared hierarchy once, then answers slices of shared batches.
import { deviation, TriMesh } from "@orthant/query";
import { workerData } from "piscina";

/** Views of shared memory, so neither a task nor its answer is copied. */
export interface Slice {
  readonly points: Float64Array;
  /** Given for rays, whose origins are the points. */
  readonly directions?: Float64Array;
  readonly out: Float64Array;
}

const part = TriMesh.fromBytes(workerData);

export default function work({ points, directions, out }: Slice): void {
  if (directions) part.castRays(points, directions, { out: { distances: out } });
  else deviation(part, points, { out });
}
