// Named tensors beside hand-written loops, the released build and TensorFlow.js.
import { Tensor, where } from "@orthant/tensor";
import { importReleased } from "../../.config/released.js";
import { compare, isSelected, measure, report } from "../harness.js";
import { peakMegabytes } from "../memory.js";
import { convolutionCase, loadTensorFlow, type TensorFlowTensor } from "../tensorflow.js";

const SIDE = 1000;
const COUNT = SIDE * SIDE;
const goals = { loop: 1 / 1.2 };

if (isSelected("tensor broadcast add, peak memory")) {
  const [grid, row] = [Tensor.random({ y: 4000, x: 4000 }, { seed: 1 }), Tensor.ones({ x: 4000 })];
  report("tensor broadcast add, peak memory", peakMegabytes(() => grid.add(row)) / 128, "× the result");
}

const a = Tensor.random({ y: SIDE, x: SIDE }, { seed: 1, distribution: "normal" });
const b = Tensor.random({ y: SIDE, x: SIDE }, { seed: 2, distribution: "normal" });
const [aSingle, bSingle] = [a.toDType("float32"), b.toDType("float32")];
const [x, y] = [a.data as Float64Array, b.data as Float64Array];
const [xSingle, ySingle] = [aSingle.data as Float32Array, bSingle.data as Float32Array];

// The loops are written as a library's user would write them: each a function of its own, given its arrays.
const loops = {
  add(p: Float64Array, q: Float64Array): Float64Array {
    const z = new Float64Array(p.length);
    for (let i = 0; i < z.length; i++) z[i] = p[i] + q[i];
    return z;
  },
  mul(p: Float32Array, q: Float32Array): Float32Array {
    const z = new Float32Array(p.length);
    for (let i = 0; i < z.length; i++) z[i] = p[i] * q[i];
    return z;
  },
  addInPlace(p: Float64Array, q: Float64Array): void {
    for (let i = 0; i < p.length; i++) p[i] += q[i];
  },
  exp(p: Float64Array): Float64Array {
    const z = new Float64Array(p.length);
    for (let i = 0; i < z.length; i++) z[i] = Math.exp(p[i]);
    return z;
  },
  tanh(p: Float64Array): Float64Array {
    const z = new Float64Array(p.length);
    for (let i = 0; i < z.length; i++) z[i] = Math.tanh(p[i]);
    return z;
  },
  sigmoid(p: Float64Array): Float64Array {
    const z = new Float64Array(p.length);
    for (let i = 0; i < z.length; i++) z[i] = 1 / (1 + Math.exp(-p[i]));
    return z;
  },
  softmax(p: Float64Array, width: number): Float64Array {
    const z = new Float64Array(p.length);
    for (let at = 0; at < p.length; at += width) {
      let [peak, total] = [-Infinity, 0];
      for (let i = at; i < at + width; i++) if (p[i] > peak) peak = p[i];
      for (let i = at; i < at + width; i++) {
        z[i] = Math.exp(p[i] - peak);
        total += z[i];
      }
      for (let i = at; i < at + width; i++) z[i] /= total;
    }
    return z;
  },
  relu(p: Float32Array): Float32Array {
    const z = new Float32Array(p.length);
    for (let i = 0; i < z.length; i++) z[i] = Math.max(p[i], 0);
    return z;
  },
  greater(p: Float64Array, bar: number): Uint8Array {
    const z = new Uint8Array(p.length);
    for (let i = 0; i < z.length; i++) z[i] = +(p[i] > bar);
    return z;
  },
  where(condition: Uint8Array, p: Float64Array, q: Float64Array): Float64Array {
    const z = new Float64Array(p.length);
    for (let i = 0; i < z.length; i++) z[i] = condition[i] ? p[i] : q[i];
    return z;
  },
  sum(p: Float64Array): number {
    let total = 0;
    for (let i = 0; i < p.length; i++) total += p[i];
    return total;
  },
  sumRows(p: Float64Array, width: number): Float64Array {
    const z = new Float64Array(width);
    for (let at = 0; at < p.length; at += width) for (let i = 0; i < width; i++) z[i] += p[at + i];
    return z;
  },
};

const [target, positive] = [a.clone(), a.gt(0)];
const rows: [string, () => unknown, () => unknown][] = [
  ["add", () => a.add(b), () => loops.add(x, y)],
  ["mul, float32", () => aSingle.mul(bSingle), () => loops.mul(xSingle, ySingle)],
  ["addInPlace", () => target.addInPlace(b), () => loops.addInPlace(target.data as Float64Array, y)],
  ["relu, float32", () => aSingle.relu(), () => loops.relu(xSingle)],
  ["gt", () => a.gt(0.5), () => loops.greater(x, 0.5)],
  ["where", () => where(positive, a, b), () => loops.where(positive.data as Uint8Array, x, y)],
  ["sum", () => a.sum(), () => loops.sum(x)],
  ["sum of rows", () => a.sum("y"), () => loops.sumRows(x, SIDE)],
];
for (const [name, ours, loop] of rows) compare(`tensor ${name}, 10⁶ elements`, { ours, peers: { loop }, goals });

const tf = await loadTensorFlow();
const released = await importReleased<typeof import("@orthant/tensor")>("tensor");
const aReleased = released.Tensor.from(aSingle.shape, xSingle);
const aResident = tf.tensor2d(xSingle, [SIDE, SIDE]);

const FUNCTIONS: [string, (t: Tensor<"y" | "x">) => Tensor<"y" | "x">, () => TensorFlowTensor, () => Float64Array][] = [
  ["exp", (t) => t.exp(), () => tf.exp(aResident), () => loops.exp(x)],
  ["tanh", (t) => t.tanh(), () => tf.tanh(aResident), () => loops.tanh(x)],
  ["sigmoid", (t) => t.sigmoid(), () => tf.sigmoid(aResident), () => loops.sigmoid(x)],
  ["softmax", (t) => t.softmax("x"), () => tf.softmax(aResident), () => loops.softmax(x, SIDE)],
];
for (const [name, f, theirs, loop] of FUNCTIONS) {
  const title = `tensor ${name}, float32, 10⁶ elements`;
  if (isSelected(title)) {
    const expected = Tensor.from(a.shape, theirs().dataSync());
    if (!f(aSingle).approxEquals(expected)) throw new Error(`the results of ${name} differ`);
  }
  // Our result is an array that the caller can read. That of "tfjs" stays in its WebAssembly memory.
  const readBack = (): unknown => {
    const result = theirs();
    const values = result.dataSync();
    result.dispose();
    return values;
  };
  compare(title, {
    ours: () => f(aSingle),
    peers: { released: () => f(aReleased), tfjs: () => theirs().dispose(), "tfjs, read back": readBack },
    goals: { released: 4, tfjs: 1 },
  });
  compare(`tensor ${name}, 10⁶ elements`, { ours: () => f(a), peers: { loop }, goals: { loop: 2 } });
}

for (const [dtype, p, q] of [
  ["float32", aSingle, bSingle],
  ["float64", a, b],
] as const) {
  const bias = q.select({ y: 0 });
  const cheap = { relu: () => p.relu(), where: () => where(positive, p, q), "broadcast bias": () => p.add(bias) };
  for (const [name, ours] of Object.entries(cheap)) {
    compare(`tensor ${name} beside mul, ${dtype}`, { ours, peers: { mul: () => p.mul(q) }, goals: { mul: 1 / 1.3 } });
  }
}

const CONVOLUTION = "convolution 32×28×28, 16 → 32, 3×3";
if (isSelected(CONVOLUTION)) {
  const { images, kernel, convolve } = convolutionCase();
  const [p, q] = [images, kernel].map((t) => tf.tensor4d(t.data as Float32Array, t.layout.shape as [1, 1, 1, 1]));
  const expected = Tensor.from(convolve(images, kernel).shape, tf.conv2d(p, q, 1, "same").dataSync());
  if (!convolve(images, kernel).approxEquals(expected, { absolute: 1e-4 })) throw new Error("the convolutions differ");
  compare(CONVOLUTION, {
    ours: () => convolve(images, kernel),
    peers: { tfjs: () => tf.conv2d(p, q, 1, "same").dispose() },
    goals: { tfjs: 1 },
    flops: 2 * images.size * 9 * 32,
  });
}

if (isSelected("tensor add and sum, growth at 10×")) {
  const tall = Tensor.random({ y: (10 * COUNT) / SIDE, x: SIDE }, { seed: 3 });
  // The larger result is too big for the allocator to recycle, so each one faults in fresh pages. A loop pays that too.
  const [small, large, smallLoop, largeLoop] = measure(
    ...[a, tall].map((t) => () => t.add(t).sum()),
    ...[x, tall.data as Float64Array].map((data) => () => loops.sum(loops.add(data, data))),
  );
  report("tensor add and sum, growth at 10×", large / small, "×");
  report("tensor add and sum, growth at 10×, by a loop", largeLoop / smallLoop, "×");
}

if (isSelected("tensor contract 512³, float32")) {
  const left = Tensor.random({ i: 512, k: 512 }, { seed: 1, dtype: "float32" });
  const right = Tensor.random({ k: 512, j: 512 }, { seed: 2, dtype: "float32" });
  const [p, q] = [left, right].map((t) => tf.tensor2d(t.data as Float32Array, [512, 512]));
  compare("tensor contract 512³, float32", {
    ours: () => left.contract(right, "k"),
    peers: { tfjs: () => tf.matMul(p, q).dispose() },
    goals: { tfjs: 1 },
    flops: 2 * 512 ** 3,
  });
}
