import { concatenate, contract, readNpyTensor, stack, Tensor, where } from "@orthant/tensor";
import { det, inverse, logDet, solve } from "@orthant/tensor/linalg";
import { attention, conv, layerNorm, maxPool } from "@orthant/tensor/nn";
import { expectTypeOf, test } from "vitest";

const t = Tensor.from({ batch: 2, x: 3 }, [1, 2, 3, 4, 5, 6]);
const w = Tensor.zeros({ x: 3, y: 3 });

test("names flow through operations", () => {
  expectTypeOf(t).toEqualTypeOf<Tensor<"batch" | "x">>();
  expectTypeOf(t.add(w).exp().mul(2)).toEqualTypeOf<Tensor<"batch" | "x" | "y">>();
  expectTypeOf(t.contract(w, "x")).toEqualTypeOf<Tensor<"batch" | "y">>();
  expectTypeOf(t.contract(w)).toEqualTypeOf<Tensor<"batch" | "x" | "y">>();
  expectTypeOf(t.sum("x")).toEqualTypeOf<Tensor<"batch">>();
  expectTypeOf(t.sum()).toEqualTypeOf<Tensor<never>>();
  expectTypeOf(t.variance("x", { normalization: "population" })).toEqualTypeOf<Tensor<"batch">>();
  expectTypeOf(t.argMax("x")).toEqualTypeOf<Tensor<"batch">>();
  expectTypeOf(t.rename({ x: "z" })).toEqualTypeOf<Tensor<"batch" | "z">>();
  expectTypeOf(t.select({ x: 0 }).expand("e")).toEqualTypeOf<Tensor<"batch" | "e">>();
  expectTypeOf(t.reshape({ i: 6 }).broadcast({ j: 2 })).toEqualTypeOf<Tensor<"i" | "j">>();
  expectTypeOf(t.gather("x", Tensor.zeros({ k: 1 }))).toEqualTypeOf<Tensor<"batch" | "k">>();
  expectTypeOf(t.covariance("batch", "x")).toEqualTypeOf<Tensor<"x" | "x'">>();
  expectTypeOf([...t.slices("x")]).toEqualTypeOf<Tensor<"batch">[]>();
  expectTypeOf(w.diagonal("x", "y")).toEqualTypeOf<Tensor<"x">>();
  expectTypeOf(where(t.gt(0), w, 0)).toEqualTypeOf<Tensor<"batch" | "x" | "y">>();
  expectTypeOf(stack([t, t], "s")).toEqualTypeOf<Tensor<"batch" | "x" | "s">>();
  expectTypeOf(solve(w, t, "x", "y")).toEqualTypeOf<Tensor<"batch" | "y">>();
  expectTypeOf(det(w, "x", "y")).toEqualTypeOf<Tensor<never>>();
  expectTypeOf(logDet(w.add(t), "x", "y").logAbs).toEqualTypeOf<Tensor<"batch">>();
  expectTypeOf(readNpyTensor(new Uint8Array(), ["a"])).toEqualTypeOf<Tensor<"a">>();
});

test("element types flow too", () => {
  expectTypeOf(t.gt(0).get({ batch: 0, x: 0 })).toEqualTypeOf<boolean>();
  expectTypeOf(t.map(String).toArray()).toEqualTypeOf<string[]>();
  expectTypeOf(Tensor.from({ x: 1 }, new Float32Array(1)).item()).toEqualTypeOf<number>();
  expectTypeOf(t.gt(0).mean().item()).toEqualTypeOf<number>();
  expectTypeOf(Tensor.scalar(1)).toEqualTypeOf<Tensor<never>>();
});

test("names known only at run time need no cast", () => {
  const loose: Tensor = t;
  const looseScalar: Tensor = t.sum();
  const dim: string = "x";
  expectTypeOf(loose.sum(dim).add(t).mul(looseScalar)).toEqualTypeOf<Tensor>();
  expectTypeOf(loose.select({ [dim]: 0 }).contract(w, "x")).toEqualTypeOf<Tensor>();
  expectTypeOf(loose.reorder("x", "batch")).toEqualTypeOf<Tensor<"batch" | "x">>();
  const center = <D extends string>(input: Tensor<D>, along: D): Tensor<D> => input.sub(input.mean(along));
  center(t, "x");
});

test("mistakes do not compile", () => {
  // @ts-expect-error no such dimension
  t.sum("y");
  // @ts-expect-error only one side has it
  t.contract(w, "y");
  // @ts-expect-error already summed
  t.sum("x").mean("x");
  // @ts-expect-error an index is missing
  t.get({ batch: 0 });
  // @ts-expect-error no such dimension
  t.select({ x: 0, y: 0 });
  // @ts-expect-error no such dimension
  t.rename({ x: "a", y: "b" });
  // @ts-expect-error no such dimension
  t.range({ y: [0, 1] });
  // @ts-expect-error no such dimension
  concatenate([t, t], "y");
  // @ts-expect-error the result would not fit
  t.addInPlace(w);
  // @ts-expect-error too few indices
  t.indexBy("x", "batch").get(0);
  // @ts-expect-error strings have no arithmetic
  t.map(String).exp();
  // @ts-expect-error a condition is boolean
  where(t, 1, 0);
  // @ts-expect-error no such dimension
  inverse(w, "x", "z");
  // @ts-expect-error the right-hand side lacks the rows
  solve(w, t, "y", "x");
  // @ts-expect-error a dimension too many
  t satisfies Tensor<"x">;
  // @ts-expect-error a dimension too few
  t satisfies Tensor<"batch" | "x" | "y">;
});

test("names flow through regrouping and layers", () => {
  expectTypeOf(t.flatten(["x", "batch"], "i")).toEqualTypeOf<Tensor<"i">>();
  expectTypeOf(t.unflatten("x", { u: 1, v: 3 })).toEqualTypeOf<Tensor<"batch" | "u" | "v">>();
  expectTypeOf(t.windows("x", { lag: 2 })).toEqualTypeOf<Tensor<"batch" | "x" | "lag">>();
  expectTypeOf(t.tryGet({ batch: 0, x: 9 })).toEqualTypeOf<number | undefined>();
  expectTypeOf(contract([t, w, Tensor.ones({ y: 3, z: 1 })], "x", "y")).toEqualTypeOf<Tensor<"batch" | "z">>();
  const kernel = Tensor.ones({ k: 2, batch: 2, out: 4 });
  expectTypeOf(conv(t, kernel, { over: { x: "k" }, channel: "batch" })).toEqualTypeOf<Tensor<"x" | "out">>();
  expectTypeOf(conv(t, kernel, { over: { x: "k" }, stride: { x: 2 } })).toEqualTypeOf<Tensor<"batch" | "x" | "out">>();
  expectTypeOf(maxPool(layerNorm(t, "x"), { x: 2 }, { padding: { x: [0, 1] } })).toEqualTypeOf<Tensor<"batch" | "x">>();
  expectTypeOf(attention(t, w, w, { feature: "x", source: "y" })).toEqualTypeOf<Tensor<"batch" | "x">>();
  // @ts-expect-error: no such dimension.
  t.flatten(["y"], "i");
  // @ts-expect-error: no such dimension.
  contract([t, w], "z");
  // @ts-expect-error: booleans have no products.
  contract([t, w.gt(0)], "x");
  // @ts-expect-error: the input has no such dimension.
  conv(t, kernel, { over: { x: "k", y: "out" } });
  // @ts-expect-error: the kernel has no such dimension.
  conv(t, kernel, { over: { x: "kx" } });
  // @ts-expect-error: the kernel does not slide along it.
  conv(t, kernel, { over: { x: "k" }, stride: { batch: 2 } });
  // @ts-expect-error: no such dimension.
  maxPool(t, { x: 2, y: 2 });
});
