import { fromScalars, grad, stopGradient, Tape, toScalars } from "@orthant/autodiff";
import { Matrix } from "@orthant/linalg-core";
import { stack, Tensor, where } from "@orthant/tensor";
import { describe, expect, it } from "vitest";
import { expectTypedError, vector } from "../support.js";

describe("Tape", () => {
  it("takes one node for each operation, and none for constants", () => {
    const tape = new Tape();
    const x = tape.variable(Tensor.ones({ i: 1000 }));
    const y = x.mul(tape.constant(2).square()).sum();
    expect([tape.length, String(tape), y.item()]).toEqual([3, "Tape of 3 nodes", 4000]);
    expect(tape.gradient(y, x).get({ i: 7 })).toBe(4);
  });

  it.each([
    ["softmax", (x) => x.softmax("i")],
    ["logSoftmax", (x) => x.logSoftmax("i")],
    ["logSumExp", (x) => x.logSumExp("i")],
    ["variance", (x) => x.variance("i")],
    ["covariance", (x) => x.covariance("i", "j")],
    ["norm", (x) => x.norm("i")],
    ["an inner product", (x) => x.contract(x, "i")],
  ])("takes one node for %s", (_, f) => {
    const tape = new Tape();
    f(tape.variable(Tensor.random({ i: 3, j: 2 }, { seed: 1 })));
    expect(tape.length).toBe(2);
  });

  it("gives the same gradient of logSumExp again, after the first was overwritten", () => {
    const tape = new Tape();
    const x = tape.variable(vector(1e16, 1e16));
    const y = x.logSumExp();
    tape.gradient(y, x).fill(7);
    expect(tape.gradient(y, x).toArray()).toEqual([0.5, 0.5]);
  });

  it("keeps the gradients of a large product apart from its factors", () => {
    const [a, b] = [1, 2].map((seed) => Tensor.random({ i: 3000 }, { seed }).range({ i: [500, 2500] }));
    const tape = new Tape();
    const [x, y] = [tape.variable(a), tape.variable(b)];
    const product = x.mul(y).sum();
    for (let round = 0; round < 2; round++) {
      const gradients = tape.gradient(product, [x, y]);
      expect(gradients.map((gradient) => gradient.toArray())).toEqual([b.toArray(), a.toArray()]);
      for (const gradient of gradients) gradient.fill(0);
    }
  });

  it("differentiates by variables and intermediate results, repeatedly", () => {
    const tape = new Tape();
    const [x, unused] = [tape.variable(3), tape.variable(vector(1, 2))];
    const square = x.mul(x);
    const y = square.mul(x);
    const later = tape.variable(1);
    for (let round = 0; round < 2; round++) {
      expect(tape.gradient(y, [x, square, y, unused, later]).map((g) => g.toArray())).toEqual([
        [27],
        [3],
        [1],
        [0, 0],
        [0],
      ]);
    }
    expect(tape.gradient(Tensor.scalar(1), x).item()).toBe(0);
  });

  it("gives the derivatives of one output, of a weighted sum, or of all", () => {
    const tape = new Tape();
    const x = tape.variable(vector(1, 2, 3));
    const y = x.square().range({ i: [0, 2] });
    expect(tape.gradient(y.select({ i: 1 }), x).toArray()).toEqual([0, 4, 0]);
    expect(tape.gradient(y, x, { cotangent: vector(10, 1) }).toArray()).toEqual([20, 4, 0]);
    expect(tape.jacobian(y, { x }).x.toMatrix("i", "i'").toRows()).toEqual([
      [2, 0, 0],
      [0, 4, 0],
    ]);
    expectTypedError(() => tape.gradient(y, x), "SHAPE", /cotangent/);
    expectTypedError(() => tape.gradient(y, x, { cotangent: vector(1) }), "SHAPE");
  });

  it("differentiates by a matrix", () => {
    const tape = new Tape();
    const matrix = Matrix.fromRows([
      [1, 2],
      [3, 4],
    ]);
    const a = tape.variable(Tensor.fromMatrix(matrix, "i", "j"));
    const traceOfSquare = a.contract(a.transpose("i", "j"), "i", "j");
    matrix.fill(0);
    expect(tape.gradient(traceOfSquare, a).toMatrix("i", "j").toRows()).toEqual([
      [2, 6],
      [4, 8],
    ]);
    expectTypedError(() => tape.variable(matrix), "INVALID_VALUE", /Tensor.fromMatrix/);
  });

  it("refuses to mix tapes", () => {
    const [first, second] = [new Tape(), new Tape()];
    const [x, y] = [first.variable(1), second.variable(2)];
    const mixes = [
      () => x.add(y),
      () => y.add(x),
      () => stack([x, second.constant(1)], "s"),
      () => fromScalars({ i: 2 }, [x, y]),
      () => second.variable(x),
      () => first.gradient(y, x),
      () => first.gradient(x, y),
      () => second.jacobian(x, y),
    ];
    for (const mix of mixes) expectTypedError(mix, "INVALID_VALUE", /one tape/);
    expect(first.gradient(x.mul(stopGradient(y)), x).item()).toBe(2);
    expectTypedError(() => first.gradient(x, first.constant(1)), "INVALID_VALUE", /constant/);
    expectTypedError(() => first.variable(x), "INVALID_VALUE");
  });

  it("nests with grad either way round, or says why not", () => {
    const tape = new Tape();
    const x = tape.variable(2);
    expect(tape.gradient(grad((v) => v.pow(3))(x), x).item()).toBe(12);
    const slope = (v) => {
      const inner = new Tape();
      const u = inner.variable(v);
      return inner.gradient(u.pow(3), u);
    };
    expect(grad(slope)(2).item()).toBe(12);
    expectTypedError(() => grad((v) => tape.gradient(v.mul(x), x))(1), "INVALID_VALUE", /inside the function/);
  });

  it("is unaffected by later changes to whatever it was given or gave out", () => {
    const tape = new Tape();
    const [source, factor, held, picks, seed] = [vector(1, 2), vector(3, 4), vector(2, 2), [1, 1, 0], vector(1, 1, 1)];
    const [condition, slice] = [vector(true, true), [0, 2]];
    const x = tape.variable(source);
    const y = where(condition, x.square().mul(factor).mul(tape.constant(held)), 0)
      .range({ i: slice })
      .gather("i", picks);
    for (const tensor of [source, factor, held, stopGradient(x), tape.gradient(y, y, { cotangent: seed })])
      tensor.data.fill(9);
    condition.fill(false);
    picks.fill(0);
    slice[1] = 1;
    expect(tape.gradient(y, x, { cotangent: seed }).toArray()).toEqual([12, 64]);
  });

  it("refuses whatever would write to a tracked tensor or silently drop its derivative", () => {
    const x = new Tape().variable(vector(1, 2));
    const plain = vector(0, 0);
    const attempts = [
      () => x.set({ i: 0 }, 1),
      () => x.exp().fill(0),
      () => x.addInPlace(1),
      () => plain.addInPlace(x),
      () => plain.copyFrom(x),
      () => x.map((v) => v),
      () => plain.zip(x, (v) => v),
      () => x.toVector("i"),
    ];
    for (const attempt of attempts) expectTypedError(attempt, "INVALID_VALUE", /tracked/);
    expect([x.data.length, x.toArray(), x.argMax("i").item()]).toEqual([0, [1, 2], 1]);
  });

  it("holds a million steps without overflowing the stack", () => {
    const tape = new Tape();
    const x = tape.variable(1);
    let y = x;
    for (let step = 0; step < 1e6; step++) y = y.mul(1.000001);
    expect(tape.length).toBe(1e6 + 1);
    expect(tape.gradient(y, x).item()).toBeCloseTo(1.000001 ** 1e6, 9);
  });

  it("splits a large tensor into scalars and joins them again", () => {
    const x = Tensor.random({ i: 200_000 }, { seed: 1 });
    const gradient = grad((v) => fromScalars({ i: v.size }, toScalars(v).reverse()).mul(x).sum())(x);
    expect(gradient.equals(x.range({ i: { step: -1 } }))).toBe(true);
    expectTypedError(() => fromScalars({ i: 2 }, [1]), "SHAPE");
    expectTypedError(() => fromScalars({ i: 1 }, [x]), "SHAPE");
  });
});
