// Poses from point pair features (Drost and others, "Model globally, match locally", 2010). Seen from one point and its
// normal, another has a distance from that normal, a height along it and a normal of its own, none of which a motion
// changes. A table lists the target's pairs by these. Each pair of the scan then votes for where its first point lies on
// the target, and for a turn about the normal. It needs no distinctive spots, which machined parts mostly lack.
//
// A scan's normals have no known sign, so the second one is taken up to sign, and the first is tried both ways.
import { fitIsometry3, type Isometry3 } from "@orthant/geometry";
import type { Random } from "@orthant/linalg-core";
import { buildKdTree } from "../cloud/kd-tree.js";
import { gather } from "../cloud/subset.js";
import { shuffled, spreadSlots } from "../cloud/thin.js";
import type { ScanProfile } from "./scan-profile.js";

const TARGET_POINTS = 1300;
const TURNS = 32;
/** A point's number and a turn share 16 bits. */
const MOST_POINTS = 2 ** 16 / TURNS;
const STEP_PER_SPACING = 1.25;
const MOST_STEPS = 64;
/** Three by three on each of three faces of a cube. */
const NORMAL_CELLS = 27;
const REFERENCES = 48;
const PEAKS = 4;
/** The commonest pairs, such as those within one plane, say least and cost most. They vote last, if at all. */
const VOTES_PER_REFERENCE = 120_000;

interface Sample {
  readonly points: Float64Array;
  readonly normals: Float64Array;
  readonly count: number;
}

/** Points `spacing` apart, the surest normals first. */
function spread({ points, normals, doubts }: ScanProfile, spacing: number): Sample {
  const tree = buildKdTree(points);
  const hasNormal = (i: number): boolean =>
    normals[3 * i] !== 0 || normals[3 * i + 1] !== 0 || normals[3 * i + 2] !== 0;
  const turns = Uint32Array.from(tree.order.keys())
    .filter((slot) => hasNormal(tree.order[slot]))
    .sort((a, b) => doubts[tree.order[a]] - doubts[tree.order[b]] || tree.order[a] - tree.order[b]);
  const taken = spreadSlots(tree, turns, spacing)
    .slice(0, MOST_POINTS)
    .map((slot) => tree.order[slot]);
  return { points: gather(points, taken), normals: gather(normals, taken), count: taken.length };
}

/** Two unit tangents and then the normal, as a right-handed frame. */
function frameAt({ normals }: Sample, i: number, sign: number): number[] {
  const [x, y, z] = [sign * normals[3 * i], sign * normals[3 * i + 1], sign * normals[3 * i + 2]];
  const across = Math.abs(x) < 0.6 ? [0, z, -y] : [-z, 0, x];
  const [ux, uy, uz] = across.map((component) => component / Math.hypot(...across));
  return [ux, uy, uz, y * uz - z * uy, z * ux - x * uz, x * uy - y * ux, x, y, z];
}

export class PairTable {
  private readonly target: Sample;
  private readonly spacing: number;
  private readonly step: number;
  private readonly steps: number;
  /** Where the pairs of each key begin in `entries`. */
  private readonly starts: Uint32Array;
  /** Each pair's first point times `TURNS`, plus the direction of its second. */
  private readonly entries: Uint16Array;

  constructor(profile: ScanProfile) {
    let spacing = profile.diameter / 30;
    for (let round = 0; round < 3; round++) {
      spacing *= Math.max(0.6, Math.sqrt(spread(profile, spacing).count / TARGET_POINTS));
    }
    this.spacing = spacing;
    this.target = spread(profile, spacing);
    this.step = Math.max(STEP_PER_SPACING * spacing, profile.diameter / MOST_STEPS) || 1;
    this.steps = Math.ceil(profile.diameter / this.step) + 1;
    const { count } = this.target;
    const codes = new Int32Array(count * count);
    for (let i = 0; i < count; i++) this.describe(this.target, i, 1, codes.subarray(i * count, (i + 1) * count));
    const ends = new Uint32Array(2 * this.steps ** 2 * NORMAL_CELLS + 1);
    for (let pair = 0; pair < codes.length; pair++) if (codes[pair] >= 0) ends[((codes[pair] / TURNS) | 0) + 1]++;
    for (let key = 1; key < ends.length; key++) ends[key] += ends[key - 1];
    this.starts = ends.slice();
    this.entries = new Uint16Array(ends[ends.length - 1]);
    for (let i = 0; i < count; i++) {
      for (let pair = i * count; pair < (i + 1) * count; pair++) {
        if (codes[pair] >= 0) this.entries[ends[(codes[pair] / TURNS) | 0]++] = i * TURNS + (codes[pair] % TURNS);
      }
    }
  }

  suggestPoses(profile: ScanProfile, random: Random, onProgress: (share: number) => void): Isometry3[] {
    const scan = spread(profile, this.spacing);
    const references = shuffled(Math.ceil(0.75 * scan.count), random).subarray(0, REFERENCES);
    const codes = new Int32Array(scan.count);
    const votes = new Uint32Array(this.target.count * TURNS);
    return Array.from(references).flatMap((reference, done) => {
      onProgress(done / references.length);
      return [1, -1].flatMap((sign) => {
        this.describe(scan, reference, sign, codes);
        this.vote(codes, votes.fill(0));
        const from = this.tripod(scan, reference, sign, 0);
        return findPeaks(votes).map(
          ({ point, angle }) => fitIsometry3(from, this.tripod(this.target, point, 1, angle)).transform,
        );
      });
    });
  }

  /** For each point as seen from point i: its key times `TURNS` plus its direction, or −1 if it is too near or far. */
  private describe(sample: Sample, i: number, sign: number, codes: Int32Array): void {
    const { points, normals } = sample;
    const { steps } = this;
    const perStep = 1 / this.step;
    const [ux, uy, uz, vx, vy, vz, wx, wy, wz] = frameAt(sample, i, sign);
    for (let j = 0; j < codes.length; j++) {
      const dx = (points[3 * j] - points[3 * i]) * perStep;
      const dy = (points[3 * j + 1] - points[3 * i + 1]) * perStep;
      const dz = (points[3 * j + 2] - points[3 * i + 2]) * perStep;
      const x = dx * ux + dy * uy + dz * uz;
      const y = dx * vx + dy * vy + dz * vz;
      const level = dx * wx + dy * wy + dz * wz + steps + 0.5;
      const radius = Math.sqrt(x * x + y * y);
      codes[j] = -1;
      if (!(radius >= 1 && radius < steps && level >= 0 && level < 2 * steps)) continue;
      const nu = normals[3 * j] * ux + normals[3 * j + 1] * uy + normals[3 * j + 2] * uz;
      const nv = normals[3 * j] * vx + normals[3 * j + 1] * vy + normals[3 * j + 2] * vz;
      const up = normals[3 * j] * wx + normals[3 * j + 1] * wy + normals[3 * j + 2] * wz;
      const out = (nu * x + nv * y) / radius;
      const side = (nv * x - nu * y) / radius;
      const face = up * up >= out * out && up * up >= side * side ? 0 : out * out >= side * side ? 1 : 2;
      const scale = 1.4999 / (face === 0 ? up : face === 1 ? out : side);
      const cell =
        9 * face + 3 * (((face === 0 ? out : up) * scale + 1.5) | 0) + (((face === 2 ? out : side) * scale + 1.5) | 0);
      const turn = ((Math.atan2(y, x) / (2 * Math.PI) + 1) * TURNS) & (TURNS - 1);
      codes[j] = (((radius | 0) * 2 * steps + (level | 0)) * NORMAL_CELLS + cell) * TURNS + turn;
    }
  }

  private vote(codes: Int32Array, votes: Uint32Array): void {
    const { starts, entries } = this;
    const sizeOf = (code: number): number => starts[((code / TURNS) | 0) + 1] - starts[(code / TURNS) | 0];
    let budget = VOTES_PER_REFERENCE;
    for (const code of codes.filter((value) => value >= 0).sort((a, b) => sizeOf(a) - sizeOf(b))) {
      if (budget < 0) break;
      budget -= sizeOf(code);
      const key = (code / TURNS) | 0;
      for (let at = starts[key], end = starts[key + 1]; at < end; at++) {
        votes[(entries[at] & -TURNS) | ((entries[at] - code) & (TURNS - 1))]++;
      }
    }
  }

  /** A point, and the tips of its normal and of its tangent at an angle. */
  private tripod(sample: Sample, i: number, sign: number, angle: number): number[] {
    const frame = frameAt(sample, i, sign);
    const point = Array.from(sample.points.subarray(3 * i, 3 * i + 3));
    const normal = point.map((value, k) => value + this.step * frame[6 + k]);
    const tangent = point.map(
      (value, k) => value + this.step * (Math.cos(angle) * frame[k] + Math.sin(angle) * frame[3 + k]),
    );
    return [...point, ...normal, ...tangent];
  }
}

/** The target's points with the most votes for two neighboring turns, between which rounding splits them. */
function findPeaks(votes: Uint32Array): { point: number; angle: number }[] {
  const peaks: { point: number; angle: number; total: number }[] = [];
  for (let first = 0; first < votes.length; first += TURNS) {
    let total = 0;
    let turn = 0;
    for (let k = 0; k < TURNS; k++) {
      const next = votes[first + ((k + 1) & (TURNS - 1))];
      if (votes[first + k] + next <= total) continue;
      total = votes[first + k] + next;
      turn = k + next / total;
    }
    if (total <= (peaks[PEAKS - 1]?.total ?? 0)) continue;
    peaks.push({ point: first / TURNS, angle: (2 * Math.PI * turn) / TURNS, total });
    peaks.sort((a, b) => b.total - a.total).splice(PEAKS);
  }
  return peaks;
}
