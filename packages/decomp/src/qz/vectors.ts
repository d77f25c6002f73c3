/**
 * The eigenvectors of a generalized Schur form, packed as those of `eig` are. Each solves (β H − α T) x = 0 from the
 * bottom up, with λ = α / β, so that an infinite eigenvalue is no special case. A divisor that vanishes is raised to
 * its rounding error, and a vector that grows large on the way is scaled down.
 */
import { orderOfBlockAt, orderOfBlockBefore } from "../schur/blocks.js";
import { SmallSystem } from "../schur/small-system.js";
import { clearBlock, scaleBlock } from "../shared/load.js";
import type { Pencil } from "./pencil.js";

/** α = `re` + i `im`, where the greater of |α| and β is 1. */
export interface Ratio {
  readonly re: number;
  readonly im: number;
  readonly beta: number;
}

export function ratioOf(re: number, im: number): Ratio {
  if (!Number.isFinite(re)) return { re: 1, im: 0, beta: 0 };
  const size = Math.max(1, Math.hypot(re, im));
  return { re: re / size, im: im / size, beta: 1 / size };
}

/** Overwrites H with the packed eigenvectors, of arbitrary lengths. It takes n columns of scratch. */
export function formPencilVectors(pencil: Pencil, real: readonly number[], imaginary: readonly number[]): void {
  const { ws, n, h, z, ld } = pencil;
  const x = ws.allocate(n * ld);
  const system = new SmallSystem();
  clearBlock(ws, n, n, x, ld);
  for (let j = 0; j < n; j += orderOfBlockAt(pencil, j)) {
    solveVector(pencil, system, j, ratioOf(real[j], imaginary[j]), x + j * ld);
  }
  ws.gemm(false, false, n, n, n, 1, z, ld, x, ld, 0, h, ld);
  ws.release(x);
}

function solveVector(pencil: Pencil, system: SmallSystem, j: number, { re, im, beta }: Ratio, x: number): void {
  const { ws, h, t, ld } = pencil;
  const { data } = ws;
  const parts = orderOfBlockAt(pencil, j);
  // The two parts of an element of β H − α T.
  const realAt = (at: number): number => beta * data[h + at] - re * data[t + at];
  const imaginaryAt = (at: number): number => -im * data[t + at];

  /** Stores the unknowns of the block at `row`, and takes them out of the rows above. */
  function commit(row: number, order: number): void {
    let greatest = 0;
    for (let k = 0; k < order * parts; k++) greatest = Math.max(greatest, Math.abs(system.x[k]));
    const shrink = greatest > 2 ** 100 ? 1 / greatest : 1;
    scaleBlock(ws, j + parts, parts, shrink, x, ld);
    for (let k = 0, column = row * ld; k < order; k++, column += ld) {
      const p = shrink * system.x[k];
      const q = parts === 2 ? shrink * system.x[order + k] : 0;
      for (let part = 0, target = x; part < parts; part++, target += ld) {
        data[target + row + k] = part === 0 ? p : q;
        ws.axpy(row, -beta * data[target + row + k], h + column, 1, target, 1);
        ws.axpy(row, part === 0 ? re * p - im * q : re * q + im * p, t + column, 1, target, 1);
      }
    }
  }

  // The block's own null vector is orthogonal to the longer of its rows.
  const own = j * (ld + 1);
  const nullVector = (at: number): number[] => [-realAt(at + ld), realAt(at), -imaginaryAt(at + ld), imaginaryAt(at)];
  const [upper, lower] = parts === 1 ? [[1], [1]] : [nullVector(own), nullVector(own + 1)];
  const start = Math.hypot(...upper) > Math.hypot(...lower) ? upper : lower;
  system.x.set(start.map((element) => element / Math.hypot(...start)));
  commit(j, parts);

  const floor = Math.max(Number.EPSILON * (Math.abs(beta * data[h + own]) + Math.abs(re * data[t + own])), 2 ** -800);
  for (let row = j; row > 0; ) {
    const order = orderOfBlockBefore(pencil, row);
    row -= order;
    for (let part = 0; part < parts; part++) {
      for (let i = 0, equation = 5 * part * order; i < order; i++, equation += 5) {
        for (let k = 0, at = row * (ld + 1) + i; k < order; k++, at += ld) {
          system.rows[equation + part * order + k] = realAt(at);
          if (parts === 2) system.rows[equation + (1 - part) * order + k] = (2 * part - 1) * imaginaryAt(at);
        }
        system.rows[equation + 4] = data[x + part * ld + row + i];
      }
    }
    system.solve(order * parts, floor);
    commit(row, order);
  }
}
