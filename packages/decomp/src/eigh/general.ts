/**
 * The symmetric or Hermitian eigenproblem with all its options. A mass M = L Lᵀ turns A into L⁻¹ A L⁻ᵀ. The tridiagonal
 * matrix is real either way, and only the eigenvectors that are wanted are carried back from it.
 */
import {
  type DType,
  InvalidValueError,
  LimitError,
  ShapeError,
  type StridedMatrix,
  type Vector,
} from "@orthant/linalg-core";
import type { Workspace } from "@orthant/linalg-core/kernels";
import { describeValue, readOptions } from "@orthant/linalg-core/support";
import { factorOrRefuse } from "../cholesky/factor.js";
import type { Reflectors } from "../householder/sequence.js";
import { allocateBasis, type Basis, basisScratch, sortSpectrum } from "../shared/basis.js";
import { choiceOption, isUpperOption } from "../shared/checks.js";
import type { BlockWorkspace } from "../shared/kernels.js";
import { clearBlock, safeScale, scaleBlock, setIdentity } from "../shared/load.js";
import { type Band, borrowBand, toVector } from "../spectral/band.js";
import { type Convergence, convergenceOf } from "../spectral/convergence.js";
import { largestIterated } from "../spectral/tuning.js";
import { divideTridiagonal, divideTridiagonalScratch } from "../tridiagonal/divide.js";
import { iterateTridiagonal } from "../tridiagonal/iterate.js";
import { loadSymmetric } from "../tridiagonal/load.js";
import type { EighOptions, EighRangeOptions } from "./eigh.js";

type Range = EighRangeOptions["range"];

/** A caller's options, checked and with their defaults. */
export interface EighRequest {
  readonly wantsVectors: boolean;
  readonly isUpper: boolean;
  readonly range: Range | undefined;
  readonly convergence: Convergence;
}

/** The steps in which real and complex matrices differ. */
export interface SymmetricSteps {
  readonly ws: BlockWorkspace;
  /** Where the tridiagonal problem is solved. */
  readonly real: Workspace;
  /** Completes a matrix from its lower triangle. */
  mirror(a: Basis): void;
  reduce(a: Basis, band: Band): Reflectors;
  /** Multiplies the first `cols` columns by the reduction's Q. */
  apply(q: Reflectors, vectors: Basis, cols: number): void;
}

const OPTION_NAMES = ["vectors", "triangle", "mass", "range", "tolerance", "maxIterations"] as const;
const VECTOR_CHOICES = [true, false];

export function eighRequest(
  n: number,
  dtype: DType,
  options?: Omit<EighOptions, "mass"> & Partial<EighRangeOptions> & { readonly mass?: unknown },
): EighRequest {
  const { vectors, triangle, range } = readOptions("eigh", options, OPTION_NAMES);
  if (range !== undefined) checkRange(range, n);
  return {
    wantsVectors: choiceOption("eigh", "vectors", vectors, VECTOR_CHOICES),
    isUpper: isUpperOption("eigh", triangle),
    range,
    convergence: convergenceOf("eigh", dtype, options),
  };
}

function checkRange(range: Range, n: number): void {
  const {
    start = 0,
    end = n,
    min = -Infinity,
    max = Infinity,
  } = readOptions("eigh", range, ["start", "end", "min", "max"]);
  const between = (low: unknown, high: unknown): string => `${describeValue(low)} to ${describeValue(high)}`;
  if (!(Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start <= end && end <= n)) {
    throw new ShapeError("eigh", `expected a range of indices within 0 to ${n}, got ${between(start, end)}`);
  }
  if (!(typeof min === "number" && typeof max === "number" && min <= max)) {
    throw new InvalidValueError("eigh", `expected a range of values with min ≤ max, got ${between(min, max)}`);
  }
}

/** The capacity that {@link findPairs} takes beside its steps. */
export function pairsScratch(n: number): number {
  return 3 * basisScratch(n, n) + divideTridiagonalScratch(n);
}

/** Overwrites A with L⁻¹ A L⁻ᵀ / `shrink`, where the mass is `scale` × L Lᵀ. */
function divideByMass(
  steps: SymmetricSteps,
  mass: StridedMatrix,
  a: Basis,
): { l: Basis; scale: number; shrink: number } {
  const { ws } = steps;
  const { offset, rows: n, stride } = a;
  const l = allocateBasis(ws, n, n);
  const scale = loadSymmetric("eigh (mass)", ws, mass, l);
  factorOrRefuse("eigh", "mass", ws, n, l.offset, stride);
  ws.trsm("left", "lower", false, false, n, n, l.offset, stride, offset, stride);
  ws.trsm("right", "lower", true, false, n, n, l.offset, stride, offset, stride);
  let greatest = 0;
  for (let j = 0; j < n; j++) greatest = Math.max(greatest, ws.maxAbs(n, offset + j * stride));
  if (!(greatest < Infinity)) {
    throw new LimitError(
      "eigh",
      `expected eigenvalues within the range of ${ws.dtype}, but the mass is too near singular`,
    );
  }
  const shrink = safeScale(ws, greatest);
  scaleBlock(ws, n, n, 1 / shrink, offset, stride);
  steps.mirror(a);
  return { l, scale, shrink };
}

/** Reads the lower triangles. Gives the chosen eigenvalues, and their vectors in the workspace if they are wanted. */
export function findPairs(
  source: StridedMatrix,
  mass: StridedMatrix | undefined,
  { wantsVectors, range = {}, convergence }: EighRequest,
  steps: SymmetricSteps,
): { values: Vector; vectors?: Basis } {
  const { ws, real } = steps;
  const n = source.rows;
  const a = allocateBasis(ws, n, n);
  const scale = loadSymmetric("eigh", ws, source, a);
  steps.mirror(a);
  const divided = mass && divideByMass(steps, mass, a);
  const band = borrowBand(n);
  const q = steps.reduce(a, band);
  const all = wantsVectors ? allocateBasis(ws, n, n) : undefined;
  if (all) {
    clearBlock(ws, n, n, all.offset, all.stride);
    setIdentity(real, n, n, all.offset, all.stride);
  }
  if (all && n > largestIterated()) divideTridiagonal(real, band, undefined, convergence, all);
  else iterateTridiagonal(real, band, 0, n, convergence, all);
  sortSpectrum(real, "ascending", n, band.diagonal, all);

  // The product of the scales may be out of range where an eigenvalue is not.
  const root = Math.sqrt(scale) * (divided ? Math.sqrt(divided.shrink) / Math.sqrt(divided.scale) : 1);
  const spectrum = toVector(
    band.diagonal.map((value) => value * root),
    n,
    root,
    ws.dtype,
  );
  let { start = 0, end = n } = range;
  while (start < end && spectrum.data[start] < (range.min ?? -Infinity)) start++;
  while (start < end && spectrum.data[end - 1] > (range.max ?? Infinity)) end--;
  const values = spectrum.slice({ start, end }).clone();
  if (!all) return { values };

  const vectors = { ...all, offset: all.offset + start * all.stride };
  steps.apply(q, vectors, values.length);
  if (divided) {
    ws.trsm("left", "lower", true, false, n, values.length, divided.l.offset, all.stride, vectors.offset, all.stride);
    scaleBlock(ws, n, values.length, 1 / Math.sqrt(divided.scale), vectors.offset, all.stride);
  }
  return { values, vectors };
}
