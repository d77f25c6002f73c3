import { Adam, grad, lbfgs, Sgd } from "@orthant/autodiff";
import { cholesky } from "@orthant/autodiff/linalg";
import { Tensor } from "@orthant/tensor";
import { describe, expect, it } from "vitest";
import { expectClose, expectTypedError, vector } from "../support.js";

/** Where a parameter that starts at 1 goes under the gradients 2 and then 4. */
function twoSteps(optimizer) {
  return optimizer.step(optimizer.step(1, 2), 4).item();
}

describe("Sgd and Adam", () => {
  it("take the steps that their formulas give", () => {
    expect(twoSteps(new Sgd({ learningRate: 0.5 }))).toBe(-2);
    expect(twoSteps(new Sgd({ learningRate: 0.5, momentum: 0.5 }))).toBe(-2.5);
    expect(twoSteps(new Sgd({ learningRate: 0.5, momentum: 0.5, nesterov: true }))).toBe(-3.75);
    expect(twoSteps(new Sgd({ learningRate: 0.5, weightDecay: 1 }))).toBe(-2.25);
    const second = (0.18 + 0.4) / 0.19 / Math.sqrt((0.003996 + 0.016) / 0.001999);
    expect(twoSteps(new Adam({ learningRate: 0.1 }))).toBeCloseTo(0.9 - 0.1 * second, 8);
    expect(twoSteps(new Adam({ learningRate: 0.1, weightDecay: 1 }))).toBeCloseTo(0.8 * 0.9 - 0.1 * second, 8);
  });

  describe.each([
    [Sgd, { learningRate: 0.1, momentum: 0.8 }],
    [Adam, { learningRate: 0.1 }],
  ])("%o", (Kind, options) => {
    const target = Tensor.from({ i: 2, j: 2 }, [1, -2, 3, 0.5]);
    const slope = grad(({ w }) => w.sub(target).square().sum());
    const start = { w: Tensor.zeros({ i: 2, j: 2 }, { dtype: "float32" }) };
    const train = (optimizer, from, steps) =>
      Array.from({ length: steps }).reduce((p) => optimizer.step(p, slope(p)), from);

    it("reaches the minimum, keeps the dtype, and leaves its arguments alone", () => {
      const { w } = train(new Kind(options), start, 400);
      expectClose(w, target, 1e-5);
      expect([w.dtype, start.w.norm().item()]).toEqual(["float32", 0]);
    });

    it("resumes from JSON exactly, whatever the order of the dimensions", () => {
      const optimizer = new Kind(options);
      const halfway = train(optimizer, start, 5);
      optimizer.learningRate = 0.05;
      const resumed = Kind.fromJSON(JSON.parse(JSON.stringify(optimizer)));
      expect(String(resumed)).toBe(`${Kind.name}(learning rate 0.05, 5 steps)`);
      expect(train(resumed, { w: halfway.w.reorder("j", "i") }, 5).w.equals(train(optimizer, halfway, 5).w)).toBe(true);
      for (const damage of [{ steps: -1 }, { options: undefined }, { averages: { "params.w": [] } }]) {
        expectTypedError(() => Kind.fromJSON({ ...optimizer.toJSON(), ...damage }), "PARSE");
      }
    });

    it("refuses a bad step and stays as it was", () => {
      const optimizer = new Kind(options);
      const params = { a: vector(1), b: vector(2) };
      optimizer.step(params, params);
      const before = optimizer.toJSON();
      expectTypedError(
        () => optimizer.step(params, { ...params, b: vector(Number.NaN) }),
        "INVALID_VALUE",
        /params\.b, got NaN/,
      );
      expectTypedError(() => optimizer.step(params, { ...params, b: vector(1, 2) }), "SHAPE");
      expectTypedError(() => optimizer.step(params, { ...params, c: 1 }), "SHAPE");
      expectTypedError(() => optimizer.step({ a: params.a, c: 1 }, { a: params.a, c: 1 }), "SHAPE");
      expect(optimizer.toJSON()).toEqual(before);
      expectTypedError(() => new Kind({ learningRate: -1 }), "INVALID_VALUE");
      expectTypedError(() => new Kind({ lr: 1 }), "INVALID_VALUE", /learningRate/);
    });
  });
});

describe("lbfgs", () => {
  const rosenbrock = (x) => {
    const [head, tail] = [x.range({ i: [0, -1] }), x.range({ i: { start: 1 } })];
    return tail.sub(head.square()).square().mul(100).add(head.sub(1).square()).sum();
  };

  it.each([
    [2, 60],
    [50, 400],
  ])("minimizes Rosenbrock's function of %i variables within %i iterations", (size, most) => {
    const values = [];
    const result = lbfgs(rosenbrock, Tensor.filled({ i: size }, -1.2), {
      onProgress: ({ value }) => values.push(value),
    });
    expect([result.converged, values.length]).toEqual([true, result.iterations]);
    expect(result.iterations).toBeLessThan(most);
    expect(values).toEqual([...values].sort((a, b) => b - a));
    expectClose(result.params, Tensor.ones({ i: size }), 1e-6);
  });

  it.each([
    [1e-12, 0],
    [1, 1e6],
    [1e12, 0],
  ])("converges on a function scaled by %d and raised by %d", (scale, offset) => {
    const result = lbfgs((x) => rosenbrock(x.mul(Math.SQRT2)).mul(scale).add(offset), vector(-1, 1));
    expect(result.converged).toBe(true);
    expectClose(result.params, vector(Math.SQRT1_2, Math.SQRT1_2), 1e-5);
  });

  it("works in float32", () => {
    const result = lbfgs(rosenbrock, vector(-1.2, 1).toDType("float32"));
    expect([result.converged, result.params.dtype]).toEqual([true, "float32"]);
    expectClose(result.params, vector(1, 1), 1e-3);
  });

  it("steps back into the function's domain", () => {
    expect(lbfgs((x) => x.mul(100).sub(x.log()), 0.5).params.item()).toBeCloseTo(0.01, 9);
    const barrier = (a) =>
      a
        .sum()
        .mul(100)
        .sub(cholesky(a, "i", "j").log().sum());
    expect(lbfgs(barrier, Tensor.filled({ i: 1, j: 1 }, 0.5)).params.item()).toBeCloseTo(0.005, 9);
  });

  it("says when it has not converged", () => {
    expect(lbfgs(rosenbrock, vector(-1.2, 1), { maxIterations: 3 })).toMatchObject({ converged: false, iterations: 3 });
    expect(lbfgs((x) => x.negate(), 0, { maxIterations: 20 }).converged).toBe(false);
    expect(lbfgs(rosenbrock, vector(1, 1))).toMatchObject({ converged: true, iterations: 0 });
    expectTypedError(() => lbfgs((x) => x.log(), -1), "INVALID_VALUE", /finite at the start/);
  });
});

it("tells a key with a dot from a nested record", () => {
  const optimizer = new Sgd({ learningRate: 1, momentum: 0.5 });
  const gradient = { "a.b": 1, a: { b: 4 } };
  const moved = optimizer.step(optimizer.step({ "a.b": 0, a: { b: 0 } }, gradient), gradient);
  expect([moved["a.b"].item(), moved.a.b.item()]).toEqual([-2.5, -10]);
});
