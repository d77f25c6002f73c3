// Checks the derivative rules of operations through the protocol alone, against central differences.
import { Random } from "@orthant/linalg-core";
import { stack, Tensor, track } from "@orthant/tensor";
import { expect } from "vitest";

const STEP = 1e-6;

function expectNear(actual, expected, what) {
  expect(Math.abs(actual - expected), what).toBeLessThanOrEqual(1e-6 * Math.max(1, Math.abs(expected)));
}

function checkRules(operation, inputs, moving, random) {
  const noise = (model) => Tensor.fromFunction(model.shape, () => random.uniform(-1, 1));
  const output = operation.evaluate(inputs);
  const weights = noise(output);
  for (const k of moving) {
    const what = `${operation.name}, input ${k}`;
    const values = [...inputs, output].map((value, at) => (operation.reads(k).includes(at) ? value : undefined));
    const direction = noise(inputs[k]);
    const moved = (h) =>
      operation.evaluate(inputs.map((input, at) => (at === k ? input.add(direction.mul(h)) : input)));
    const difference = moved(STEP)
      .sub(moved(-STEP))
      .div(2 * STEP);
    const expected = difference.mul(weights).sum().item();
    const push = (tangent) =>
      operation.pushForward(
        inputs.map((_, at) => (at === k ? tangent : undefined)),
        values,
      );
    expectNear(push(direction).mul(weights).sum().item(), expected, `forward through ${what}`);
    expectNear(operation.pullBack(weights, k, values).mul(direction).sum().item(), expected, `back through ${what}`);
    if (operation.batches) {
      const pair = stack([direction.mul(0), direction], "batch_").reorder(...direction.dims, "batch_");
      expectNear(push(pair).select({ batch_: 1 }).mul(weights).sum().item(), expected, `a batch through ${what}`);
    }
    if (operation.slope && inputs.every((input) => input.size === output.size)) {
      const [y, a, b = a] = [output, ...inputs].map((tensor) => tensor.toArray());
      const slopes = Tensor.from(
        output.shape,
        y.map((value, i) => operation.slope(k, value, a[i], b[i])),
      );
      expectNear(slopes.mul(direction).mul(weights).sum().item(), expected, `the slope of ${what}`);
    }
  }
  return output;
}

/** Checks each operation that `f` applies to random tensors of these shapes. */
export function expectRules(f, shapes, [low, high] = [-2, 2]) {
  const random = new Random(1);
  let count = 0;
  const tracker = {
    level: 1,
    apply(operation, given) {
      const inputs = given.map((input) => input.tracking?.value ?? input);
      const moving = [...given.keys()].filter((k) => given[k].tracking);
      const value = checkRules(operation, inputs, moving, random);
      count++;
      return track({ tracker, value });
    },
  };
  f(...shapes.map((shape) => track({ tracker, value: Tensor.fromFunction(shape, () => random.uniform(low, high)) })));
  expect(count).toBeGreaterThan(0);
}
