// What the optimizers promise of `converged`, of bounds, and at extreme scales.
import { Adam, lbfgs } from "@orthant/autodiff";
import { levenbergMarquardt } from "@orthant/autodiff/linalg";
import { Random } from "@orthant/linalg-core";
import { Tensor } from "@orthant/tensor";
import { describe, expect, it } from "vitest";
import { expectTypedError, vector } from "../support.js";

const samples = (from, to, count) =>
  Tensor.fromFunction({ i: count }, ({ i }) => from + ((to - from) * i) / (count - 1));
const bell = (x, [height, center, width]) => x.sub(center).div(width).square().mul(-0.5).exp().mul(height);
const numbers = (params) => params.map((tensor) => tensor.item());
const squares = (residuals) =>
  [residuals]
    .flat()
    .map((part) => part.square().sum())
    .reduce((a, b) => a.add(b));

const FITS = [
  ["lbfgs", (f, initial, options) => lbfgs((params) => squares(f(params)), initial, options)],
  ["levenbergMarquardt", levenbergMarquardt],
  [
    "sparse levenbergMarquardt",
    (f, initial, options) => levenbergMarquardt(f, initial, { ...options, jacobian: "sparse" }),
  ],
];

function expectPeak(result, truth) {
  expect(result.converged).toBe(true);
  const [height, center, width] = numbers(result.params);
  expect([height / truth[0], (center - truth[1]) / truth[2], Math.abs(width) / truth[2]]).toEqual(
    [1, 0, 1].map((x) => expect.closeTo(x, 4)),
  );
}

describe.each(FITS)("%s", (_, fit) => {
  it("refuses a function that no derivative passes through, and names a parameter that none reaches", () => {
    expectTypedError(
      () => fit((p) => Tensor.scalar(p.x.item() - 3), { x: 0 }),
      "INVALID_VALUE",
      /no derivative reaches params\.x/,
    );
    const result = fit((p) => p.x.sub(p.lost.item()).add(p.flat.mul(0)), { x: 0, lost: 3, flat: 1 });
    expect([result.unreached, result.params.x.item()]).toEqual([["params.lost"], expect.closeTo(3, 8)]);
  });

  it("finds a peak of height 1e-8", () => {
    const [x, truth] = [samples(1, 2, 100), [1e-8, 1.4, 0.1]];
    expectPeak(
      fit((p) => bell(x, p).sub(bell(x, truth)), [1.5e-8, 1.6, 0.2]),
      truth,
    );
  });

  it("finds a peak in any units, and far from the origin", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 12; trial++) {
      const [height, width] = [10 ** random.uniform(-30, 30), 10 ** random.uniform(-30, 30)];
      const center = trial % 3 ? 14 * width : 1.7e9 * width;
      const [x, truth] = [samples(center - 4 * width, center + 6 * width, 30), [height, center, width]];
      expectPeak(
        fit((p) => bell(x, p).sub(bell(x, truth)), [1.3 * height, center + 0.5 * width, 1.4 * width]),
        truth,
      );
    }
  });

  it("lets no large parameter excuse a small one, and no steep start a slope", () => {
    const unlike = fit(([a, b]) => [a.sub(1e20), b.exp().sub(2)], [1e20, 4]);
    expect([unlike.converged, unlike.params[1].item()]).toEqual([true, expect.closeTo(Math.LN2, 5)]);
    const steep = fit((x) => x.div(1e20).sinh(), 15e20);
    expect([steep.converged, steep.params.item() / 1e20]).toEqual([true, expect.closeTo(0, 4)]);
  });

  it("has converged when it starts from its own answer", () => {
    const x = samples(0, 1, 20);
    const f = ([a, b]) => x.mul(b).exp().mul(a).sub(x.mul(9).sin());
    expect(fit(f, fit(f, [1, 0]).params).converged).toBe(true);
  });

  it("stays within bounds, and ends where the gradient is zero or presses on one", () => {
    const random = new Random(2);
    for (let trial = 0; trial < 15; trial++) {
      const a = Tensor.random({ row: 14, i: 10 }, { seed: trial });
      const target = Tensor.fromFunction({ row: 14 }, () => random.normal(0, 3));
      const upper = Tensor.fromFunction({ i: 10 }, ({ i }) => (i === 3 ? -0.5 : i % 2 ? Infinity : random.uniform()));
      const f = ({ x }) => {
        expect(x.ge(-0.5).and(x.le(upper)).all().item()).toBe(true);
        return a.contract(x, "i").sub(target);
      };
      const { params, converged } = fit(
        f,
        { x: Tensor.filled({ i: 10 }, trial % 3) },
        { lower: -0.5, upper: { x: upper } },
      );
      const moved = params.x
        .sub(a.contract(f(params), "row"))
        .maximum(-0.5)
        .minimum(upper);
      expect([converged, moved.sub(params.x).norm().item()]).toEqual([true, expect.closeTo(0, 6)]);
    }
  });

  it.each(["float64", "float32"])("follows Rosenbrock's valley to a bound, in %s", (dtype) => {
    const start = [-1.2, 1].map((value) => Tensor.scalar(value, { dtype }));
    const { params, converged } = fit(([p, q]) => [q.sub(p.square()).mul(10), p.sub(1)], start, { upper: [0.3] });
    expect([converged, params[0].item() <= 0.3, ...numbers(params)]).toEqual([
      true,
      true,
      expect.closeTo(0.3, 6),
      expect.closeTo(0.09, 4),
    ]);
  });

  it("takes bounds that hold everything, and refuses those that make no sense", () => {
    const f = ({ x }) => x.sub(3);
    expect(fit(f, { x: vector(0, 0) }, { upper: 1 }).params.x.toArray()).toEqual([1, 1]);
    for (const options of [
      { lower: 2, upper: 1 },
      { lower: Number.NaN },
      { lower: Infinity },
      { lower: "0" },
      { lower: null },
      { upper: [1] },
      { bounds: 1 },
    ]) {
      expectTypedError(() => fit(f, { x: 0 }, options), "INVALID_VALUE");
    }
    expectTypedError(() => fit(f, { x: 0 }, { lower: { y: 0 } }), "SHAPE", /lower\.y/);
    expectTypedError(() => fit(f, { x: vector(0, 0) }, { lower: { x: vector(1, 2, 3) } }), "SHAPE", /lower\.x/);
  });
});

it("lbfgs does not take a kink for a stationary point", () => {
  const ridge = ([x, y]) => x.sub(y).abs().mul(10).add(x.add(y).sub(4).square().mul(1e-3));
  const { converged, params } = lbfgs(ridge, [0.3, 0.1], { maxIterations: 100 });
  expect(!converged || Math.abs(params[0].item() - 2) < 1e-4).toBe(true);
});

it.each([
  ["x", (x) => x],
  ["−x²", (x) => x.square().negate()],
  ["−log x", (x) => x.log().negate()],
  ["−√x", (x) => x.sqrt().negate()],
  ["1 / x", (x) => x.pow(-1)],
])("lbfgs does not converge on %s, which has no minimum", (_, f) => {
  expect(lbfgs(f, 1, { maxIterations: 100 }).converged).toBe(false);
});

it.each([100, 411])("levenbergMarquardt finds a wide peak on %i points from a spike at their edge", (count) => {
  const [x, truth] = [samples(0, 410, count), [1, 205, 91.43]];
  expectPeak(
    levenbergMarquardt((p) => bell(x, p).sub(bell(x, truth)), [1, 0, 1]),
    truth,
  );
});

describe("Adam", () => {
  const GRADIENTS = [2, -1, 0, 4, 3];
  const walk = (scale, optimizer, gradients = GRADIENTS, from = 1) =>
    gradients.reduce((x, gradient) => optimizer.step(x, gradient * scale).item(), from);

  it.each([1e-290, 1e-160, 1e-145, 1e145, 1e160, 4e307])(
    "takes the same steps with gradients times %d, across a checkpoint too",
    (scale) => {
      const expected = walk(1, new Adam({ learningRate: 10, epsilon: 1e-8 }));
      const optimizer = new Adam({ learningRate: 10, epsilon: 1e-8 * scale });
      const halfway = walk(scale, optimizer, GRADIENTS.slice(0, 2));
      const resumed = Adam.fromJSON(JSON.parse(JSON.stringify(optimizer)));
      expect(walk(scale, resumed, GRADIENTS.slice(2), halfway)).toBeCloseTo(expected, 10);
    },
  );

  it("moves on a huge gradient with its default epsilon, and stays on zero with the least", () => {
    expect(new Adam({ learningRate: 0.1 }).step(1, 1e200).item()).toBeCloseTo(0.9, 12);
    expect(new Adam({ epsilon: Number.MIN_VALUE }).step(1, 0).item()).toBe(1);
  });
});
