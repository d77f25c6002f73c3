// Products, LU, Cholesky and solves in float64 on one thread. Copies in and out are part of every time.
import { cholesky, det, inverse, lu, solve } from "@orthant/decomp";
import { Matrix, Vector } from "@orthant/linalg-core";
import * as ml from "ml-matrix";
import * as np from "numpy-ts";
import { compare, isSelected, measure, report } from "../harness.js";
import { peakMegabytes } from "../memory.js";
import { nativeNumpy } from "../native-numpy.js";
import { registerLoop } from "../register-loop.js";

const random = (rows: number, cols: number, seed: number): Matrix =>
  Matrix.random(rows, cols, { seed, distribution: "normal" });
const definite = (a: Matrix): Matrix => a.matmul(a.transpose()).add(Matrix.identity(a.rows).scale(a.rows));

/** A numpy-ts array holds WebAssembly memory until it is disposed of. */
function disposing(call: () => unknown): () => void {
  return () => (call() as { dispose?(): void }).dispose?.();
}

if (isSelected("matmul scratch memory")) {
  random(64, 64, 1).matmul(random(64, 64, 2));
  const [a, out] = [random(2048, 2048, 1), random(2048, 2048, 2)];
  report(
    "matmul scratch memory, 2048",
    peakMegabytes(() => a.matmul(a, { out })),
    "MB",
    { atMost: 16 },
  );
}

for (const n of [4, 8, 16, 32, 64, 256, 512, 1024]) {
  if (!["matmul", "lu", "det", "cholesky", "solve", "inverse"].some((name) => isSelected(`${name} ${n}`))) continue;
  const [a, b, y] = [random(n, n, 1), random(n, n, 2), Vector.random(n, { seed: 3 })];
  const spd = definite(a);
  const [mlA, mlB, mlSpd, mlY] = [a, b, spd, y.asColumn()].map((matrix) => new ml.Matrix(matrix.toRows()));
  const [npA, npB, npSpd] = [a, b, spd].map((matrix) => np.array(matrix.toRows()));
  const npY = np.array(y.toArray());
  const rows = [
    ["matmul", 2, () => a.matmul(b), () => mlA.mmul(mlB), () => np.matmul(npA, npB), "a @ b", 15, 1.1],
    [
      "lu",
      2 / 3,
      () => lu(a),
      () => new ml.LuDecomposition(mlA),
      () => np.linalg.det(npA),
      "np.linalg.slogdet(a)",
      10,
      1.3,
    ],
    ["det", 2 / 3, () => det(a), () => ml.determinant(mlA), () => np.linalg.det(npA), "np.linalg.det(a)", 1, 1],
    [
      "cholesky",
      1 / 3,
      () => cholesky(spd),
      () => new ml.CholeskyDecomposition(mlSpd),
      () => np.linalg.cholesky(npSpd),
      "np.linalg.cholesky(spd)",
      12,
      2,
    ],
    [
      "solve",
      2 / 3,
      () => solve(a, y),
      () => ml.solve(mlA, mlY),
      () => np.linalg.solve(npA, npY),
      "np.linalg.solve(a, y)",
      1,
      1,
    ],
    ["inverse", 2, () => inverse(a), () => ml.inverse(mlA), () => np.linalg.inv(npA), "np.linalg.inv(a)", 1, 1],
  ] as const;
  for (const [name, cubes, ours, mlMatrix, numpyTs, expression, mlGoal, numpyTsGoal] of rows) {
    if (!isSelected(`${name} ${n}`)) continue;
    compare(`${name} ${n}`, {
      ours,
      peers: {
        "ml-matrix": mlMatrix,
        "numpy-ts": disposing(numpyTs),
        NumPy: n >= 256 ? nativeNumpy(expression, n) : undefined,
      },
      goals: { "ml-matrix": n === 512 ? mlGoal : 1, "numpy-ts": n === 512 ? numpyTsGoal : 1 },
      flops: cubes * n ** 3,
    });
  }
  for (const array of [npA, npB, npSpd, npY]) array.dispose();
}

if (isSelected("tall matmul lu")) {
  const [tall, small] = [random(100_000, 20, 1), random(20, 20, 2)];
  const [mlTall, mlSmall] = [tall, small].map((matrix) => new ml.Matrix(matrix.toRows()));
  const [npTall, npSmall] = [tall, small].map((matrix) => np.array(matrix.toRows()));
  const goals = { "ml-matrix": 1, "numpy-ts": 1 };
  compare("tall matmul, 100,000×20 by 20×20", {
    ours: () => tall.matmul(small),
    peers: { "ml-matrix": () => mlTall.mmul(mlSmall), "numpy-ts": disposing(() => np.matmul(npTall, npSmall)) },
    goals,
  });
  compare("tall matmul, AᵀA of 100,000×20", {
    ours: () => tall.transpose().matmul(tall),
    peers: {
      "ml-matrix": () => mlTall.transpose().mmul(mlTall),
      "numpy-ts": disposing(() => np.matmul(npTall.T, npTall)),
    },
    goals,
  });
  compare("tall lu, 100,000×20", {
    ours: () => lu(tall),
    peers: { "ml-matrix": () => new ml.LuDecomposition(mlTall) },
    goals,
  });
}

if (isSelected("rates")) {
  const n = 1024;
  const [a, b] = [random(n, n, 1), random(n, n, 2)];
  const [spd, a32, b32] = [definite(a), a.clone({ dtype: "float32" }), b.clone({ dtype: "float32" })];
  const loop = registerLoop(2 * n ** 3);
  const [ceiling, product, single, luTime, choleskyTime] = measure(
    loop,
    () => a.matmul(b),
    () => a32.matmul(b32),
    () => lu(a),
    () => cholesky(spd),
  );
  report("register-only loop", (2 * n ** 3) / ceiling / 1e6, "GFLOP/s");
  report("matmul 1024, share of that loop's rate", (100 * ceiling) / product, "%", { atLeast: 90 });
  report("lu 1024, share of matmul's rate", (100 * product) / 3 / luTime, "%", { atLeast: 75 });
  report("cholesky 1024, share of matmul's rate", (100 * product) / 6 / choleskyTime, "%", { atLeast: 75 });
  report("float32 matmul 1024 against float64", product / single, "×", { atLeast: 1.8 });
}

if (isSelected("growth")) {
  const [usual, tenfold] = [random(512, 512, 1), random(5120, 5120, 1)];
  for (const [name, call] of [
    ["matmul", (a: Matrix) => a.matmul(a)],
    ["lu", lu],
  ] as const) {
    const [small, large] = measure(
      () => call(usual),
      () => call(tenfold),
    );
    report(`${name} time growth, 512 to 5120`, large / small, "×", { atMost: 1000 });
  }
  report(
    "lu peak memory, 5120 (a 210 MB matrix)",
    peakMegabytes(() => lu(tenfold)),
    "MB",
  );
}
