import { grad, jacobian, jvp, Tape, toScalars, valueAndGrad } from "@orthant/autodiff";
import { applyOperation, stack, Tensor } from "@orthant/tensor";
import { describe, expect, it } from "vitest";
import { expectTypedError, vector } from "../support.js";

describe("auxiliary outputs", () => {
  it("come back plain, writable and apart from the gradient", () => {
    const when = new Date(0);
    const result = valueAndGrad((x) => ({ value: x.mul(x).sum(), aux: [{ x, positive: x.gt(0) }, when, "note", 3] }))(
      vector(1, -2),
    );
    const [{ x, positive }, ...rest] = result.aux;
    expect([x.toArray(), positive.toArray(), rest]).toEqual([
      [1, -2],
      [true, false],
      [when, "note", 3],
    ]);
    x.fill(0);
    expect([result.value, result.grad.toArray()]).toEqual([5, [2, -4]]);
  });

  it("keep the derivatives of an enclosing call", () => {
    const inner = valueAndGrad((x) => ({ value: x.square(), aux: x.pow(3) }));
    expect(grad((x) => inner(x).aux)(2).item()).toBe(12);
  });

  it("are absent without being asked for, and refused under another key", () => {
    expect(Object.keys(valueAndGrad((x) => x)(1))).toEqual(["value", "grad"]);
    expectTypedError(() => valueAndGrad((x) => ({ loss: x, aux: 1 }))(1), "INVALID_VALUE", /{ value, aux }/);
  });
});

it("a transformation refuses options, but not what map passes", () => {
  for (const transform of [grad, valueAndGrad, jacobian, jvp]) {
    expectTypedError(() => transform((x) => x, { hasAux: true }), "INVALID_VALUE", /no options, got .*hasAux/);
  }
  expect([(x) => x.square()].map(grad)[0](3).item()).toBe(6);
});

describe("a Jacobian in one sweep", () => {
  it("tells apart inputs that repeat, that follow from each other, or that go unused", () => {
    const tape = new Tape();
    const [x, unused] = [tape.variable(vector(1, 2)), tape.variable(5)];
    const product = toScalars(x).reduce((a, b) => a.mul(b));
    const [blocks, own] = tape.jacobian([stack([product.square(), product], "o"), x], [x, product, unused, x]);
    expect(blocks.map((block) => block.toArray())).toEqual([
      [8, 4, 2, 1],
      [4, 1],
      [0, 0],
      [8, 4, 2, 1],
    ]);
    expect(own.map((block) => block.toArray())).toEqual([
      [1, 0, 0, 1],
      [0, 0],
      [0, 0],
      [1, 0, 0, 1],
    ]);
  });

  it("takes any names, and gives each block its input's dtype", () => {
    const params = [Tensor.from({ direction: 2 }, [1, 2], { dtype: "float32" }), Tensor.from({ direction_: 1 }, [3])];
    const blocks = jacobian(([a, b]) => a.mul(b))(params);
    expect(blocks.map((block) => [block.dtype, block.toArray()])).toEqual([
      ["float32", [3, 0, 0, 3]],
      ["float64", [1, 2]],
    ]);
  });

  it("gives way to single sweeps for an operation that takes no batches, and inside another derivative", () => {
    const flip = (t) => vector(...t.toArray().reverse());
    const reversal = {
      name: "reversal",
      evaluate: ([x]) => flip(x),
      reads: () => [],
      pullBack: flip,
      pushForward: ([t]) => flip(t),
    };
    expect(jacobian((x) => applyOperation(reversal, [x.square()]))(vector(1, 2)).toArray()).toEqual([0, 4, 2, 0]);
    const slopes = jacobian((x) => x.mul(x.sum()));
    expect(jvp(slopes)(vector(1, 2), vector(1, 0)).tangent.toArray()).toEqual([2, 1, 0, 1]);
    expect(grad((x) => slopes(x).sum())(vector(1, 2)).toArray()).toEqual([4, 4]);
  });
});
