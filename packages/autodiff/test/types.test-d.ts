import {
  Adam,
  checkGradient,
  grad,
  hessian,
  jacobian,
  jvp,
  lbfgs,
  mapScalars,
  type Optimizer,
  type Scalar,
  Sgd,
  softmaxCrossEntropy,
  stopGradient,
  Tape,
  valueAndGrad,
} from "@orthant/autodiff";
import { levenbergMarquardt } from "@orthant/autodiff/linalg";
import { Tensor } from "@orthant/tensor";
import { expectTypeOf, test } from "vitest";

const x = Tensor.zeros({ batch: 2, i: 3 });
const params = { w: Tensor.zeros({ i: 3, k: 2 }), b: Tensor.zeros({ k: 2 }) };
type Params = typeof params;
const logits = ({ w, b }: Params) => x.contract(w, "i").add(b);
const loss = (p: Params) => logits(p).sum();

test("derivatives are typed as the parameters are", () => {
  expectTypeOf(valueAndGrad(loss)(params)).toEqualTypeOf<{ value: number; grad: Params }>();
  expectTypeOf(grad(grad((s: Scalar) => s.sin()))(1)).toEqualTypeOf<Scalar>();
  expectTypeOf(grad((p: Params, scale: number) => loss(p).mul(scale))(params, 2)).toEqualTypeOf<Params>();
  expectTypeOf(jacobian(logits)(params).b).toEqualTypeOf<Tensor<"batch" | "k" | "k'">>();
  expectTypeOf(hessian(loss)(params).w.b).toEqualTypeOf<Tensor<"i" | "k" | "k'">>();
  expectTypeOf(jvp(logits)(params, params).tangent).toEqualTypeOf<Tensor<"batch" | "k">>();
  expectTypeOf(new Adam().step(params, grad(loss)(params))).toEqualTypeOf<Params>();
  expectTypeOf(stopGradient(params)).toEqualTypeOf<Params>();
  expectTypeOf(mapScalars(x, (e, { i }) => e.mul(i))).toEqualTypeOf<typeof x>();
  expectTypeOf(lbfgs(({ a, v }) => v.sum("batch", "i").mul(a), { a: 1, v: x }).params.a).toEqualTypeOf<Scalar>();
  expectTypeOf(levenbergMarquardt((p) => logits(p), params).params).toEqualTypeOf<Params>();
  const tape = new Tape();
  const v = tape.variable(x);
  expectTypeOf(tape.gradient(v.sum(), { v, s: tape.variable(1) })).toEqualTypeOf<{ v: typeof x; s: Scalar }>();
  checkGradient(loss, params);
});

test("interfaces, arrays and functions without annotations work", () => {
  interface Layer {
    readonly w: Tensor<"i" | "k">;
  }
  expectTypeOf(grad((layers: Layer[]) => layers[0].w.sum())([params])).toEqualTypeOf<Layer[]>();
  expectTypeOf(valueAndGrad((p) => x.contract(p.w, "i").sum("batch", "k"))(params).grad.w).toEqualTypeOf<Tensor>();
  valueAndGrad((p) => softmaxCrossEntropy(x.contract(p.w, "i"), Tensor.zeros({ batch: 2, k: 2 }), "k"))(params);
  softmaxCrossEntropy(logits(params), Tensor.zeros({ batch: 2 }), "k");
  softmaxCrossEntropy(logits(params), Tensor.fromJSON({}), "k");
});

test("mistakes do not compile", () => {
  // @ts-expect-error the output has dimensions
  grad(logits);
  // @ts-expect-error a number carries no derivative
  grad((p: Params) => loss(p).item());
  // @ts-expect-error a parameter is missing
  grad(loss)({ w: params.w });
  // @ts-expect-error a parameter has other dimensions
  grad(loss)({ ...params, b: x });
  // @ts-expect-error a number stands for a scalar only
  grad(loss)({ ...params, b: 1 });
  // @ts-expect-error no such dimension
  softmaxCrossEntropy(x, x, "k");
  // @ts-expect-error the targets have other dimensions
  softmaxCrossEntropy(x, params.w, "i");
  // @ts-expect-error a gradient is missing
  new Adam().step(params, { w: params.w });
});

test("either optimizer is an Optimizer", () => {
  const optimizers: Optimizer[] = [new Adam(), new Sgd({ learningRate: 0.1 })];
  expectTypeOf(optimizers[0].step(params, grad(loss)(params))).toEqualTypeOf<Params>();
  expectTypeOf<keyof Optimizer>().toEqualTypeOf<"learningRate" | "steps" | "step">();
});

test("auxiliary outputs keep their types", () => {
  const both = valueAndGrad((x: Tensor<"i">, scale: number) => ({
    value: x.sum(),
    aux: { scaled: x.mul(scale), note: "" },
  }));
  const result = both(Tensor.ones({ i: 2 }), 2);
  expectTypeOf(result).toEqualTypeOf<{
    value: number;
    grad: Tensor<"i">;
    aux: { scaled: Tensor<"i">; note: string };
  }>();
  // @ts-expect-error: the value has a dimension.
  valueAndGrad((x: Tensor<"i">) => ({ value: x, aux: 1 }));
});
