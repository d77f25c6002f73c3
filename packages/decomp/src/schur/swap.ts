/**
 * Exchanges neighboring diagonal blocks of a real Schur form (Bai and Demmel, 1993). With T₁₁ X − X T₂₂ = T₁₂, the
 * columns of [−X; I] span the invariant subspace of T₂₂, and the reflectors of their QR factorization bring it first.
 */

import { PRECISION } from "../shared/precision.js";
import { makeRotation, rotation } from "../shared/rotation.js";
import { rotateAroundBlock, standardizeBlock } from "./blocks.js";
import type { SchurProblem } from "./problem.js";
import { emptyReflector3, makeReflector3, reflectTriples } from "./reflector3.js";
import { SmallSystem } from "./small-system.js";

/** Swaps blocks of one Schur form, with small buffers that it keeps between swaps. */
export class BlockSwapper {
  /** The two blocks and their coupling, scaled to at most 1, with a leading dimension of 4. */
  private readonly local = new Float64Array(16);
  /** The Sylvester equation, whose X is column-major and dense. */
  private readonly system = new SmallSystem();
  private readonly first = emptyReflector3();
  private readonly second = emptyReflector3();

  constructor(private readonly form: SchurProblem) {}

  /**
   * Swaps the block of order `upper` at row j with that of order `lower` below it. Gives false, and changes nothing,
   * where their eigenvalues are so close that the swap would not be backward stable.
   */
  swap(j: number, upper: number, lower: number): boolean {
    const { form, local } = this;
    const { ws, ld } = form;
    const data = ws.data;
    const corner = form.h + j + j * ld;
    const order = upper + lower;
    if (order === 2) {
      this.swapScalars(j, corner);
      return true;
    }

    let size = 1e-300;
    for (let c = 0; c < order; c++)
      for (let r = 0; r < order; r++) size = Math.max(size, Math.abs(data[corner + r + c * ld]));
    const shrink = 1 / size;
    for (let c = 0; c < order; c++)
      for (let r = 0; r < order; r++) local[r + 4 * c] = shrink * data[corner + r + c * ld];
    this.writeSylvester(upper, lower);
    // A vanishing pivot is raised, and `isStable` judges the outcome.
    this.system.solve(upper * lower, 1e-100);
    this.makeReflectors(upper, lower);
    if (!this.isStable(upper, lower)) return false;

    this.transform(j, upper, lower);
    for (let c = 0; c < lower; c++) for (let r = lower; r < order; r++) data[corner + r + c * ld] = 0;
    if (lower === 2) standardizeBlock(form, j);
    if (upper === 2) standardizeBlock(form, j + lower);
    return true;
  }

  private swapScalars(j: number, corner: number): void {
    const { ws, ld } = this.form;
    const data = ws.data;
    const top = data[corner];
    const bottom = data[corner + ld + 1];
    makeRotation(data[corner + ld], bottom - top);
    data[corner] = bottom;
    data[corner + ld + 1] = top;
    rotateAroundBlock(this.form, j, rotation.c, rotation.s);
  }

  private writeSylvester(upper: number, lower: number): void {
    const { local } = this;
    const system = this.system.rows;
    for (let i = 0; i < 20; i++) system[i] = 0;
    for (let c = 0; c < lower; c++) {
      for (let r = 0; r < upper; r++) {
        const row = 5 * (r + c * upper);
        for (let k = 0; k < upper; k++) system[row + k + c * upper] += local[r + 4 * k];
        for (let k = 0; k < lower; k++) system[row + r + k * upper] -= local[upper + k + 4 * (upper + c)];
        system[row + 4] = local[r + 4 * (upper + c)];
      }
    }
  }

  private makeReflectors(upper: number, lower: number): void {
    const { first, second } = this;
    const { x } = this.system;
    if (upper === 1) {
      // The subspace is a plane in three dimensions: its normal (1, x₀, x₁) is sent to the last axis, bottom up.
      makeReflector3(x[1], x[0], 1, first);
      return;
    }
    makeReflector3(-x[0], -x[1], 1, first);
    if (lower === 1) return;
    const sum = first.tau * (x[2] + first.v1 * x[3]);
    makeReflector3(sum * first.v1 - x[3], sum * first.v2, 1, second);
  }

  /** Tries the swap on the local copy. */
  private isStable(upper: number, lower: number): boolean {
    const { local, first, second } = this;
    const order = upper + lower;
    const start = upper === 1 ? 2 : 0;
    const direction = upper === 1 ? -1 : 1;
    reflectTriples(local, order, start, 4, direction, first);
    reflectTriples(local, order, 4 * start, 1, 4 * direction, first);
    if (order === 4) {
      reflectTriples(local, 4, 1, 4, 1, second);
      reflectTriples(local, 4, 4, 1, 4, second);
    }
    let leftover = 0;
    for (let c = 0; c < lower; c++)
      for (let r = lower; r < order; r++) leftover = Math.max(leftover, Math.abs(local[r + 4 * c]));
    return leftover <= 10 * PRECISION[this.form.ws.dtype].epsilon;
  }

  private transform(j: number, upper: number, lower: number): void {
    const { first, second } = this;
    const { ws, n, h, z, ld } = this.form;
    const data = ws.data;
    const count = upper + lower - 2;
    const start = upper === 1 ? j + 2 : j;
    const direction = upper === 1 ? -1 : 1;
    const record = ws.allocate(6);
    data[record] = first.v1;
    data[record + 1] = first.v2;
    data[record + 2] = first.tau;
    data[record + 3] = second.v1;
    data[record + 4] = second.v2;
    data[record + 5] = second.tau;
    ws.reflect3Chain(n - j, count, h + start + j * ld, ld, direction, record);
    ws.reflect3Chain(j + upper + lower, count, h + start * ld, 1, direction * ld, record);
    ws.reflect3Chain(n, count, z + start * ld, 1, direction * ld, record);
    ws.release(record);
  }
}
