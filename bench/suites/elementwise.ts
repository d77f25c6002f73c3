// Everyday operations that are linear in the size of their operands, allocation of the result included.
import { Matrix, Vector, variance } from "@orthant/linalg-core";
import { Matrix as MlMatrix } from "ml-matrix";
import * as np from "numpy-ts";
import { compare, isSelected, measure, report } from "../harness.js";
import { peakMegabytes } from "../memory.js";

type Contenders = readonly [ours: () => unknown, mlMatrix: () => unknown, numpyTs?: () => unknown];

/** numpy-ts keeps its arrays in WebAssembly memory, which fills up unless results are released. */
function released(compute: () => unknown): () => void {
  return () => (compute() as { dispose?: () => void }).dispose?.();
}

function operations(n: number): Record<string, Contenders> {
  const a = Matrix.random(n, n, { seed: 1 });
  const b = Matrix.random(n, n, { seed: 2 });
  const x = Vector.random(n, { seed: 3 });
  const rows = a.toRows();
  const [mlA, mlB, mlX] = [new MlMatrix(rows), new MlMatrix(b.toRows()), MlMatrix.columnVector(x.toArray())];
  const [npA, npB, npX] = [np.array(rows), np.array(b.toRows()), np.array(x.toArray())];
  const [sum, mlSum] = [a.clone(), mlA.clone()];
  return {
    "from rows": [() => Matrix.fromRows(rows), () => new MlMatrix(rows), () => np.array(rows)],
    zeros: [() => Matrix.zeros(n, n), () => MlMatrix.zeros(n, n), () => np.zeros([n, n])],
    add: [() => a.add(b), () => MlMatrix.add(mlA, mlB), () => np.add(npA, npB)],
    "add in place": [() => sum.addInPlace(b), () => mlSum.add(mlB)],
    scale: [() => a.scale(3), () => MlMatrix.mul(mlA, 3), () => np.multiply(npA, 3)],
    "transposed copy": [() => a.transpose().clone(), () => mlA.transpose(), () => np.transpose(npA).copy()],
    sum: [() => a.sum(), () => mlA.sum(), () => np.sum(npA)],
    "column sums": [() => a.sum({ per: "column" }), () => mlA.sum("column"), () => np.sum(npA, 0)],
    "column variances": [() => variance(a, { per: "column" }), () => mlA.variance("column"), () => np.variance(npA, 0)],
    max: [() => a.max(), () => mlA.max(), () => np.max(npA)],
    norm: [() => a.norm(), () => mlA.norm("frobenius"), () => np.linalg.norm(npA)],
    "matrix × vector": [() => a.matmul(x), () => mlA.mmul(mlX), () => np.matmul(npA, npX)],
  };
}

if (isSelected("add peak memory and growth")) {
  const [small, large] = [400, 4000].map((rows) => Matrix.random(rows, 1000, { seed: 1 }));
  report(
    "add peak memory, for a result of 32 MB",
    peakMegabytes(() => large.add(large)),
    "MB",
    { atMost: 34 },
  );
  const [smallTime, largeTime] = measure(
    () => small.addInPlace(1),
    () => large.addInPlace(1),
  );
  report("add growth at 10× the elements", largeTime / smallTime, "×", { atMost: 20 });
}

const names = Object.keys(operations(2));
for (const n of [4, 16, 64, 256, 1024]) {
  if (!names.some((name) => isSelected(`${name} n=${n}`))) continue;
  for (const [name, [ours, mlMatrix, numpyTs]] of Object.entries(operations(n))) {
    compare(`${name} n=${n}`, {
      ours,
      peers: { "ml-matrix": mlMatrix, "numpy-ts": numpyTs && released(numpyTs) },
      goals: n <= 64 ? { "ml-matrix": 1 } : {},
    });
  }
}
