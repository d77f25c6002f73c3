// Named tensors beside hand-written loops and TensorFlow.js.
import { Tensor, where } from "@orthant/tensor";
import { compare, isSelected, measure, report } from "../harness.js";
import { peakMegabytes } from "../memory.js";
import { loadTensorFlow } from "../tensorflow.js";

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
  ["exp", () => a.exp(), () => loops.exp(x)],
  ["relu, float32", () => aSingle.relu(), () => loops.relu(xSingle)],
  ["gt", () => a.gt(0.5), () => loops.greater(x, 0.5)],
  ["where", () => where(positive, a, b), () => loops.where(positive.data as Uint8Array, x, y)],
  ["sum", () => a.sum(), () => loops.sum(x)],
  ["sum of rows", () => a.sum("y"), () => loops.sumRows(x, SIDE)],
];
for (const [name, ours, loop] of rows) compare(`tensor ${name}, 10⁶ elements`, { ours, peers: { loop }, goals });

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
  const tf = await loadTensorFlow();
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
