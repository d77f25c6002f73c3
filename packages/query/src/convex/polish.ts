// Finishes GJK and EPA on cylinders and cones, where they gain only a digit every two or three samples.
//
// The height of the difference is the greatest of a few smooth branches, each a rim or corner of one core less a rim
// or corner of the other. A rough answer shows which branches are level at the best normal, and Newton's method on
// those finds it to full precision. The result is checked against the true shapes, so a wrong guess costs only time.
import { CONE, type Convex, CUSTOM, CYLINDER } from "./convex.js";
import { SHIFT } from "./frame.js";
import type { ConvexPair } from "./pair.js";

/** Numbers in a branch: the center of the first core's rim, the same less the second's, and the two radii. */
const BRANCH = 8;
const MAX_STEPS = 6;
/** A longer step, in radians, means that the branches were the wrong ones. */
const WILD_STEP = 0.2;
const SETTLED_NOISE = 8;
/** At a smaller sine from an axis the normal is a cap's, which is flat and needs no polish. */
const NEAR_AXIS = 1e-4;

const isRevolved = ({ core }: Convex): boolean => core === CYLINDER || core === CONE;

export function canPolish({ first, second }: ConvexPair): boolean {
  return first.core !== CUSTOM && (isRevolved(first) || isRevolved(second));
}

export class Polisher {
  private readonly branches = new Float64Array(3 * BRANCH);
  private count = 0;
  private readonly normal = new Float64Array(3);
  private readonly weights = new Float64Array(3);
  /** Each branch's point of the difference: along two tangents, and along the normal. */
  private readonly local = new Float64Array(9);
  /** The curvature of the height along the tangents (xx, xy, yy), then the step along them. */
  private readonly newton = new Float64Array(5);
  private readonly sample = new Float64Array(6);

  /** Starts a guess at a unit normal. */
  begin(direction: Float64Array): void {
    this.count = 0;
    for (let k = 0; k < 3; k++) this.normal[k] = direction[k];
  }

  /** Adds the branch that a sample lies on, unless it is there already. Takes up to three samples. */
  add({ first, second, frame, noise }: ConvexPair, samples: Float64Array, at: number): void {
    const { branches } = this;
    const to = this.count * BRANCH;
    const onRim1 = first.core === CYLINDER || (first.core === CONE && samples[at + 4] <= 0);
    let along = 0;
    for (let k = 0; k < 3; k++) along += (samples[at + 3 + k] - samples[at + k] - frame[SHIFT + k]) * frame[3 * k + 1];
    const onRim2 = second.core === CYLINDER || (second.core === CONE && along <= 0);
    for (let k = 0; k < 3; k++) {
      branches[to + k] = onRim1 && k !== 1 ? 0 : samples[at + 3 + k];
      const center2 = onRim2 ? frame[SHIFT + k] + along * frame[3 * k + 1] : samples[at + 3 + k] - samples[at + k];
      branches[to + 3 + k] = branches[to + k] - center2;
    }
    branches[to + 6] = onRim1 ? first.data[1] : 0;
    branches[to + 7] = onRim2 ? second.data[1] : 0;
    for (let other = 0; other < to; other += BRANCH) {
      let difference = 0;
      for (let k = 0; k < BRANCH; k++) difference += Math.abs(branches[to + k] - branches[other + k]);
      if (difference <= 4 * SETTLED_NOISE * noise) return;
    }
    this.count++;
  }

  /** On success the pair holds the answer. One that is below the pair's present distance is refused. */
  finish(pair: ConvexPair): boolean {
    const { weights, count, normal, branches, local, newton } = this;
    for (let i = 0; i < 3; i++) weights[i] = i < count ? 1 / count : 0;
    for (let steps = 1; !this.step(pair); steps++) {
      if (steps === MAX_STEPS || !(Math.abs(newton[3]) + Math.abs(newton[4]) < WILD_STEP)) return false;
    }
    pair.sample(normal, this.sample, 0);
    const slack = 2 * SETTLED_NOISE * pair.noise;
    if (!(weights[0] >= 0 && weights[1] >= 0 && weights[2] >= 0)) return false;
    if (!(Math.abs(pair.height - local[2]) <= slack && pair.height <= slack - pair.distance)) return false;
    pair.distance = -pair.height;
    const across = Math.sqrt(normal[0] * normal[0] + normal[2] * normal[2]);
    for (let k = 0; k < 3; k++) {
      const outward = k === 1 || across === 0 ? 0 : normal[k] / across;
      let coordinate = 0;
      for (let i = 0; i < count; i++)
        coordinate += weights[i] * (branches[i * BRANCH + k] + branches[i * BRANCH + 6] * outward);
      pair.point[k] = coordinate;
      pair.normal[k] = normal[k];
    }
    return true;
  }

  /** One step of Newton's method. True, without moving, once the normal has settled. */
  private step({ frame, noise }: ConvexPair): boolean {
    const { normal, branches, weights, local, newton, count } = this;
    const x = normal[0];
    const y = normal[1];
    const z = normal[2];
    newton[3] = Infinity;
    // The tangents s and t are chosen so that the first core's rims run along s.
    const sine1 = Math.sqrt(x * x + z * z);
    const sx = sine1 > 0 ? z / sine1 : 1;
    const sz = sine1 > 0 ? -x / sine1 : 0;
    const tx = y * sz;
    const tz = -y * sx;
    const axisS = frame[1] * sx + frame[7] * sz;
    const axisT = frame[1] * tx + frame[4] * sine1 + frame[7] * tz;
    const axisN = frame[1] * x + frame[4] * y + frame[7] * z;
    const sine2 = Math.sqrt(axisS * axisS + axisT * axisT);
    const per2 = 1 / Math.max(sine2, NEAR_AXIS);
    let height = 0;
    let radius1 = 0;
    let radius2 = 0;
    for (let i = 0; i < count; i++) {
      const at = i * BRANCH + 3;
      const r1 = branches[at + 3];
      const r2 = branches[at + 4];
      if ((r1 > 0 && sine1 < NEAR_AXIS) || (r2 > 0 && sine2 < NEAR_AXIS)) return false;
      const lean = r2 * axisN * per2;
      local[3 * i] = branches[at] * sx + branches[at + 2] * sz - lean * axisS;
      local[3 * i + 1] = branches[at] * tx + branches[at + 1] * sine1 + branches[at + 2] * tz - r1 * y - lean * axisT;
      local[3 * i + 2] = branches[at] * x + branches[at + 1] * y + branches[at + 2] * z + r1 * sine1 + r2 * sine2;
      height += weights[i] * local[3 * i + 2];
      radius1 += weights[i] * r1;
      radius2 += weights[i] * r2;
    }
    const bend2 = radius2 * per2 * per2 * per2;
    newton[0] = radius1 / Math.max(sine1, NEAR_AXIS) + bend2 * axisT * axisT - height;
    newton[1] = -bend2 * axisS * axisT;
    newton[2] = bend2 * axisS * axisS - height;
    this.solve();
    // Settled when the branches are level, and their weighted point lies on the line along the normal.
    let offS = 0;
    let offT = 0;
    let uneven = 0;
    for (let i = 0; i < count; i++) {
      offS += weights[i] * local[3 * i];
      offT += weights[i] * local[3 * i + 1];
      uneven += Math.abs(local[3 * i + 2] - local[2]);
    }
    if (Math.abs(offS) + Math.abs(offT) + uneven <= SETTLED_NOISE * noise) return true;
    const nextX = x + newton[3] * sx + newton[4] * tx;
    const nextY = y + newton[4] * sine1;
    const nextZ = z + newton[3] * sz + newton[4] * tz;
    const perLength = 1 / Math.sqrt(nextX * nextX + nextY * nextY + nextZ * nextZ);
    normal[0] = nextX * perLength;
    normal[1] = nextY * perLength;
    normal[2] = nextZ * perLength;
    return false;
  }

  /** Sets the step that levels the branches and is least along what freedom remains, and the branches' weights. */
  private solve(): void {
    const { local, newton, weights, count } = this;
    const ss = newton[0];
    const st = newton[1];
    const tt = newton[2];
    const as = local[3] - local[0];
    const at = local[4] - local[1];
    const bs = local[6] - local[0];
    const bt = local[7] - local[1];
    const dropA = local[2] - local[5];
    const dropB = local[2] - local[8];
    if (count === 1) {
      newton[3] = (st * local[1] - tt * local[0]) / (ss * tt - st * st);
      newton[4] = (st * local[0] - ss * local[1]) / (ss * tt - st * st);
      return;
    }
    const perArea = 1 / (count === 2 ? as * as + at * at : as * bt - at * bs);
    let s = (count === 2 ? dropA * as : dropA * bt - dropB * at) * perArea;
    let t = (count === 2 ? dropA * at : dropB * as - dropA * bs) * perArea;
    if (count === 2) {
      const slope = as * (local[1] + st * s + tt * t) - at * (local[0] + ss * s + st * t);
      const slide = slope / (ss * at * at - 2 * st * as * at + tt * as * as);
      s += slide * at;
      t -= slide * as;
    }
    const pullS = -(local[0] + ss * s + st * t);
    const pullT = -(local[1] + st * s + tt * t);
    weights[1] = (count === 2 ? pullS * as + pullT * at : pullS * bt - pullT * bs) * perArea;
    weights[2] = count === 2 ? 0 : (pullT * as - pullS * at) * perArea;
    weights[0] = 1 - weights[1] - weights[2];
    newton[3] = s;
    newton[4] = t;
  }
}
