import { grad, jacobian, jvp } from "@orthant/autodiff";
import { Random } from "@orthant/linalg-core";
import { Tensor } from "@orthant/tensor";
import { expect } from "vitest";

export const vector = (...values) => Tensor.from({ i: values.length }, values);

export function expectTypedError(body, code, message = /./) {
  expect(body).toThrowError(expect.objectContaining({ message: expect.stringMatching(message), code }));
}

export function expectClose(actual, expected, tolerance, label = "") {
  expect(actual.shape, label).toEqual(expected.shape);
  const scale = expected.size ? Math.max(1, expected.abs().max().item()) : 1;
  expect(actual.sub(expected).norm().item() / scale, label).toBeLessThanOrEqual(tolerance);
}

/**
 * A variable and a view of it with the given shape: plain, reordered, reversed with gaps, broadcast or masked. The view
 * is taken inside the function under test, because a variable itself is a contiguous copy.
 */
function operand(random, shape, [low, high], kind) {
  const dims = Object.keys(shape);
  const dim = dims[random.integer(dims.length || 1)];
  const { [dim]: size, ...others } = shape;
  const [stored, view] = [
    [shape, (t) => t],
    [Object.fromEntries(Object.entries(shape).reverse()), (t) => t.reorder(...dims)],
    [{ ...shape, [dim]: 2 * size }, (t) => t.range({ [dim]: { step: -2 } })],
    [{ ...shape, [dim]: size + 1 }, (t) => t.mask({ [dim]: [1, 2] })],
    [others, (t) => t.broadcast(shape).reorder(...dims)],
  ][dims.length === 0 ? 0 : kind];
  return { value: Tensor.fromFunction(stored, () => random.uniform(low, high)), view };
}

const STEP = 1e-5;

/** Checks both modes, the Jacobian, and the modes' three second-order compositions against central differences. */
export function expectDerivatives(operation, shapes, { domain = [-2, 2], order = 2, seeds = 10 } = {}) {
  for (let seed = 0; seed < seeds; seed++) {
    const random = new Random(seed);
    const operands = shapes.map((shape, k) => operand(random, shape, domain, (seed + k * (seed > 4 ? 2 : 1)) % 5));
    const x = operands.map(({ value }) => value);
    const noise = (model) => Tensor.fromFunction(model.shape, () => random.uniform(-1, 1));
    const f = (params) => operation(...params.map((t, k) => operands[k].view(t)));
    const weights = noise(f(x));
    // The sine makes the cotangent depend on the parameters, so linear operations have second derivatives too.
    const loss = (params) => f(params).mul(weights).mul(0.3).sin().sum();
    const direction = x.map(noise);
    const difference = (g, along) => {
      const [above, below] = [STEP, -STEP].map((h) => g(x.map((t, k) => t.add(along[k].mul(h)))));
      return above.sub(below).div(2 * STEP);
    };

    const gradient = grad(loss)(x);
    x.forEach((t, k) => {
      const estimate = t.map((_, index) => {
        const unit = x.map((other) => Tensor.zeros(other.shape));
        unit[k].set(index, 1);
        return difference(loss, unit).item();
      });
      expect(gradient[k].dims).toEqual(t.dims);
      expectClose(gradient[k], estimate, 1e-6, `reverse, seed ${seed}, operand ${k}`);
    });
    expectClose(jvp(f)(x, direction).tangent, difference(f, direction), 1e-6, `forward, seed ${seed}`);
    const blocks = seed < 4 ? jacobian((params) => f(params).flatten(weights.dims, "out"))(x) : [];
    blocks.forEach((block, k) => {
      const primed = Object.fromEntries(x[k].dims.map((dim) => [dim, `p_${dim}`]));
      const alone = direction.map((t, other) => t.mul(+(other === k)));
      const named = block.reshape({ ...weights.shape, ...direction[k].rename(primed).shape });
      const along = named.contract(direction[k].rename(primed), ...Object.values(primed));
      expectClose(along, difference(f, alone), 1e-6, `Jacobian, seed ${seed}, operand ${k}`);
    });
    if (order < 2) continue;

    const alongDirection = (params) => grad(loss)(params).reduce((sum, g, k) => g.mul(direction[k]).sum().add(sum), 0);
    const products = {
      "forward over reverse": jvp(grad(loss))(x, direction).tangent,
      "reverse over reverse": grad(alongDirection)(x),
      "reverse over forward": grad((params) => jvp(loss)(params, direction).tangent)(x),
    };
    x.forEach((_, k) => {
      const estimate = difference((params) => grad(loss)(params)[k], direction);
      for (const [mode, product] of Object.entries(products))
        expectClose(product[k], estimate, 1e-5, `${mode}, seed ${seed}`);
    });
  }
}
