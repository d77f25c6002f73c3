/**
 * The QR iteration from complex Hessenberg form to a triangle, one shift a sweep. A small matrix takes Wilkinson's
 * shifts, and a large one those that aggressive early deflation leaves (Braman, Byers and Mathias, 2002, part II).
 */
import { Complex } from "@orthant/linalg-core/complex";
import { transformOutsideWindow } from "../../schur/early-deflation.js";
import { greatestInBlock, keepsEigenvalue, PATIENCE, requireSweepsLeft, underflowFloor } from "../../schur/split.js";
import { leadingDimension } from "../../shared/load.js";
import { threshold } from "../../shared/thresholds.js";
import { applyComplexReflectors } from "../householder/apply.js";
import { complexHessenbergScratch, reduceComplexToHessenberg } from "../householder/hessenberg.js";
import { makeComplexReflector, reflect } from "../householder/reflector.js";
import { clearBelow, setComplexIdentity, setElement } from "../kernels/workspace.js";
import { modulus } from "../scalar.js";
import { ComplexRotation, type ComplexSchurProblem, raiseEigenvalue } from "./rotation.js";

/** Up to this order, a window would cost more than it saves. */
const largestWithoutWindow = (): number => threshold(90, 8);
const windowOrder = (n: number): number => threshold(Math.min(88, 8 * Math.round(Math.sqrt(n) / 4)), 5);
/** Where early deflation finds this share of its window converged, it runs again at once, without a sweep. */
const RICH_YIELD = 0.2;

/** The scratch that {@link iterateToTriangle} takes. */
export function complexIterationScratch(n: number): number {
  const order = windowOrder(n);
  return 2 * order * (leadingDimension(order) + 1) + n * order + complexHessenbergScratch(order) + 80;
}

/** Brings H to triangular form. Throws `ConvergenceError` at the problem's cap. */
export function iterateToTriangle(problem: ComplexSchurProblem): void {
  const usesWindow = problem.n > largestWithoutWindow();
  let idleSweeps = 0;
  for (let hi = problem.n; hi > 0; ) {
    const lo = splitOffBlock(problem, hi, idleSweeps);
    if (hi - lo === 1) {
      hi = lo;
      idleSweeps = 0;
      continue;
    }
    let shifts: Complex[] = [];
    if (usesWindow) {
      const order = Math.min(hi - lo, windowOrder(problem.n));
      const unconverged = deflateEarly(problem, lo, hi, order);
      const converged = order - unconverged.length;
      hi -= converged;
      if (converged > 0) idleSweeps = 0;
      if (converged > RICH_YIELD * order || hi - lo < 2) continue;
      shifts = unconverged.slice(0, Math.ceil(order * 0.67));
    }
    requireSweepsLeft(problem, idleSweeps++);
    if (idleSweeps % (usesWindow ? 4 : 10) === 0) shifts = [exceptionalShift(problem, hi, idleSweeps)];
    else if (!usesWindow) shifts = [wilkinsonShift(problem, hi)];
    for (const shift of shifts) sweep(problem, lo, hi, shift);
  }
}

/** Zeros the lowest negligible subdiagonal element above row `hi`, and gives its row: the start of the last unreduced block. */
function splitOffBlock(problem: ComplexSchurProblem, hi: number, idleSweeps: number): number {
  const { ws, h, ld, tolerance } = problem;
  const { data, im } = ws;
  const size = (at: number): number => Math.abs(data[at]) + Math.abs(data[at + im]);
  // A bulge can underflow on its way through a steeply graded block, and then no shift ever arrives.
  const floor = Math.max(
    underflowFloor(problem),
    idleSweeps < PATIENCE ? 0 : tolerance * greatestInBlock(problem, 0, hi),
  );
  for (let k = hi - 1, own = h + k * (ld + 1); k > 0; k--, own -= ld + 1) {
    const before = own - ld - 1;
    const element = size(own - ld);
    if (element > floor) {
      const neighbors = size(before) + size(own) || (k > 1 ? size(before - ld) : 0) + (k + 1 < hi ? size(own + 1) : 0);
      if (element > tolerance * neighbors) continue;
      const gap = Math.abs(data[before] - data[own]) + Math.abs(data[before + im] - data[own + im]);
      if (!keepsEigenvalue(element, size(own - 1), size(own), gap, tolerance, floor)) continue;
    }
    setElement(ws, own - ld, 0);
    return k;
  }
  return 0;
}

/** The eigenvalue of the 2×2 block that ends at `hi` which is the nearer to its last element. */
function wilkinsonShift({ ws: { data, im }, h, ld }: ComplexSchurProblem, hi: number): Complex {
  const d = h + (hi - 1) * (ld + 1);
  const [a, b, c] = [d - ld - 1, d - 1, d - ld];
  const [halfRe, halfIm] = [(data[a] - data[d]) / 2, (data[a + im] - data[d + im]) / 2];
  const above = modulus(data[b], data[b + im]);
  const unit = modulus(halfRe, halfIm) + Math.sqrt(above) * Math.sqrt(modulus(data[c], data[c + im]));
  if (above === 0 || unit === 0) return new Complex(data[d], data[d + im]);
  // In that unit, the shift is d − b c / (p + √(p² + b c)), with the root on the side of p.
  const [p, q] = [halfRe / unit, halfIm / unit];
  const [bRe, bIm] = [data[b] / above, data[b + im] / above];
  const [cRe, cIm] = [(data[c] / unit) * (above / unit), (data[c + im] / unit) * (above / unit)];
  const [productRe, productIm] = [bRe * cRe - bIm * cIm, bRe * cIm + bIm * cRe];
  const [x, y] = [p * p - q * q + productRe, 2 * p * q + productIm];
  const major = Math.sqrt((modulus(x, y) + Math.abs(x)) / 2);
  const minor = major === 0 ? 0 : y / (2 * major);
  const [rootRe, rootIm] = x < 0 ? [minor, major] : [major, minor];
  const sign = p * rootRe + q * rootIm < 0 ? -1 : 1;
  const [u, v] = [p + sign * rootRe, q + sign * rootIm];
  const factor = unit / (u * u + v * v);
  const [stepRe, stepIm] = [factor * (productRe * u + productIm * v), factor * (productIm * u - productRe * v)];
  return new Complex(data[d] - (stepRe || 0), data[d + im] - (stepIm || 0));
}

/** A shift that breaks a symmetry which holds the iteration still, as in a cyclic permutation. Its angle never repeats. */
function exceptionalShift({ ws: { data, im }, h, ld }: ComplexSchurProblem, hi: number, attempt: number): Complex {
  const last = h + (hi - 1) * (ld + 1);
  const radius = 0.75 * modulus(data[last - ld], data[last - ld + im]);
  return Complex.fromPolar(radius, 0.72 * attempt).add(new Complex(data[last], data[last + im]));
}

/** One implicit QR step on the block `lo` up to `hi`. */
function sweep(problem: ComplexSchurProblem, lo: number, hi: number, shift: Complex): void {
  const { ws, n, h, ld, hasVectors } = problem;
  const { data, im } = ws;
  const rotation = new ComplexRotation(problem);
  for (let k = lo; k < hi - 1; k++) {
    const left = Math.max(lo, k - 1);
    const at = h + k + left * ld;
    const isFirst = k === lo;
    rotation.aim(
      data[at] - (isFirst ? shift.re : 0),
      data[at + im] - (isFirst ? shift.im : 0),
      data[at + 1],
      data[at + 1 + im],
    );
    rotation.apply(k, left, hasVectors ? n : hi, hasVectors ? 0 : lo, Math.min(k + 3, hi));
    if (!isFirst) setElement(ws, at + 1, 0);
  }
}

/**
 * Brings the last `order` rows of the block to a triangle, which turns the subdiagonal element beside them into a spike.
 * An eigenvalue whose part of the spike is negligible stays at the end, converged. Gives the others.
 */
function deflateEarly(problem: ComplexSchurProblem, lo: number, hi: number, order: number): Complex[] {
  const { ws, h, ld, tolerance } = problem;
  const { data, im } = ws;
  const corner = h + (hi - order) * (ld + 1);
  const coupling = hi - order > lo ? ws.asum(1, corner - ld) : 0;
  const ldw = leadingDimension(order);
  const t = ws.allocate(2 * order * ldw);
  const window = { ...problem, n: order, h: t, z: t + order * ldw, ld: ldw, hasVectors: true };
  ws.copyMatrix(false, order, order, corner, ld, t, ldw);
  setComplexIdentity(ws, order, order, window.z, ldw);
  iterateToTriangle(window);

  const unconverged: Complex[] = [];
  for (let last = order - 1; unconverged.length <= last; ) {
    const at = t + last * (ldw + 1);
    const allowed = Math.max(underflowFloor(problem), tolerance * (ws.asum(1, at) || coupling));
    if (coupling * ws.asum(1, window.z + last * ldw) <= allowed) last--;
    else raiseEigenvalue(window, last, unconverged.push(new Complex(data[at], data[at + im])) - 1);
  }
  if (unconverged.length < order) {
    if (unconverged.length > 1) restoreHessenberg(window, unconverged.length);
    if (unconverged.length > 0) ws.turn(1, data[window.z], -data[window.z + im], corner - ld, 1);
    else if (coupling > 0) setElement(ws, corner - ld, 0);
    ws.copyMatrix(false, order, order, t, ldw, corner, ld);
    transformOutsideWindow(problem, lo, hi, window);
  }
  ws.release(t);
  return unconverged;
}

/** Folds the first `count` elements of the spike into one, and returns that part of the window to Hessenberg form. */
function restoreHessenberg({ ws, n, h, z, ld }: ComplexSchurProblem, count: number): void {
  const v = ws.allocate(2 * n);
  const tau = v + n;
  ws.copyMatrix(true, count, 1, z, ld, v, n);
  makeComplexReflector(ws, count, v, tau);
  reflect(ws, "left", count, n, v, tau, h, ld);
  reflect(ws, "right", count, count, v, tau, h, ld);
  reflect(ws, "right", n, count, v, tau, z, ld);
  applyComplexReflectors(ws, "right", false, reduceComplexToHessenberg(ws, n, 0, count, h, ld, tau), count, n, z, ld);
  clearBelow(ws, count, count, h, ld, 1);
  ws.release(v);
}
