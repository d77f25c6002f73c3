/**
 * The secular equation f(λ) = 1 + Σ zⱼ² / (pⱼ − λ) = 0, whose roots are the eigenvalues of diag(p) + z zᵀ. For the
 * SVD the poles are squares, pⱼ = dⱼ², which are never formed: only their differences are.
 *
 * Each root is held as an offset from its nearer pole, so that every pⱼ − λ has full relative accuracy. The steps are
 * the "middle way" and "fixed weight" models of Li (LAPACK Working Note 89), kept inside a bracket. z is then
 * recomputed so that the roots are exact for it, which makes the vectors orthogonal however close the roots lie (Gu and
 * Eisenstat, 1994).
 */
import type { FloatArray } from "@orthant/linalg-core";
import { borrowPoleLoops, type PoleKernels } from "./pole-loops.js";

/** Steps after which every other one is a bisection. That closes any bracket well within the cap. */
const TRUSTED_STEPS = 12;
const MAX_STEPS = 200;

/** Where the sums over the lower and the upper poles at the last point evaluated are, each followed by its derivative. */
const LOWER = 0;
const UPPER = 2;
const VECTORS = 9;

export class SecularEquation {
  /** The number of poles. */
  size = 0;
  /** d, strictly ascending and of order 1 at most. */
  readonly nodes: Float64Array;
  /** Nonzero. `solve` replaces it by the vector for which the roots are exact. */
  readonly z: Float64Array;

  private readonly squared: boolean;
  private readonly epsilon: number;
  private readonly kernels: PoleKernels;
  private readonly data: Float64Array;
  /** Root i is pole `origins[i]` plus `data[offsets + i]`. */
  private readonly origins: Int32Array;
  // The rest are places in `data`.
  private readonly nodesAt: number;
  private readonly offsets: number;
  private readonly weights: number;
  private readonly products: number;
  /** The poles as seen from the one below the current root, and from the one above. */
  private fromBelow: number;
  private fromAbove: number;
  private readonly vector: number;
  private readonly leftVector: number;

  /** `origins` is as long as the largest equation; `epsilon` is the accuracy wanted of the roots. */
  constructor(poles: "nodes" | "squares", epsilon: number, origins: Int32Array) {
    const capacity = origins.length;
    const stride = (capacity + 3) & -2;
    const { kernels, data } = borrowPoleLoops(4 + VECTORS * stride);
    const place = (index: number): number => 4 + index * stride;
    this.squared = poles === "squares";
    this.epsilon = epsilon;
    this.kernels = kernels;
    this.data = data;
    this.origins = origins;
    this.nodesAt = place(0);
    this.nodes = data.subarray(place(0), place(0) + capacity);
    this.z = data.subarray(place(1), place(1) + capacity);
    this.offsets = place(2);
    this.weights = place(3);
    this.products = place(4);
    this.fromBelow = place(5);
    this.fromAbove = place(6);
    this.vector = place(7);
    this.leftVector = place(8);
  }

  solve(): void {
    const { size, z, data, weights, products } = this;
    for (let j = 0; j < size; j++) {
      data[weights + j] = z[j] * z[j];
      data[products + j] = 1;
    }
    this.measureFrom(0, this.fromAbove);
    for (let i = 0; i < size; i++) {
      const below = this.fromAbove;
      this.fromAbove = this.fromBelow;
      this.fromBelow = below;
      if (i < size - 1) {
        this.measureFrom(i + 1, this.fromAbove);
        this.findInnerRoot(i);
      } else {
        this.findLastRoot();
      }
      this.accumulateProducts(i);
    }
    for (let j = 0; j < size; j++) z[j] = Math.sign(z[j]) * Math.sqrt(Math.abs(data[products + j]));
  }

  /** Eigenvalue or singular value i. */
  root(i: number): number {
    const node = this.nodes[this.origins[i]];
    const offset = this.data[this.offsets + i];
    return this.squared ? Math.sqrt(node * node + offset) : node + offset;
  }

  /**
   * Writes the unit eigenvectors, along zⱼ / (pⱼ − λᵢ), as the columns of a square matrix at `right`, with row k for
   * pole `order[k]`. Where the poles are squares they are right singular vectors, and the left ones go to `left`.
   */
  storeVectors(order: Int32Array, target: FloatArray, right: number, left?: number): void {
    const { size, nodes, z, data, kernels, squared, vector, leftVector } = this;
    const orderedNodes = this.weights;
    const orderedZ = this.products;
    for (let k = 0; k < size; k++) {
      data[orderedNodes + k] = nodes[order[k]];
      data[orderedZ + k] = z[order[k]];
    }
    const firstPole = order.indexOf(0);
    const rightColumn = data.subarray(vector, vector + size);
    const leftColumn = data.subarray(leftVector, leftVector + size);
    for (let i = 0; i < size; i++) {
      const origin = nodes[this.origins[i]];
      const squares = kernels.divideByGaps(
        size,
        orderedZ,
        orderedNodes,
        origin,
        squared,
        data[this.offsets + i],
        vector,
      );
      if (left !== undefined) {
        // The matrix times that vector: d ∘ v, but for the first pole's row, where d is 0 and the equation says zᵀ v = −1.
        const leftSquares = 1 + kernels.multiply(size, orderedNodes, vector, leftVector);
        leftColumn[firstPole] = -1;
        kernels.scale(size, 1 / Math.sqrt(leftSquares), leftVector);
        target.set(leftColumn, left + i * size);
      }
      kernels.scale(size, 1 / Math.sqrt(squares), vector);
      target.set(rightColumn, right + i * size);
    }
  }

  private measureFrom(pole: number, out: number): void {
    this.kernels.measure(this.size, this.nodesAt, this.nodes[pole], this.squared, out);
  }

  /** Root i's factor in Löwner's formula, zⱼ² = (λⱼ − pⱼ) Π (λᵢ − pⱼ) / (pᵢ − pⱼ) over i ≠ j. */
  private accumulateProducts(i: number): void {
    const { data, fromBelow } = this;
    const poles = this.origins[i] === i ? fromBelow : this.fromAbove;
    const offset = data[this.offsets + i];
    const own = data[this.products + i] * (data[poles + i] - offset);
    this.kernels.multiplyRatios(this.size, poles, offset, fromBelow, this.products);
    data[this.products + i] = own;
  }

  /** Sums the poles up to `split` and those beyond it, each from the far end, where the terms tend to be small. */
  private evaluate(poles: number, split: number, x: number): void {
    const { kernels, weights } = this;
    const last = this.size - 1;
    kernels.sumTerms(split + 1, 1, poles, weights, x, LOWER);
    kernels.sumTerms(last - split, -1, poles + last, weights + last, x, UPPER);
  }

  private findInnerRoot(i: number): void {
    const { data, weights } = this;
    const half = data[this.fromBelow + i + 1] / 2;
    this.evaluate(this.fromBelow, i, half);
    // The origin's term cannot outweigh all terms of the other sign, which bounds the root away from it.
    if (1 + data[LOWER] + data[UPPER] >= 0) this.refine(i, i, i + 1, data[weights + i] / (1 + data[UPPER]), half);
    else this.refine(i, i + 1, i, data[weights + i + 1] / -data[LOWER], half);
  }

  private findLastRoot(): void {
    const { data, weights } = this;
    const last = this.size - 1;
    if (last === 0) {
      this.origins[0] = 0;
      data[this.offsets] = data[weights];
      return;
    }
    let total = 0;
    for (let j = 0; j <= last; j++) total += data[weights + j];
    this.evaluate(this.fromBelow, last - 1, total);
    this.refine(last, last, last - 1, data[weights + last], total);
  }

  /** Finds root i at a distance from pole `origin` between `least` and `most`, where f has just been evaluated. */
  private refine(i: number, origin: number, neighbor: number, least: number, most: number): void {
    const { data, epsilon } = this;
    const side = origin === i ? 1 : -1;
    const poles = origin === i ? this.fromBelow : this.fromAbove;
    const gap = data[poles + neighbor];
    const weight = data[this.weights + origin];
    const outside = side * gap < 0;
    // No pole is nearer than the origin, so a step of relative size h leaves a relative error of about h².
    const finalStep = Math.sqrt(epsilon) / 4;
    let near = least / 2;
    let far = most;
    let distance = most;
    let fixedWeight = true;
    let previous = 0;
    for (let step = 0; step < MAX_STEPS; step++) {
      const lower = data[LOWER];
      const upper = data[UPPER];
      const lowerSlope = data[LOWER + 1];
      const upperSlope = data[UPPER + 1];
      const f = 1 + lower + upper;
      if (Math.abs(f) <= epsilon * (1 + Math.abs(lower) + Math.abs(upper))) break;
      if (side * f > 0) far = distance;
      else near = distance;
      if (step === 1 || (f * previous > 0 && Math.abs(f) > 0.1 * Math.abs(previous))) fixedWeight = !fixedWeight;
      previous = step === 0 ? 0 : f;

      // The model has a pole at the origin and one at its neighbor, which share the slope of f between them.
      const x = side * distance;
      const slope = lowerSlope + upperSlope;
      const originSlope = fixedWeight ? weight / (x * x) : origin < neighbor ? lowerSlope : upperSlope;
      const next = distance + side * modelStep(f, slope, originSlope, -x, gap - x, outside);

      if (Math.abs(next - distance) <= finalStep * distance) {
        distance = next;
        break;
      }
      const trusted = next > near && next < far && (step < TRUSTED_STEPS || step % 2 === 0);
      distance = trusted ? next : Math.sqrt(near * far);
      if (far - near <= epsilon * far) break;
      this.evaluate(poles, Math.min(origin, neighbor), side * distance);
    }
    this.origins[i] = origin;
    data[this.offsets + i] = side * distance;
  }
}

/**
 * The step η to the root of c + s / (first − η) + t / (second − η), which has the given value and slope at 0, and owes
 * `firstSlope` to its first pole. The root lies between the poles, or above both if `outside`. It is solved for as a
 * correction: c can be a difference of large terms, and this way its error shrinks with the step.
 */
function modelStep(
  f: number,
  slope: number,
  firstSlope: number,
  first: number,
  second: number,
  outside: boolean,
): number {
  const c = f - first * firstSlope - second * (slope - firstSlope);
  const a = (first + second) * f - first * second * slope;
  const b = first * second * f;
  const radical = (outside ? -1 : 1) * Math.sqrt(Math.abs(a * a - 4 * b * c));
  return a * radical > 0 ? (2 * b) / (a + radical) : (a - radical) / (2 * c);
}
