// The loops over the poles of a secular equation, in SIMD and in plain JavaScript.
import { type KernelInstance, lazyKernels } from "@orthant/linalg-core/kernels";
import { SECULAR_MODULE } from "../generated/secular.generated.js";

/** Vectors are offsets into one array. An output may spoil the element after its end. */
// biome-ignore format: one signature a line reads as a table.
export interface PoleKernels {
  /** Each pole less the origin's: d − `origin`, or where the poles are `squared`, d² − `origin`². */
  measure(n: number, nodes: number, origin: number, squared: boolean, out: number): void;
  /** Σ w / (p − x) and its derivative, written to `out`, over n poles in steps of ±1 from the given ones. */
  sumTerms(n: number, step: number, poles: number, weights: number, x: number, out: number): void;
  /** Multiplies each product by (p − `offset`) / divisor. */
  multiplyRatios(n: number, poles: number, offset: number, divisors: number, products: number): void;
  /** z / (p − `offset`), for the poles p that `measure` would give. Returns the sum of the squares. */
  divideByGaps(n: number, z: number, nodes: number, origin: number, squared: boolean, offset: number, out: number): number;
  /** The element-wise product. Returns the sum of its squares. */
  multiply(n: number, factors: number, x: number, out: number): number;
  scale(n: number, factor: number, x: number): void;
}

export interface PoleLoops {
  readonly kernels: PoleKernels;
  readonly data: Float64Array;
}

/** Enough for an order of about 10,000, beyond which these loops are a negligible part of the work. */
const SIMD_BYTES = 1_048_576;

const simdLoops = /* @__PURE__ */ lazyKernels(
  SECULAR_MODULE,
  "float64",
  SIMD_BYTES,
  ({ kernels, buffer }: KernelInstance<PoleKernels>): PoleLoops => ({ kernels, data: new Float64Array(buffer) }),
);

function plainKernels(data: Float64Array): PoleKernels {
  return {
    measure(n, nodes, origin, squared, out) {
      for (let j = 0; j < n; j++) data[out + j] = (data[nodes + j] - origin) * (squared ? data[nodes + j] + origin : 1);
    },
    sumTerms(n, step, poles, weights, x, out) {
      let sum = 0;
      let slope = 0;
      for (; n > 0; n--, poles += step, weights += step) {
        const inverse = 1 / (data[poles] - x);
        const term = data[weights] * inverse;
        sum += term;
        slope += term * inverse;
      }
      data[out] = sum;
      data[out + 1] = slope;
    },
    multiplyRatios(n, poles, offset, divisors, products) {
      for (let j = 0; j < n; j++) data[products + j] *= (data[poles + j] - offset) / data[divisors + j];
    },
    divideByGaps(n, z, nodes, origin, squared, offset, out) {
      let squares = 0;
      for (let j = 0; j < n; j++) {
        const x = data[z + j] / ((data[nodes + j] - origin) * (squared ? data[nodes + j] + origin : 1) - offset);
        data[out + j] = x;
        squares += x * x;
      }
      return squares;
    },
    multiply(n, factors, x, out) {
      let squares = 0;
      for (let j = 0; j < n; j++) {
        const product = data[factors + j] * data[x + j];
        data[out + j] = product;
        squares += product * product;
      }
      return squares;
    },
    scale(n, factor, x) {
      for (let j = 0; j < n; j++) data[x + j] *= factor;
    },
  };
}

/** Kernels on at least `length` elements of arbitrary values, which are valid until the next call. */
export function borrowPoleLoops(length: number): PoleLoops {
  const loops = 8 * length <= SIMD_BYTES ? simdLoops() : undefined;
  if (loops) return loops;
  const data = new Float64Array(length);
  return { kernels: plainKernels(data), data };
}
