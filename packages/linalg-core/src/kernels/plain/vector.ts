import type { FloatArray } from "../../storage.js";
import type { Primitives } from "../primitives.js";

type VectorKernels = Pick<
  Primitives,
  "dot" | "asum" | "nrm2" | "iamax" | "maxAbs" | "axpy" | "scal" | "copy" | "swap" | "rot" | "reflect3Chain"
>;

export function plainVectorKernels(data: FloatArray): VectorKernels {
  function sumOfSquares(n: number, x: number, incx: number, scale: number): number {
    let sum = 0;
    for (let i = 0; i < n; i++, x += incx) {
      const value = data[x] * scale;
      sum += value * value;
    }
    return sum;
  }

  return {
    dot(n, x, incx, y, incy) {
      let sum = 0;
      for (let i = 0; i < n; i++, x += incx, y += incy) sum += data[x] * data[y];
      return sum;
    },
    asum(n, x) {
      let sum = 0;
      for (let i = 0; i < n; i++) sum += Math.abs(data[x + i]);
      return sum;
    },
    nrm2(n, x, incx) {
      const sum = sumOfSquares(n, x, incx, 1);
      if (sum > 1e-270 && sum < Infinity) return Math.sqrt(sum);
      const scale = sum > 1 ? 2 ** -600 : 2 ** 600;
      return Math.sqrt(sumOfSquares(n, x, incx, scale)) / scale;
    },
    iamax(n, x, incx) {
      let index = 0;
      let greatest = 0;
      for (let i = 0; i < n; i++, x += incx) {
        const magnitude = Math.abs(data[x]);
        if (magnitude > greatest) {
          greatest = magnitude;
          index = i;
        }
      }
      return index;
    },
    maxAbs(n, x) {
      let greatest = 0;
      for (let i = 0; i < n; i++) {
        const magnitude = Math.abs(data[x + i]);
        if (magnitude > greatest || Number.isNaN(magnitude)) greatest = magnitude;
      }
      return greatest;
    },
    axpy(n, alpha, x, incx, y, incy) {
      for (let i = 0; i < n; i++, x += incx, y += incy) data[y] += alpha * data[x];
    },
    scal(n, alpha, x, incx) {
      for (let i = 0; i < n; i++, x += incx) data[x] *= alpha;
    },
    copy(n, x, incx, y, incy) {
      for (let i = 0; i < n; i++, x += incx, y += incy) data[y] = data[x];
    },
    swap(n, x, incx, y, incy) {
      for (let i = 0; i < n; i++, x += incx, y += incy) {
        const held = data[x];
        data[x] = data[y];
        data[y] = held;
      }
    },
    rot(n, x, incx, y, incy, c, s) {
      for (let i = 0; i < n; i++, x += incx, y += incy) {
        const first = data[x];
        const second = data[y];
        data[x] = c * first + s * second;
        data[y] = c * second - s * first;
      }
    },
    reflect3Chain(n, count, x, incx, step, reflectors) {
      for (let t = 0; t < count; t++, x += step, reflectors += 3) {
        const v1 = data[reflectors];
        const v2 = data[reflectors + 1];
        const tau = data[reflectors + 2];
        for (let i = 0, p = x; i < n; i++, p += incx) {
          const weight = tau * (data[p] + v1 * data[p + step] + v2 * data[p + 2 * step]);
          data[p] -= weight;
          data[p + step] -= weight * v1;
          data[p + 2 * step] -= weight * v2;
        }
      }
    },
  };
}
