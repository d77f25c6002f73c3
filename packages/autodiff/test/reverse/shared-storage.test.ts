import { grad, jvp, Tape } from "@orthant/autodiff";
import { Tensor } from "@orthant/tensor";
import { expect, test } from "vitest";

const vector = (...values) => Tensor.from({ i: values.length }, values);

test("writing to a gradient changes neither the tape nor its variables", () => {
  const tape = new Tape();
  const [a, b] = [tape.variable(vector(1, 2)), tape.variable(vector(3, 4))];
  const total = a.mul(b).sum();
  tape.gradient(total, a).fill(0);
  expect(b.toArray()).toEqual([3, 4]);
  expect(tape.gradient(total, a).toArray()).toEqual([3, 4]);
});

test("gradients share storage with no parameter, constant or other gradient", () => {
  const weights = vector(5, 6);
  const params = { a: vector(1, 2), b: vector(3, 4), c: vector(7, 8), d: vector(0, 0) };
  const slopes = grad(({ a, b, c, d }) => a.mul(b).sum().add(c.mul(b).sum()).add(d.mul(weights).sum()))(params);
  const all = [weights, ...Object.values(params), ...Object.values(slopes)];
  expect(new Set(all.map(({ data }) => data.buffer)).size).toBe(all.length);
  expect(Object.values(slopes).map((slope) => slope.toArray())).toEqual([
    [3, 4],
    [8, 10],
    [3, 4],
    [5, 6],
  ]);
});

test("a tangent does not follow a factor that changes afterwards", () => {
  const factor = vector(3, 4);
  const f = (x) => {
    const product = x.mul(factor);
    factor.fill(0);
    return product;
  };
  expect(jvp(f)(2, 1).tangent.toArray()).toEqual([3, 4]);
});

test("a broadcast constant is kept apart from its source, and gives a writable gradient", () => {
  const row = vector(3, 4);
  const tape = new Tape();
  const x = tape.variable(Tensor.ones({ n: 2, i: 2 }));
  const total = x.mul(row.broadcast({ n: 2 })).sum();
  row.fill(0);
  expect(tape.gradient(total, x).fill(1).size).toBe(4);
  expect(tape.gradient(total, x).toArray()).toEqual([3, 4, 3, 4]);
});
