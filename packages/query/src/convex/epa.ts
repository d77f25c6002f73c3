// The depth of an overlap, by the expanding polytope algorithm (van den Bergen, "Proximity queries and penetration
// depth computation on 3D game objects", 2001): a polytope inside the difference grows at its face nearest the origin,
// until that face is on the boundary.
import { doubled } from "../doubled.js";
import { type Convex, CUSTOM, isCurved } from "./convex.js";
import { Foot, writeNormal } from "./foot.js";
import { copy3, dot, normalize } from "./frame.js";
import { type Gjk, MEETING_NOISE } from "./gjk.js";
import { MinHeap } from "./min-heap.js";
import { type ConvexPair, copySample, SAMPLE } from "./pair.js";
import { canPolish, Polisher } from "./polish.js";

/** Words in a face: its three samples' offsets, counter-clockwise, then the faces across the edges they start. */
const FACE = 6;
const CONVERGED_NOISE = 4;
/** A curved surface is never exhausted, and each further factor of four costs a sample or two. */
const CURVED_CONVERGED_NOISE = 64;
/** On a curved surface a depth that is right to rounding places the deepest point only to about its square root. */
const CURVED_POINT_NOISE = 1e8;
/** A polish is tried when the bounds are about 1e-7 of the size apart, so no other direction is better by more. */
const POLISH_NOISE = 2e8;
const POLISH_RETRY = 0.02;
/** A new face this much nearer than the one it replaces means that rounding has dented the polytope. */
const DENT_NOISE = 1e4;

/** How many samples a core may need. A polytope is exhausted by then; what is curved is left to `refineDepth`. */
function sampleBudget({ core, polytope }: Convex): number {
  return core === CUSTOM ? 400 : 64 + (polytope ? 4 * polytope.vertices.length : 0);
}

export class Epa {
  private samples = new Float64Array(64 * SAMPLE);
  private faces = new Int32Array(256 * FACE);
  private normals = new Float64Array(256 * 3);
  /** Of each face's plane from the origin. */
  private depths = new Float64Array(256);
  private removed = new Int32Array(256);
  private faceCount = 0;
  private readonly heap = new MinHeap();
  /** The faces that stay, each with the edge that it turns to the new sample. */
  private readonly horizon: number[] = [];
  private horizonLength = 0;
  private noise = 0.5;
  /** The least height found so far, and a little more. A face beyond it is never the nearest. */
  private ceiling = 0.5;
  private readonly direction = new Float64Array(3);
  private readonly foot = new Foot();
  private readonly polisher = new Polisher();

  /**
   * Starts from the simplex of a GJK run that found the cores meeting. When it returns false, the pair holds only a
   * normal and a distance that would separate the cores, perhaps not the least.
   */
  run(pair: ConvexPair, gjk: Gjk): boolean {
    const { direction, heap } = this;
    this.noise = pair.noise;
    for (let i = 0; i < gjk.size; i++) copySample(gjk.simplex, i * SAMPLE, this.samples, i * SAMPLE);
    pair.distance = -Infinity;
    if (!this.completeTetrahedron(pair, gjk.size)) {
      gjk.writePoint(pair);
      return true;
    }
    this.ceiling = Infinity;
    if (!this.startPolytope()) return false;
    const curved = isCurved(pair.first) || isCurved(pair.second);
    const tolerance = (curved ? CURVED_CONVERGED_NOISE : CONVERGED_NOISE) * this.noise;
    let polishAt = canPolish(pair) ? POLISH_NOISE * this.noise : -Infinity;
    const budget = sampleBudget(pair.first) + sampleBudget(pair.second);
    for (let count = 4; count < budget; count++) {
      let face = 0;
      do {
        if (heap.size === 0) return false;
        face = heap.pop(this.depths);
      } while (this.removed[face] === 1);
      if ((count + 1) * SAMPLE > this.samples.length) this.samples = doubled(this.samples);
      copy3(this.normals, 3 * face, direction, 0);
      pair.sample(direction, this.samples, count * SAMPLE);
      const converged = pair.height - this.depths[face] <= tolerance;
      if (converged || -pair.height > pair.distance) {
        pair.distance = -pair.height;
        this.ceiling = pair.height + DENT_NOISE * this.noise;
        copy3(direction, 0, pair.normal, 0);
      }
      if (pair.distance > pair.limit) return true;
      if (converged) return this.writePoint(pair, face, curved);
      const doubt = -pair.distance - this.depths[face];
      if (doubt <= polishAt) {
        if (this.polish(pair, face)) return true;
        polishAt = POLISH_RETRY * doubt;
      }
      if (!this.expand(face, count * SAMPLE)) return false;
    }
    return false;
  }

  private polish(pair: ConvexPair, face: number): boolean {
    const { polisher } = this;
    polisher.begin(this.direction);
    for (let corner = 0; corner < 3; corner++) polisher.add(pair, this.samples, this.faces[face * FACE + corner]);
    return polisher.finish(pair);
  }

  /** False when the difference ends at the origin in a direction it tries: that is then the answer, at depth zero. */
  private completeTetrahedron(pair: ConvexPair, size: number): boolean {
    const { samples, direction } = this;
    for (let count = size; count < 4; count++) {
      if (count < 3 || !writeNormal(samples, 0, SAMPLE, 2 * SAMPLE, direction, 0)) {
        const x = count > 1 ? samples[SAMPLE] - samples[0] : 0;
        const y = count > 1 ? samples[SAMPLE + 1] - samples[1] : 0;
        const z = count > 1 ? samples[SAMPLE + 2] - samples[2] : 0;
        const alongX = Math.abs(x) > Math.abs(z);
        direction[0] = alongX ? -y : 0;
        direction[1] = alongX ? x : -z;
        direction[2] = alongX ? 0 : y;
        normalize(direction, 0);
      }
      pair.sample(direction, samples, count * SAMPLE);
      if (pair.height <= 2 * MEETING_NOISE * this.noise) {
        pair.distance = 0;
        copy3(direction, 0, pair.normal, 0);
        return false;
      }
    }
    return true;
  }

  private startPolytope(): boolean {
    const { samples, direction } = this;
    this.faceCount = 0;
    this.heap.size = 0;
    writeNormal(samples, 0, SAMPLE, 2 * SAMPLE, direction, 0);
    const apexIsAbove = dot(direction, 0, samples, 3 * SAMPLE) > dot(direction, 0, samples, 0);
    const b = apexIsAbove ? 2 * SAMPLE : SAMPLE;
    const c = 3 * SAMPLE - b;
    const d = 3 * SAMPLE;
    return (
      this.addFace(0, b, c, 1, 2, 3) &&
      this.addFace(b, 0, d, 0, 3, 2) &&
      this.addFace(c, b, d, 0, 1, 3) &&
      this.addFace(0, c, d, 0, 2, 1)
    );
  }

  private addFace(a: number, b: number, c: number, acrossAb: number, acrossBc: number, acrossCa: number): boolean {
    const face = this.faceCount++;
    if (face === this.depths.length) {
      this.faces = doubled(this.faces);
      this.normals = doubled(this.normals);
      this.depths = doubled(this.depths);
      this.removed = doubled(this.removed);
    }
    const { faces, samples, normals, depths } = this;
    const at = face * FACE;
    faces[at] = a;
    faces[at + 1] = b;
    faces[at + 2] = c;
    faces[at + 3] = acrossAb;
    faces[at + 4] = acrossBc;
    faces[at + 5] = acrossCa;
    this.removed[face] = 0;
    if (!writeNormal(samples, a, b, c, normals, 3 * face)) return false;
    const n = 3 * face;
    depths[face] = normals[n] * samples[a] + normals[n + 1] * samples[a + 1] + normals[n + 2] * samples[a + 2];
    if (depths[face] <= this.ceiling) this.heap.push(face, depths);
    return true;
  }

  /** Replaces the faces that see a sample by a fan around it. */
  private expand(nearest: number, sample: number): boolean {
    const { horizon } = this;
    this.horizonLength = 0;
    this.removed[nearest] = 1;
    for (let edge = 0; edge < 3; edge++) this.crossEdge(nearest, edge, sample);
    const count = this.horizonLength >> 1;
    const first = this.faceCount;
    for (let i = 0; i < count; i++) {
      const { faces } = this;
      const next = i + 1 === count ? 0 : i + 1;
      const face = horizon[2 * i];
      const edge = horizon[2 * i + 1];
      const from = faces[face * FACE + ((edge + 1) % 3)];
      const to = faces[face * FACE + edge];
      if (to !== faces[horizon[2 * next] * FACE + ((horizon[2 * next + 1] + 1) % 3)]) return false;
      faces[face * FACE + 3 + edge] = first + i;
      if (!this.addFace(from, to, sample, face, first + next, first + (i === 0 ? count : i) - 1)) return false;
      if (this.depths[first + i] < this.depths[nearest] - DENT_NOISE * this.noise) return false;
    }
    return count >= 3;
  }

  /** Faces level with the sample go too: keeping one could leave the sample in line with an edge. */
  private crossEdge(from: number, edge: number, sample: number): void {
    const { faces, normals, samples } = this;
    const face = faces[from * FACE + 3 + edge];
    if (this.removed[face] === 1) return;
    const start = faces[from * FACE + edge];
    const entry = faces[face * FACE + 1] === start ? 0 : faces[face * FACE + 2] === start ? 1 : 2;
    const n = 3 * face;
    const height =
      normals[n] * samples[sample] + normals[n + 1] * samples[sample + 1] + normals[n + 2] * samples[sample + 2];
    if (height < this.depths[face] - this.noise) {
      this.horizon[this.horizonLength++] = face;
      this.horizon[this.horizonLength++] = entry;
      return;
    }
    this.removed[face] = 1;
    this.crossEdge(face, (entry + 1) % 3, sample);
    this.crossEdge(face, (entry + 2) % 3, sample);
  }

  /** A flat side of the difference is several faces, and the deepest point may be on any of them. */
  private writePoint(pair: ConvexPair, nearest: number, curved: boolean): boolean {
    const { faces, samples, foot, normals, depths, heap } = this;
    const reach = depths[nearest] + DENT_NOISE * this.noise;
    let leastMiss = Infinity;
    for (let face = nearest; depths[face] <= reach; face = heap.pop(depths)) {
      const a = faces[face * FACE];
      const b = faces[face * FACE + 1];
      const c = faces[face * FACE + 2];
      if (this.removed[face] === 0) {
        foot.onTriangle(samples, a, b, c);
        const x = foot.x - normals[3 * nearest] * depths[nearest];
        const y = foot.y - normals[3 * nearest + 1] * depths[nearest];
        const z = foot.z - normals[3 * nearest + 2] * depths[nearest];
        const miss = Math.abs(x) + Math.abs(y) + Math.abs(z);
        if (miss < leastMiss) {
          leastMiss = miss;
          for (let k = 3; k < SAMPLE; k++) {
            const base = samples[a + k];
            pair.point[k - 3] = base + (foot.v * (samples[b + k] - base) + foot.w * (samples[c + k] - base));
          }
          if (miss <= DENT_NOISE * this.noise) return true;
        }
      }
      if (heap.size === 0) break;
    }
    return curved && leastMiss <= CURVED_POINT_NOISE * this.noise;
  }
}
