// Builds a hierarchy once, and shares it with a Piscina pool that measures deviations and casts rays.
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename } from "node:path";
import { readMesh } from "@orthant/geometry/io";
import { Random } from "@orthant/linalg-core";
import { deviation, TriMesh } from "@orthant/query";
import { Piscina } from "piscina";
import type { Slice } from "./parallel-worker.js";
import { samplePart } from "./sample-part.js";

const COUNT = 40_000;
/** Small enough to keep every worker busy to the end, large enough that messages cost nothing. */
const SLICE = 2000;

const line = (label: string, text: string): void => console.log(`${label.padEnd(18)} ${text}`);
const sharedNumbers = (length: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * length));

async function inPool(pool: Piscina<Slice>, points: Float64Array, directions?: Float64Array): Promise<Float64Array> {
  const out = sharedNumbers(points.length / 3);
  const tasks: Promise<unknown>[] = [];
  for (let from = 0; from < out.length; from += SLICE) {
    const [start, end] = [3 * from, 3 * (from + SLICE)];
    tasks.push(
      pool.run({
        points: points.subarray(start, end),
        directions: directions?.subarray(start, end),
        out: out.subarray(from, from + SLICE),
      }),
    );
  }
  await Promise.all(tasks);
  return out;
}

/** Times the second call, since the first starts the workers and compiles their code. */
async function timed(work: () => Float64Array | Promise<Float64Array>): Promise<[Float64Array, string]> {
  await work();
  const start = performance.now();
  return [await work(), `${(performance.now() - start).toFixed(0)} ms`];
}

async function compare(label: string, alone: () => Float64Array, pooled: () => Promise<Float64Array>): Promise<void> {
  const [expected, aloneTime] = await timed(alone);
  const [actual, pooledTime] = await timed(pooled);
  const verdict = actual.every((value, i) => value === expected[i]) ? "identical" : "DIFFERENT";
  line(label, `${aloneTime} on one thread, ${pooledTime} in the pool; ${verdict} results`);
}

export async function run([meshFile]: string[]): Promise<void> {
  const part = new TriMesh(meshFile ? readMesh(readFileSync(meshFile)) : samplePart());
  const { min, max } = part.bounds();
  const [low, high] = [min.toArray(), max.toArray()];
  const random = new Random(1);
  const [points, directions] = [sharedNumbers(3 * COUNT), sharedNumbers(3 * COUNT)];
  for (let i = 0; i < points.length; i++) {
    points[i] = random.uniform(low[i % 3], high[i % 3]);
    directions[i] = random.normal();
  }

  const bytes = part.toBytes({ shared: true });
  const threads = Math.min(availableParallelism(), 8);
  const filename = new URL("./parallel-worker.ts", import.meta.url).href;
  const pool = new Piscina<Slice>({ filename, workerData: bytes, minThreads: threads, maxThreads: threads });
  line("mesh", `${meshFile ? basename(meshFile) : "a sample cam"}, ${part.mesh.faceCount} faces`);
  line("shared", `${(bytes.length / 1e6).toFixed(2)} MB of mesh and hierarchy, among ${threads} workers`);
  try {
    await compare(
      `${COUNT} deviations`,
      () => deviation(part, points),
      () => inPool(pool, points),
    );
    await compare(
      `${COUNT} rays`,
      () => part.castRays(points, directions).distances,
      () => inPool(pool, points, directions),
    );
  } finally {
    await pool.destroy();
  }
}
