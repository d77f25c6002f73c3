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
