/**
 * The secular equation f(λ) = 1 + Σ zⱼ² / (pⱼ − λ) = 0, whose roots are the eigenvalues of diag(p) + z zᵀ. For the
 * SVD the poles are squares, pⱼ = dⱼ², which are never formed: only their differences are.
 *
 * Each root is held as an offset from its nearer pole, so that every pⱼ − λ has full relative accuracy. The steps are
 * the "middle way" and "fixed weight" models of Li (LAPACK Working Note 89), kept inside a bracket. z is then
 * recomputed so that the roots are exact for it, which makes the vectors orthogonal however close the roots lie (Gu and
 * Eisenstat, 1994).
 */

/** Steps after which every other one is a bisection. That closes any bracket well within the cap. */
const TRUSTED_STEPS = 12;
const MAX_STEPS = 200;

export class SecularEquation {
  /** The number of poles. */
  size = 0;
  /** d, strictly ascending and of order 1 at most. */
  readonly nodes: Float64Array;
  /** Nonzero. `solve` replaces it by the vector for which the roots are exact. */
  readonly z: Float64Array;

  private readonly squared: boolean;
  private readonly epsilon: number;
  private readonly weights: Float64Array;
  private readonly products: Float64Array;
  /** Root i is pole `origins[i]` plus `offsets[i]`. */
  private readonly origins: Int32Array;
  private readonly offsets: Float64Array;
  /** The poles as seen from the one below the current root, and from the one above. */
  private fromBelow: Float64Array;
  private fromAbove: Float64Array;
  /** The sums over the lower and the upper poles at the last point evaluated, and their derivatives. */
  private lower = 0.5;
  private upper = 0.5;
  private lowerSlope = 0.5;
  private upperSlope = 0.5;

  /** `vector` supplies arrays as long as the largest equation; `epsilon` is the accuracy wanted of the roots. */
  constructor(poles: "nodes" | "squares", epsilon: number, vector: () => Float64Array, origins: Int32Array) {
    this.squared = poles === "squares";
    this.epsilon = epsilon;
    this.nodes = vector();
    this.z = vector();
    this.weights = vector();
    this.products = vector();
    this.offsets = vector();
    this.fromBelow = vector();
    this.fromAbove = vector();
    this.origins = origins;
  }

  solve(): void {
    const { size, z, weights, products } = this;
    for (let j = 0; j < size; j++) {
      weights[j] = z[j] * z[j];
      products[j] = 1;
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
    for (let j = 0; j < size; j++) z[j] = Math.sign(z[j]) * Math.sqrt(Math.abs(products[j]));
  }

  /** Eigenvalue or singular value i. */
  root(i: number): number {
    const node = this.nodes[this.origins[i]];
    return this.squared ? Math.sqrt(node * node + this.offsets[i]) : node + this.offsets[i];
  }

  /** Writes zⱼ / (pⱼ − λᵢ), an eigenvector for root i, and returns its squared length. */
  vector(i: number, out: Float64Array): number {
    const { size, nodes, z, squared } = this;
    const origin = nodes[this.origins[i]];
    const offset = this.offsets[i];
    let sum = 0;
    for (let j = 0; j < size; j++) {
      const node = nodes[j];
      const x = z[j] / ((squared ? (node - origin) * (node + origin) : node - origin) - offset);
      out[j] = x;
      sum += x * x;
    }
    return sum;
  }

  private measureFrom(pole: number, out: Float64Array): void {
    const { size, nodes } = this;
    const origin = nodes[pole];
    if (this.squared) for (let j = 0; j < size; j++) out[j] = (nodes[j] - origin) * (nodes[j] + origin);
    else for (let j = 0; j < size; j++) out[j] = nodes[j] - origin;
  }

  /** Root i's factor in Löwner's formula, zⱼ² = (λⱼ − pⱼ) Π (λᵢ − pⱼ) / (pᵢ − pⱼ) over i ≠ j. */
  private accumulateProducts(i: number): void {
    const { size, products, fromBelow } = this;
    const poles = this.origins[i] === i ? fromBelow : this.fromAbove;
    const offset = this.offsets[i];
    for (let j = 0; j < i; j++) products[j] *= (poles[j] - offset) / fromBelow[j];
    products[i] *= poles[i] - offset;
    for (let j = i + 1; j < size; j++) products[j] *= (poles[j] - offset) / fromBelow[j];
  }

  /** Sums the poles up to `split` and those beyond it, each from the far end, where the terms tend to be small. */
  private evaluate(poles: Float64Array, split: number, x: number): void {
    const weights = this.weights;
    let sum = 0;
    let slope = 0;
    for (let j = 0; j <= split; j++) {
      const inverse = 1 / (poles[j] - x);
      const term = weights[j] * inverse;
      sum += term;
      slope += term * inverse;
    }
    this.lower = sum;
    this.lowerSlope = slope;
    sum = 0;
    slope = 0;
    for (let j = this.size - 1; j > split; j--) {
      const inverse = 1 / (poles[j] - x);
      const term = weights[j] * inverse;
      sum += term;
      slope += term * inverse;
    }
    this.upper = sum;
    this.upperSlope = slope;
  }

  private findInnerRoot(i: number): void {
    const half = this.fromBelow[i + 1] / 2;
    this.evaluate(this.fromBelow, i, half);
    // The origin's term cannot outweigh all terms of the other sign, which bounds the root away from it.
    if (1 + this.lower + this.upper >= 0) this.refine(i, i, i + 1, this.weights[i] / (1 + this.upper), half);
    else this.refine(i, i + 1, i, this.weights[i + 1] / -this.lower, half);
  }

  private findLastRoot(): void {
    const { weights } = this;
    const last = this.size - 1;
    if (last === 0) {
      this.origins[0] = 0;
      this.offsets[0] = weights[0];
      return;
    }
    let total = 0;
    for (let j = 0; j <= last; j++) total += weights[j];
    this.evaluate(this.fromBelow, last - 1, total);
    this.refine(last, last, last - 1, weights[last], total);
  }

  /** Finds root i at a distance from pole `origin` between `least` and `most`, where f has just been evaluated. */
  private refine(i: number, origin: number, neighbor: number, least: number, most: number): void {
    const { epsilon } = this;
    const side = origin === i ? 1 : -1;
    const poles = origin === i ? this.fromBelow : this.fromAbove;
    const gap = poles[neighbor];
    const weight = this.weights[origin];
    const outside = side * gap < 0;
    // No pole is nearer than the origin, so a step of relative size h leaves a relative error of about h².
    const finalStep = Math.sqrt(epsilon) / 4;
    let near = least / 2;
    let far = most;
    let distance = most;
    let fixedWeight = true;
    let previous = 0;
    for (let step = 0; step < MAX_STEPS; step++) {
      const { lower, upper, lowerSlope, upperSlope } = this;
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
    this.offsets[i] = side * distance;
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
