import type { FloatArray } from "../../storage.js";
import type { Primitives } from "../primitives.js";

type VectorKernels = Pick<
  Primitives,
  "dot" | "nrm2" | "iamax" | "maxAbs" | "axpy" | "scal" | "copy" | "swap" | "rot" | "reflect3"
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
    reflect3(n, x, incx, step, v1, v2, tau) {
      for (let i = 0; i < n; i++, x += incx) {
        const weight = tau * (data[x] + v1 * data[x + step] + v2 * data[x + 2 * step]);
        data[x] -= weight;
        data[x + step] -= weight * v1;
        data[x + 2 * step] -= weight * v2;
      }
    },
  };
}
