/**
 * The exponential by scaling and squaring (Al-Mohy and Higham, 2009): a Padé approximant of A / 2ˢ, squared s times. The
 * degree and s follow ‖Aᵏ‖^(1/k), which for a matrix far from normal is much less than ‖A‖, so no digits go to needless
 * squarings. The coefficients are real, so this serves complex matrices too.
 */
import type { StridedMatrix } from "@orthant/linalg-core";
import type { Workspace } from "@orthant/linalg-core/kernels";
import { factorColumns } from "../lu/factor.js";
import { allocateBasis, type Basis, basisScratch } from "../shared/basis.js";
import type { BlockWorkspace } from "../shared/kernels.js";
import { clearBlock, loadFinite, scaleBlock } from "../shared/load.js";
import { estimateOneNorm } from "../systems/norm-estimate.js";

/** By degree, the size up to which the approximant's backward error is below the unit roundoff. */
const REACH = { 3: 1.495585217958292e-2, 5: 0.253939833006323, 7: 0.9504178996162932, 9: 2.097847961257068, 13: 4.25 };
type Degree = keyof typeof REACH;

/** The tenth power of a larger matrix might overflow. */
const GREATEST_NORM = 1e28;

/** How to form the matrix of an operand's magnitudes, which is real. */
export interface Magnitudes {
  readonly real: Workspace;
  of(at: number): number;
}

/** The capacity that {@link exponentiate} takes. */
export function exponentialScratch(n: number): number {
  return 7 * basisScratch(n, n) + 4 * (n + 16);
}

/** The n×n matrices of one exponential, which all have the same leading dimension. */
class Pade {
  private readonly size: number;
  /** A², A⁴, A⁶ and A⁸, as far as they have been formed. */
  private readonly powers: number[] = [];
  /** log₂ ‖|A|ᵏ‖₁ from k = 1 on, as far as it has been needed. */
  private readonly growth: number[] = [];
  private readonly u: number;
  private readonly v: number;
  private readonly sums: number;
  private readonly norm: number;

  constructor(
    private readonly ws: BlockWorkspace,
    private readonly a: number,
    private readonly n: number,
    private readonly ld: number,
    private readonly magnitudes: Magnitudes,
  ) {
    this.size = ld * n;
    this.u = ws.allocate(this.size);
    this.v = ws.allocate(this.size);
    this.sums = ws.allocate(2 * n);
    this.norm = ws.oneNorm(n, n, a, ld);
  }

  /** The least degree that will do, and the halvings that it needs. */
  choose(): { degree: Degree; halvings: number } {
    const { ws, n, ld } = this;
    const suffices = (degree: Degree, size: number): boolean =>
      size <= REACH[degree] && this.extraHalvings(degree, 0) === 0;
    const [second, fourth] = [1, 2].map((k) => ws.oneNorm(n, n, this.power(k), ld));
    const low = Math.max(fourth ** (1 / 4), (second * fourth) ** (1 / 6));
    for (const degree of [3, 5] as const) if (suffices(degree, low)) return { degree, halvings: 0 };
    const eighth = this.estimateRoot(2, 2);
    const middle = Math.max(ws.oneNorm(n, n, this.power(3), ld) ** (1 / 6), eighth);
    for (const degree of [7, 9] as const) if (suffices(degree, middle)) return { degree, halvings: 0 };
    const high = middle <= REACH[13] ? middle : Math.min(middle, Math.max(eighth, this.estimateRoot(2, 3)));
    const halvings = Math.max(0, Math.ceil(Math.log2(high / REACH[13])));
    return { degree: 13, halvings: halvings + this.extraHalvings(13, halvings) };
  }

  /** Gives the offsets of the approximant at A / 2^`halvings`, and of a matrix that is free. */
  evaluate(degree: Degree, halvings: number): [result: number, spare: number] {
    const { ws, a, n, ld, u, v, size } = this;
    const terms = [1];
    for (const [k, power] of [a, ...this.powers].entries())
      scaleBlock(ws, n, n, 2 ** (-halvings * (2 * k || 1)), power, ld);
    for (let k = 1; k <= degree; k++) terms.push((terms[k - 1] * (degree - k + 1)) / (k * (2 * degree - k + 1)));
    // The approximant is (V − U)⁻¹ (V + U), where U has the odd powers and V the even ones.
    this.polynomial(
      terms.filter((_, k) => k % 2 === 1),
      v,
    );
    this.multiply(a, v, 0, u);
    this.polynomial(
      terms.filter((_, k) => k % 2 === 0),
      v,
    );
    ws.copy(size, v, 1, a, 1);
    ws.axpy(size, -1, u, 1, a, 1);
    ws.axpy(size, 1, u, 1, v, 1);
    factorColumns(ws, n, 0, n, a, ld, this.sums);
    ws.swapRows(n, v, ld, this.sums, 0, n);
    ws.trsm("left", "lower", false, true, n, n, a, ld, v, ld);
    ws.trsm("left", "upper", false, false, n, n, a, ld, v, ld);
    return [v, u];
  }

  multiply(x: number, y: number, kept: number, product: number): void {
    const { n, ld } = this;
    this.ws.gemm(false, false, n, n, n, 1, x, ld, y, ld, kept, product, ld);
  }

  /** A²ᵏ. */
  private power(k: number): number {
    const { powers } = this;
    while (powers.length < k) {
      const next = this.ws.allocate(this.size);
      this.multiply(powers[0] ?? this.a, powers.at(-1) ?? this.a, 0, next);
      powers.push(next);
    }
    return powers[k - 1];
  }

  /** Writes Σ `terms[k]` A²ᵏ. Of seven terms, the last three are A⁶ times a sum of lower powers. */
  private polynomial(terms: readonly number[], target: number): void {
    const { ws, n, ld, size } = this;
    const combine = (weights: readonly number[], sum: number): void => {
      clearBlock(ws, size, 1, sum, size);
      for (const [k, weight] of weights.entries()) ws.axpy(size, weight, this.power(k + 1), 1, sum, 1);
    };
    combine(terms.slice(1, terms.length === 7 ? 4 : undefined), target);
    for (let j = 0; j < n; j++) ws.data[target + j * (ld + 1)] += terms[0];
    if (terms.length < 7) return;
    const high = ws.allocate(size);
    combine(terms.slice(4), high);
    this.multiply(this.power(3), high, 1, target);
    ws.release(high);
  }

  /** An estimate of ‖Aᵏ‖^(1/k) for k = 2 (i + j), from products with vectors. */
  private estimateRoot(i: number, j: number): number {
    const { ws, n, ld } = this;
    const [first, second] = [this.power(i), this.power(j)];
    const image = ws.allocate(n);
    const norm = estimateOneNorm(ws, n, (x, transpose) => {
      ws.gemv(transpose, n, n, 1, first, ld, x, 1, 0, image, 1);
      ws.gemv(transpose, n, n, 1, second, ld, image, 1, 0, x, 1);
    });
    ws.release(image);
    return norm ** (1 / (2 * (i + j)));
  }

  /** Powers that are small only by cancellation carry large rounding errors. So many more halvings keep those harmless. */
  private extraHalvings(degree: Degree, halvings: number): number {
    // log₂ of the error's first coefficient, (m!)² / ((2m)! (2m + 1)!), over the unit roundoff.
    let leading = 53 - Math.log2(2 * degree + 1);
    for (let k = 1; k <= degree; k++) leading -= 2 * Math.log2(degree + k);
    const needed = (growth: number): number =>
      Math.ceil((leading + growth - Math.log2(this.norm)) / (2 * degree)) - halvings;
    if (!(needed((2 * degree + 1) * Math.log2(this.norm)) > 0)) return 0;
    return Math.max(0, needed(this.growthOf(2 * degree + 1)));
  }

  /** log₂ ‖|A|ᵏ‖₁, which k products with a vector give exactly. Until the approximant is formed, |A| lies in U. */
  private growthOf(k: number): number {
    const { a, n, ld, u, sums, growth, magnitudes } = this;
    const { real } = magnitudes;
    if (growth.length === 0) {
      for (let j = 0; j < n; j++) for (let i = j * ld; i < j * ld + n; i++) real.data[u + i] = magnitudes.of(a + i);
      real.data.fill(1, sums, sums + n);
    }
    while (growth.length < k) {
      real.gemv(true, n, n, 1, u, ld, sums, 1, 0, sums + n, 1);
      const greatest = real.maxAbs(n, sums + n);
      for (let i = 0; i < n; i++) real.data[sums + i] = greatest > 0 ? real.data[sums + n + i] / greatest : 0;
      growth.push((growth.at(-1) ?? 0) + Math.log2(greatest));
    }
    return growth[k - 1];
  }
}

/**
 * Gives the exponential in the workspace, with elements that are not finite where it overflows. For an upper triangular
 * matrix, `restoreBands` writes the exact diagonal and superdiagonal of exp(`factor` A) before and after each squaring.
 */
export function exponentiate(
  ws: BlockWorkspace,
  source: StridedMatrix,
  magnitudes: Magnitudes,
  restoreBands?: (x: number, ld: number, factor: number) => void,
): Basis {
  const n = source.rows;
  const a = allocateBasis(ws, n, n);
  const ld = a.stride;
  if (n === 0) return a;
  const greatest = loadFinite("expm", ws, source, a.offset, ld);
  const early = Math.max(0, Math.ceil(Math.log2((greatest / GREATEST_NORM) * n)));
  scaleBlock(ws, n, n, 2 ** -early, a.offset, ld);
  const pade = new Pade(ws, a.offset, n, ld, magnitudes);
  const { degree, halvings } = pade.choose();
  let [x, spare] = pade.evaluate(degree, halvings);
  for (let left = early + halvings; ; left--) {
    restoreBands?.(x, ld, 2 ** -left);
    if (left === 0) return { ...a, offset: x };
    pade.multiply(x, x, 0, spare);
    [x, spare] = [spare, x];
  }
}
