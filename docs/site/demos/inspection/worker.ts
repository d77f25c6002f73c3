import { type Mesh, Plane3, section, Vector3 } from "@orthant/geometry";
import { readMesh, readPoints } from "@orthant/geometry/io";
import type { GivenFile } from "../shared/files.js";
import { answerCalls, readingFile, report } from "../shared/worker-side.js";
import { type Inspection, inspect } from "./inspect.js";
import { samplePart } from "./sample-part.js";
import { simulateScan } from "./sample-scan.js";

export interface Roles {
  readonly part?: GivenFile;
  readonly scan?: GivenFile;
}

export interface Job extends Inspection {
  readonly partName: string;
  readonly scanName: string;
}

export interface Section {
  /** x, y, z of both ends of each segment. */
  readonly segments: Float32Array;
  readonly curveCount: number;
  readonly length: number;
  /** The indices of the scan's points beside the plane. */
  readonly nearby: readonly number[];
}

interface Named<T> {
  readonly name: string;
  readonly value: T;
}

let current: { part: Named<Mesh>; scan: Named<Float64Array> | undefined; inspection: Inspection } | undefined;

async function read<T>({ path, content }: GivenFile, parse: (bytes: ArrayBuffer) => T): Promise<Named<T>> {
  return { name: path, value: await readingFile(path, async () => parse(await content.arrayBuffer())) };
}

function parsePart(bytes: ArrayBuffer): Mesh {
  const mesh = readMesh(bytes);
  if (!(mesh.area() > 0)) throw new Error("expected a part with a surface, got faces that have no area");
  return mesh;
}

function parseScan(bytes: ArrayBuffer): Float64Array {
  const { points } = readPoints(bytes, { nonFinite: "drop" });
  if (points.length < 9) throw new Error(`expected a scan of at least 3 points, got ${points.length / 3}`);
  return points;
}

/** How likely a file is to be the scan: 0 for a mesh, 1 for a mesh named as a scan, and 2 for bare points. */
async function scanLikeness({ path, content }: GivenFile): Promise<number> {
  const isMesh = /\.(stl|obj)$/i.test(path) || /^element\s+face\s+[1-9]/im.test(await content.slice(0, 65536).text());
  return isMesh ? Number(/scan[^/]*$/i.test(path)) : 2;
}

function run(part: Named<Mesh>, scan: Named<Float64Array> | undefined): Job {
  if (!scan) report("Simulating a scan");
  const inspection = inspect(part.value, scan?.value ?? simulateScan(part.value));
  current = { part, scan, inspection };
  return { ...inspection, partName: part.name, scanName: scan?.name ?? "simulated" };
}

const api = {
  openSample(): Job {
    report("Making the sample");
    return run({ name: "sample bracket, in mm", value: samplePart() }, undefined);
  },

  /** What is not given stays as it is, and so does everything if this fails. */
  async open({ part, scan }: Roles): Promise<Job> {
    const nominal = part ? await read(part, parsePart) : current?.part;
    if (!nominal) throw new Error("Open a part first.");
    return run(nominal, scan ? await read(scan, parseScan) : current?.scan);
  },

  async assignRoles(files: GivenFile[]): Promise<Roles> {
    if (files.length > 2) throw new Error(`Expected a part, a scan or both, got ${files.length} files.`);
    const [first, second] = await Promise.all(files.map(scanLikeness));
    if (files.length === 1) return first === 0 ? { part: files[0] } : { scan: files[0] };
    return first <= second ? { part: files[0], scan: files[1] } : { part: files[1], scan: files[0] };
  },

  /** @param offset From the center of the part's box. */
  section(axis: number, offset: number): Section {
    const { part, inspection } = current as NonNullable<typeof current>;
    const { center, points, spacing } = inspection;
    const normal = new Vector3(Number(axis === 0), Number(axis === 1), Number(axis === 2));
    const curves = section(part.value, new Plane3(normal, center[axis] + offset));
    const segments: number[] = [];
    for (const { points: corners } of curves) {
      for (let i = 0; i < corners.length - 3; i += 3) {
        for (let j = i; j < i + 6; j++) segments.push(corners[j] - center[j % 3]);
      }
    }
    const nearby: number[] = [];
    for (let i = 0; 3 * i < points.length; i++) if (Math.abs(points[3 * i + axis] - offset) < spacing) nearby.push(i);
    const length = curves.reduce((sum, curve) => sum + curve.length(), 0);
    return { segments: Float32Array.from(segments), curveCount: curves.length, length, nearby };
  },
};

export type InspectionApi = typeof api;
answerCalls(api);
