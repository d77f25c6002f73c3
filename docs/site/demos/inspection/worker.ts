import { type Mesh, Plane3, section, Vector3 } from "@orthant/geometry";
import { readMesh, readPoints } from "@orthant/geometry/io";
import { guessUnitScale, TriMesh } from "@orthant/query";
import {
  findLonePoints,
  judge,
  type MeasuredScan,
  type Verdict,
  writeColoredScan,
  writeReport,
} from "../../../../examples/verdict.js";
import type { GivenFile } from "../shared/files.js";
import { answerCalls, readingFile, report } from "../shared/worker-side.js";
import { type Inspection, measure, type Part, type Scan, toInspection } from "./inspect.js";
import type { Roles } from "./roles.js";
import { samplePart } from "./sample-part.js";
import { simulateScan } from "./sample-scan.js";

export interface Criteria {
  readonly tolerance: number;
  readonly skipsStrays: boolean;
}

export interface Section {
  /** x, y, z of both ends of each segment. */
  readonly segments: Float32Array;
  readonly curveCount: number;
  readonly length: number;
  /** The indices of the scan's points beside the plane. */
  readonly nearby: readonly number[];
}

// A worker serves one scan: `open` sets the first two, and `inspect` the rest.
let part: Part;
let scan: Scan;
let measured: MeasuredScan;
let isLone: Uint8Array;
let inspection: Inspection;

function partOf(name: string, mesh: Mesh): Part {
  if (!(mesh.area() > 0)) throw new Error("expected a part with a surface, got faces that have no area");
  const isSolid = mesh.isWatertight();
  // A mesh that is inside out would reverse every sign.
  const outward = isSolid ? mesh.orientOutward() : mesh;
  return { name, mesh: outward, shape: new TriMesh(outward), isSolid };
}

const readPart = ({ path, content }: GivenFile): Promise<Part> =>
  readingFile(path, async () => partOf(path, readMesh(await content.arrayBuffer())));

const readScan = ({ path, content }: GivenFile): Promise<Scan> =>
  readingFile(path, async () => {
    const { points } = readPoints(await content.arrayBuffer(), { nonFinite: "drop" });
    if (points.length < 9) throw new Error(`expected a scan of at least 3 points, got ${points.length / 3}`);
    return { name: path, points };
  });

const verdictBy = ({ tolerance, skipsStrays }: Criteria): Verdict =>
  judge(measured, tolerance, skipsStrays ? isLone : undefined);

const api = {
  /** Samples stand in for what is not given. Gives the factor that would bring the scan to the part's units. */
  async open(files: Roles): Promise<number> {
    if (!files.part) report("Making the sample");
    part = files.part ? await readPart(files.part) : partOf("sample bracket, in mm", samplePart());
    if (!files.scan) report("Simulating a scan");
    scan = files.scan ? await readScan(files.scan) : { name: "simulated", points: simulateScan(part.mesh) };
    return files.scan ? guessUnitScale(part.shape, scan.points) : 1;
  },

  inspect(scale: number): Inspection {
    measured = measure(part, scan, scale);
    isLone = findLonePoints(measured, (share) => report("Looking for strays", share));
    inspection = toInspection(part, measured);
    return inspection;
  },

  judge: verdictBy,
  coloredScan: (criteria: Criteria, range: number) => writeColoredScan(measured, verdictBy(criteria), range),
  report: (criteria: Criteria) => writeReport(measured, verdictBy(criteria)),

  /** @param offset From the center of the part's box. */
  section(axis: number, offset: number): Section {
    const { center, points, spacing } = inspection;
    const normal = new Vector3(Number(axis === 0), Number(axis === 1), Number(axis === 2));
    const curves = section(part.mesh, new Plane3(normal, center[axis] + offset));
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
