import { Tensor } from "@orthant/tensor";
import { conv } from "@orthant/tensor/nn";

export type { Tensor as TensorFlowTensor } from "@tensorflow/tfjs-core";

/** A padded convolution, with its operands in the order of TensorFlow.js. */
export function convolutionCase() {
  const normal = (seed: number) => ({ seed, distribution: "normal", dtype: "float32" }) as const;
  const images = Tensor.random({ batch: 32, y: 28, x: 28, in: 16 }, normal(1));
  const kernel = Tensor.random({ ky: 3, kx: 3, in: 16, out: 32 }, normal(2));
  const convolve = (x: typeof images, weights: typeof kernel) =>
    conv(x, weights, { over: { y: "ky", x: "kx" }, channel: "in", padding: "same" });
  return { images, kernel, convolve };
}

/** TensorFlow.js on its WebAssembly backend, with SIMD and gradients. */
export async function loadTensorFlow(): Promise<typeof import("@tensorflow/tfjs-core")> {
  const { default: tf } = await import("@tensorflow/tfjs-core");
  await import("@tensorflow/tfjs-backend-wasm");
  // In Node, the core package leaves it to this one to register the gradients.
  await import("@tensorflow/tfjs-layers");
  if (!(await tf.setBackend("wasm")) || !(await tf.env().getAsync("WASM_HAS_SIMD_SUPPORT"))) {
    throw new Error("TensorFlow.js could not start its WebAssembly backend with SIMD");
  }
  return tf;
}
