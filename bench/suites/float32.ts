// Products in float32 against the machine-learning libraries, on one thread. Their operands already lie in their own
// memory, and each result is read back into an ordinary array, which is where ours ends up.
import { Matrix } from "@orthant/linalg-core";
import { compare } from "../harness.js";
import { loadTensorFlow } from "../tensorflow.js";

const tf = await loadTensorFlow();

const jax = Number.parseInt(process.versions.node, 10) >= 24 ? await import("@jax-js/jax") : undefined;
await jax?.init("wasm");
jax?.defaultDevice("wasm");

for (const n of [64, 256, 512, 1024]) {
  const [a, b] = [1, 2].map((seed) => Matrix.random(n, n, { seed, dtype: "float32" }));
  const elements = [a, b].map(({ data }) => data as Float32Array<ArrayBuffer>);
  const [tfA, tfB] = elements.map((data) => tf.tensor2d(data, [n, n]));
  const [jaxA, jaxB] = jax ? elements.map((data) => jax.numpy.array(data, { shape: [n, n] })) : [];
  compare(`float32 matmul ${n}`, {
    ours: () => a.matmul(b),
    peers: {
      // Not through `tidy`, which would search every element of the result for tensors.
      "tfjs-wasm": () => {
        const product = tf.matMul(tfA, tfB);
        const result = product.dataSync();
        product.dispose();
        return result;
      },
      "jax-js": jax && (() => jax.numpy.matmul(jaxA.ref, jaxB.ref).dataSync()),
    },
    goals: { "tfjs-wasm": 1, "jax-js": 1 },
    flops: 2 * n ** 3,
  });
}
