// Gradients beside TensorFlow.js, the released build and their own functions, and the memory of a long training run.
import * as autodiff from "@orthant/autodiff";
import { Adam, softmaxCrossEntropy, Tape, valueAndGrad } from "@orthant/autodiff";
import * as tensors from "@orthant/tensor";
import { Tensor } from "@orthant/tensor";
import { importReleased } from "../../.config/released.js";
import { compare, isSelected, measure, report } from "../harness.js";
import { liveMegabytes } from "../memory.js";
import { convolutionCase, loadTensorFlow } from "../tensorflow.js";

function network(batch: number, input: number, hidden: number, label: number) {
  const normal = (seed: number) => ({ seed, distribution: "normal", dtype: "float32" }) as const;
  const x = Tensor.random({ batch, input }, normal(1));
  const y = Tensor.fromFunction({ batch, label }, (at) => Number(at.batch % label === at.label), { dtype: "float32" });
  const params = {
    w1: Tensor.random({ input, hidden }, normal(2)).mul(0.05),
    b1: Tensor.random({ hidden }, normal(3)).mul(0.05),
    w2: Tensor.random({ hidden, label }, normal(4)).mul(0.05),
    b2: Tensor.random({ label }, normal(5)).mul(0.05),
  };
  const loss = ({ w1, b1, w2, b2 }: typeof params) =>
    softmaxCrossEntropy(x.contract(w1, "input").add(b1).relu().contract(w2, "hidden").add(b2), y, "label");
  return { x, y, params, loss };
}

const NETWORK = "gradient of a 784-256-10 network";
if (isSelected(NETWORK)) {
  const tf = await loadTensorFlow();
  const { x, y, params, loss } = network(128, 784, 256, 10);
  const toPeer = (t: Tensor) => tf.tensor(t.data as Float32Array, [...t.layout.shape]);
  const [inputs, labels, ...weights] = [x, y, ...Object.values(params)].map(toPeer);
  const theirs = tf.valueAndGrads((w1, b1, w2, b2) => {
    const logits = tf.add(tf.matMul(tf.relu(tf.add(tf.matMul(inputs, w1), b1)), w2), b2);
    return tf.losses.softmaxCrossEntropy(labels, logits);
  });
  const ours = valueAndGrad(loss);
  const expected = Tensor.from(params.w1.shape, theirs(weights).grads[0].dataSync());
  if (!ours(params).grad.w1.approxEquals(expected, { absolute: 1e-5 })) throw new Error("the gradients differ");
  compare(NETWORK, {
    ours: () => ours(params),
    peers: { tfjs: () => tf.dispose(theirs(weights)) },
    goals: { tfjs: 2 },
  });
}

const CONVOLUTION = "gradient of a convolution 32×28×28, 16 → 32";
if (isSelected(CONVOLUTION)) {
  const tf = await loadTensorFlow();
  const { images, kernel, convolve } = convolutionCase();
  const ours = valueAndGrad((p: { images: typeof images; kernel: typeof kernel }) =>
    convolve(p.images, p.kernel).square().mean(),
  );
  const [x, w] = [images, kernel].map((t) => tf.tensor4d(t.data as Float32Array, t.layout.shape as [1, 1, 1, 1]));
  // Its WebAssembly backend has no gradient by the kernel for conv2d. It has one for conv3d, which at depth 1 is the same.
  const theirs = (): { dispose(): void; dataSync(): ArrayLike<number> }[] =>
    tf.tidy(() => {
      const y = tf.conv2d(x, w, 1, "same");
      const cotangent = tf.mul(y, 2 / y.size);
      const inputs = { x: tf.expandDims(x, 1), dy: tf.expandDims(cotangent, 1) };
      const attributes = { strides: 1, pad: "same", filterShape: [1, ...w.shape] };
      return [
        tf.mean(tf.square(y)),
        tf.conv2dTranspose(cotangent as typeof y, w, x.shape, 1, "same"),
        tf.engine().runKernel("Conv3DBackpropFilterV2", inputs, attributes) as typeof y,
      ];
    });
  const { grad } = ours({ images, kernel });
  const [, byImages, byKernel] = theirs().map((t) => t.dataSync());
  const agree =
    grad.images.approxEquals(Tensor.from(images.shape, byImages), { absolute: 1e-6 }) &&
    grad.kernel.approxEquals(Tensor.from(kernel.shape, byKernel), { absolute: 1e-4 });
  if (!agree) throw new Error("the gradients differ");
  compare(CONVOLUTION, {
    ours: () => ours({ images, kernel }),
    peers: { tfjs: () => tf.dispose(theirs() as never) },
    goals: { tfjs: 3 },
  });

  const byInput = autodiff.grad((p: typeof images) => convolve(p, kernel).square().mean());
  const theirsByInput = tf.grad((p) => tf.mean(tf.square(tf.conv2d(p as typeof x, w, 1, "same"))));
  compare(`${CONVOLUTION}, by the input`, {
    ours: () => byInput(images),
    peers: { tfjs: () => theirsByInput(x).dispose() },
    goals: { tfjs: 3 },
  });
}

/** One step of a vehicle's position, velocity and attitude under thrust, drag and body rates, written in two styles. */
function motionModels(
  { jacobian, toScalars, fromScalars }: typeof autodiff,
  { concatenate, stack, Tensor }: typeof tensors,
) {
  const [dt, thrust, drag, p, q, r] = [0.01, 10.2, 0.1, 0.3, -0.2, 0.1];
  const gravity = Tensor.from({ i: 3 }, [0, 0, -9.81]);
  const turning = ([roll, pitch, yaw]: autodiff.Scalar[]): autodiff.Scalar[][] => {
    const [sr, cr, sp, cp, sy, cy] = [roll, pitch, yaw].flatMap((angle) => [angle.sin(), angle.cos()]);
    const turn = sr.mul(q).add(cr.mul(r));
    return [
      [cy.mul(sp).mul(cr).add(sy.mul(sr)), sy.mul(sp).mul(cr).sub(cy.mul(sr)), cp.mul(cr)],
      [turn.mul(pitch.tan()).add(p), cr.mul(q).sub(sr.mul(r)), turn.div(cp)],
    ];
  };
  const byScalars = jacobian((state: Tensor<"i">) => {
    const x = toScalars(state);
    const velocity = x.slice(3, 6);
    const [up, rates] = turning(x.slice(6));
    const speed = velocity
      .map((v) => v.square())
      .reduce((sum, term) => sum.add(term))
      .sqrt();
    const acceleration = up.map((u, i) => u.mul(thrust).add(gravity.get({ i })).sub(velocity[i].mul(speed).mul(drag)));
    return fromScalars(
      { i: 9 },
      [...velocity, ...acceleration, ...rates].map((rate, i) => rate.mul(dt).add(x[i])),
    );
  });
  const byVectors = jacobian((state: Tensor<"i">) => {
    const velocity = state.range({ i: [3, 6] });
    const [up, rates] = turning(toScalars(state.range({ i: [6, 9] }))).map((parts) => stack(parts, "i"));
    const acceleration = up
      .mul(thrust)
      .add(gravity)
      .sub(velocity.mul(velocity.norm().mul(drag)));
    return concatenate([velocity, acceleration, rates], "i").mul(dt).add(state);
  });
  const state = Tensor.from({ i: 9 }, [1, 2, 3, 0.5, -0.4, 0.2, 0.1, -0.2, 0.7]);
  return { scalars: () => byScalars(state), vectors: () => byVectors(state) };
}

for (const style of ["scalars", "vectors"] as const) {
  const title = `Jacobian of a nine-state motion model, in ${style}`;
  if (!isSelected(title)) continue;
  const ours = motionModels(autodiff, tensors)[style];
  const released = motionModels(await importReleased("autodiff"), await importReleased("tensor"))[style];
  if (!ours().approxEquals(released())) throw new Error("the Jacobians differ");
  // A filter takes thousands of steps, and code that runs once in each is optimized only after about as many.
  for (let step = 0; step < 3000; step++) for (const contender of [ours, released]) contender();
  compare(title, { ours, peers: { released }, goals: { released: 5 } });
}

function reportCost<P extends object>(name: string, f: (params: P) => Tensor<never>, params: P): void {
  const title = `gradient cost, ${name}`;
  if (!isSelected(title)) return;
  const both = valueAndGrad(f);
  const [plain, differentiated] = measure(
    () => f(params),
    () => both(params),
  );
  report(title, differentiated / plain, "× the function", { atMost: 3 });
}

const large = network(128, 784, 256, 10);
reportCost("784-256-10 network", large.loss, large.params);
const small = network(32, 64, 32, 10);
reportCost("64-32-10 network", small.loss, small.params);
const line = Tensor.random({ i: 100_000 }, { seed: 1 });
reportCost("log-sum-exp of 10⁵", (v) => v.logSumExp(), line);
reportCost("sum of 10⁵ squares", (v) => v.square().sum(), line);
reportCost(
  "Rosenbrock in 10⁵",
  (v) => {
    const [head, tail] = [v.range({ i: [0, -1] }), v.range({ i: { start: 1 } })];
    return tail.sub(head.square()).square().mul(100).add(head.sub(1).square()).sum();
  },
  line,
);

// The worst case: functions of a pass or two over memory, beside which the copies of the inputs weigh the most.
if (isSelected("gradient cost, sum(a·b) of 10⁶, by both") || isSelected("gradient cost, sum(a·b) of 10⁶, by a")) {
  const [a, b] = [1, 2].map((seed) => Tensor.random({ i: 1_000_000 }, { seed }));
  reportCost("sum(a·b) of 10⁶, by both", (p) => p.a.mul(p.b).sum(), { a, b });
  reportCost("sum(a·b) of 10⁶, by a", (v) => v.mul(b).sum(), a);
}
reportCost("variance of 10⁵", (v) => v.variance(), line);
reportCost("softmax of 10⁵", (v) => v.softmax().norm(), line);

function chain(start: Tensor<never>, steps: number): Tensor<never> {
  let value = start;
  for (let step = 0; step < steps; step += 2) value = value.sin().mul(1.01);
  return value;
}
reportCost("1000 scalar steps", (v) => chain(v, 1000), Tensor.scalar(1));

if (isSelected("tape of 10⁶ scalar steps")) {
  const record = (steps: number): Tape => {
    const tape = new Tape();
    const start = tape.variable(1);
    tape.gradient(chain(start, steps), start);
    return tape;
  };
  const before = liveMegabytes();
  const tape = record(1e6);
  report("tape of 10⁶ scalar steps, memory", ((liveMegabytes() - before) * 1e6) / tape.length, "bytes a node");
  const [short, long] = measure(
    () => record(1e5),
    () => record(1e6),
  );
  report("tape of 10⁶ scalar steps, growth at 10×", long / short, "×");
}

const TRAINING = "memory growth over 10,000 training steps";
if (isSelected(TRAINING)) {
  const optimizer = new Adam();
  const step = valueAndGrad(small.loss);
  let { params } = small;
  const memoryAfter = (steps: number): number => {
    for (let i = 0; i < steps; i++) params = optimizer.step(params, step(params).grad);
    return liveMegabytes();
  };
  const warm = memoryAfter(2000);
  report(TRAINING, memoryAfter(10_000) - warm, "MB", { atMost: 1 });
}
