// The eigenvalues of greatest magnitude of a symmetric operator, by Lanczos with thick restarts (Wu and Simon, 2000).
//
// One Krylov space holds only one vector of a repeated eigenvalue. So the pairs that a run finds are locked, and runs from
// new random vectors, orthogonal to them, follow until one shows that no copy is left. To show it, a run tracks how much
// it would have amplified a copy of each locked value: once that is enormous and none has appeared, there is none.
import { ConvergenceError, LimitError, Matrix } from "@orthant/linalg-core";
import { withWorkspace } from "@orthant/linalg-core/kernels";
import { readOptions } from "@orthant/linalg-core/support";
import { eigh } from "../../eigh/eigh.js";
import { iterationsOption, toleranceOption } from "../../shared/checks.js";
import { PRECISION } from "../../shared/precision.js";
import type { Product } from "../iterative/space.js";
import { countOption } from "../storage/checks.js";
import { MAX_ENTRIES } from "../storage/compressed.js";
import { KrylovBasis } from "./basis.js";

/**
 * What {@link sparseEigh} and {@link sparseSvd} have in common.
 * @category Sparse eigenvalues
 */
export interface LanczosOptions {
  /** How many values to find. */
  readonly count: number;
  /** The residual at which a pair is accepted, relative to its value in the iteration. Default: 1e-12. */
  readonly tolerance?: number;
  /** The most products or solves in all. Default: 1000 times `count`, and at least 10,000. */
  readonly maxIterations?: number;
  /** Decides the random starts. Default: 1. */
  readonly seed?: number;
}

export function readLanczosOptions(
  operation: string,
  options: LanczosOptions,
  most: number,
  own: readonly string[],
): Required<LanczosOptions> {
  const given = readOptions(operation, options, ["count", "tolerance", "maxIterations", "seed", ...own] as "count"[]);
  const count = countOption(operation, "count", given.count, 0, most);
  return {
    count,
    tolerance: toleranceOption(operation, given.tolerance, 1e-12),
    maxIterations: iterationsOption(operation, given.maxIterations, Math.max(10_000, 1000 * count)),
    seed: given.seed ?? 1,
  };
}

export interface Eigenproblem extends Required<LanczosOptions> {
  readonly size: number;
  /** Takes the product of a vector with the mass. */
  readonly operator: Product;
  readonly mass?: Product;
  /** Values below this share of the greatest are all rounding, and alike. */
  readonly negligible: number;
  /**
   * Whether each vector goes through the operator once more. That removes what a singular mass does not see, and what
   * the rounding of a nearly singular, unsymmetric solver has mixed in.
   */
  readonly purifies: boolean;
}

export interface Eigenpair {
  readonly value: number;
  readonly vector: Float64Array;
}

interface RitzPair {
  readonly value: number;
  /** Its vector, in the run's basis. */
  readonly weights: number[];
}

/** A copy of a locked value that may have been missed, with its part in each basis vector if it had 1 in the first. */
interface Phantom {
  readonly value: number;
  parts: number[];
}

/** A value below this share of a run's greatest has lost digits to it, and waits for a run without it. */
const TRUSTED_RANGE = 1e-4;
/** A copy escapes with a probability of about one in this. */
const CERTAINTY = 1e6;
/** Values this close are the same to the search for copies. */
const SAME_VALUE = 1e-11;

const runLength = ({ size, count }: Eigenproblem): number => Math.min(size, Math.max(2 * count + 10, 30));
const dotOf = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((sum, value, i) => sum + value * b[i], 0);

class Lanczos {
  /** The values of the basis's first columns. */
  readonly locked: number[] = [];
  private iterations = 0;
  /** The lower triangle of the operator in the present run's basis, with a last row for the next vector. */
  private readonly projected: Matrix;

  constructor(
    private readonly operation: string,
    private readonly problem: Eigenproblem,
    private readonly basis: KrylovBasis,
  ) {
    this.projected = Matrix.zeros(runLength(problem) + 1, runLength(problem));
  }

  /** Gives whether it locked anything. */
  run(): boolean {
    const { basis, locked, problem, projected } = this;
    const first = locked.length;
    const least = Math.min(...locked.map(Math.abs));
    let phantoms = locked
      .filter((value) => this.exceeds(value, least))
      .map((value): Phantom => ({ value, parts: [1] }));
    if ((first === problem.count && phantoms.length === 0) || !basis.seed(first)) return false;
    projected.fill(0);
    for (let steps = 1, kept = 0, size = 0; ; steps++) {
      const j = steps - 1;
      const beta = this.extend(j, j === kept ? 0 : j - 1);
      size = Math.max(size, Math.abs(projected.get(j, j)), beta);
      const isClosed = beta <= 16 * PRECISION.float64.epsilon * size || first + steps === problem.size;
      const isFull = steps === projected.cols;
      const row = projected.row(j).toArray().slice(0, steps);
      for (const { value, parts } of phantoms) parts.push((value * parts[j] - dotOf(row, parts)) / beta);
      phantoms = phantoms.filter(({ parts }) => Math.abs(parts[steps]) < CERTAINTY * Math.sqrt(problem.size));

      // A long basis is looked at less often, since that costs the cube of its length.
      const pairs = isClosed || isFull || steps % Math.ceil(steps / 32) ** 2 === 0 ? this.ritzPairs(steps) : undefined;
      const wanted = pairs?.filter((pair, rank) => this.isWanted(pair.value, rank, pairs[0].value));
      if (wanted?.length === 0 && (isClosed || phantoms.length === 0)) return false;
      if (wanted?.length && (isClosed || wanted.every((pair) => this.hasConverged(pair, beta)))) {
        this.lock(wanted);
        return true;
      }
      basis.scale(first + steps, 1 / beta);
      projected.set(steps, j, beta);
      if (isFull && pairs && wanted) {
        kept = steps = Math.floor((2 * wanted.length + steps) / 3);
        this.restart(pairs.slice(0, kept), beta, phantoms);
      }
    }
  }

  /** Puts what is new in the image of vector j after it, and gives its length. Only those from `coupled` on overlap it. */
  private extend(j: number, coupled: number): number {
    const { basis, problem } = this;
    const first = this.locked.length;
    if (this.iterations++ >= problem.maxIterations) {
      const got = `${Math.min(first, problem.count)} of them, and no proof that none is missing`;
      throw new ConvergenceError(
        this.operation,
        `expected ${problem.count} values within ${problem.maxIterations} iterations, got ${got}`,
      );
    }
    basis.apply(first + j, first + j + 1);
    this.projected.set(j, j, basis.project(first + coupled, first + j + 1));
    return basis.orthogonalize(first + j + 1);
  }

  /** By descending magnitude. */
  private ritzPairs(steps: number): RitzPair[] {
    const { values, vectors } = eigh(this.projected.block(0, 0, steps, steps));
    const pairs = values.toArray().map((value, k) => ({ value, weights: vectors.column(k).toArray() }));
    return pairs.sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  }

  private noise(): number {
    return this.problem.negligible * Math.abs(this.locked[0] ?? 0);
  }

  private exceeds(value: number, other: number): boolean {
    return Math.abs(value) > (1 + SAME_VALUE) * Math.abs(other) + this.noise();
  }

  private isWanted(value: number, rank: number, greatest: number): boolean {
    const { count } = this.problem;
    if (rank >= count || Math.abs(value) < TRUSTED_RANGE * Math.abs(greatest)) return false;
    return rank + this.locked.filter((other) => !this.exceeds(value, other)).length < count;
  }

  private hasConverged({ value, weights }: RitzPair, beta: number): boolean {
    const tolerance = Math.max(this.problem.tolerance, PRECISION.float64.epsilon);
    return Math.abs(beta * weights[weights.length - 1]) <= tolerance * Math.abs(value) + this.noise();
  }

  private restart(kept: readonly RitzPair[], beta: number, phantoms: readonly Phantom[]): void {
    const { basis, projected } = this;
    const [first, steps] = [this.locked.length, projected.cols];
    basis.combine(
      first,
      kept.map(({ weights }) => weights),
    );
    basis.move(first + steps, first + kept.length);
    projected.fill(0);
    kept.forEach(({ value, weights }, k) => {
      projected.set(k, k, value);
      projected.set(kept.length, k, beta * weights[steps - 1]);
    });
    for (const phantom of phantoms) {
      phantom.parts = [...kept.map(({ weights }) => dotOf(weights, phantom.parts)), phantom.parts[steps]];
    }
  }

  /** Adds the pairs to those that are locked, and lets the least of them all go where there are too many. */
  private lock(pairs: readonly RitzPair[]): void {
    const { basis, locked, problem } = this;
    basis.combine(
      locked.length,
      pairs.map(({ weights }) => weights),
    );
    for (const { value } of pairs) {
      if (problem.purifies) basis.purify(locked.length);
      locked.push(value);
    }
    while (locked.length > problem.count) {
      const least = locked.reduce((best, value, k) => (Math.abs(value) < Math.abs(locked[best]) ? k : best), 0);
      basis.move(locked.length - 1, least);
      locked[least] = locked[locked.length - 1];
      locked.pop();
    }
  }
}

/** In no order. There are fewer than were asked for only where the mass has a lower rank. */
export function dominantEigenpairs(operation: string, problem: Eigenproblem): Eigenpair[] {
  const { size, count, operator, mass, seed } = problem;
  const columns = count + runLength(problem) + 1;
  if (size * columns > MAX_ENTRIES) {
    throw new LimitError(
      operation,
      `expected a basis of at most ${MAX_ENTRIES} entries, got ${columns} vectors of ${size}`,
    );
  }
  return withWorkspace("float64", KrylovBasis.scratch(size, columns), (workspace) => {
    const basis = new KrylovBasis(operation, workspace, size, columns, operator, mass, seed);
    const lanczos = new Lanczos(operation, problem, basis);
    while (lanczos.run());
    return lanczos.locked.map((value, k) => ({ value, vector: basis.column(k).slice() }));
  });
}

/** The vectors as the columns of a matrix. */
export function columnsOf(size: number, pairs: readonly Eigenpair[]): Matrix {
  const matrix = Matrix.zeros(size, pairs.length);
  pairs.forEach(({ vector }, j) => {
    for (let i = 0; i < size; i++) matrix.data[i * pairs.length + j] = vector[i];
  });
  return matrix;
}
