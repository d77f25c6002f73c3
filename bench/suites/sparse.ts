// Sparse Cholesky and LU, beside the last release and SciPy's SuperLU.
import {
  analyzeCholesky,
  readSparseMatrixMarket,
  type SparseMatrix,
  sparseCholesky,
  sparseLu,
} from "@orthant/decomp/sparse";
import { Vector } from "@orthant/linalg-core";
import { importReleased } from "../../.config/released.js";
import { hasTestData, readTestData, testDataPath } from "../../.config/test-data.js";
import { compare, isSelected, report } from "../harness.js";
import { peakMegabytes } from "../memory.js";
import { pythonWith } from "../python.js";
import { grid, SCIPY, scipyGrid } from "../sparse-problems.js";

const UNSYMMETRIC_FILES = ["pores_1", "west0479", "rajat19", "nnc1374", "watt_2", "hangGlider_2"];

const plane = grid(500, 2);

// First, as pages that the process already holds would not be counted.
if (isSelected("sparse Cholesky memory")) {
  report(
    "sparse Cholesky memory, 250,000 unknowns",
    peakMegabytes(() => sparseCholesky(plane)),
    "MB",
    { atMost: 500 },
  );
}

if (isSelected("sparse Cholesky, 500²")) {
  const analysis = analyzeCholesky(plane);
  const factor = analysis.factor(plane);
  const b = Vector.fromFunction(plane.rows, Math.cos);
  report("sparse Cholesky, 500²: fill", factor.entryCount / 1e6, "million entries");
  compare("sparse Cholesky, 500²: new numbers", {
    ours: () => analysis.factor(plane),
    peers: { "first factorization": () => sparseCholesky(plane) },
    goals: { "first factorization": 2 },
  });
  compare("sparse Cholesky, 500²: solve", { ours: () => factor.solve(b) });
}

if (isSelected("sparse Cholesky, 46³")) {
  const solid = grid(46, 3);
  const released = await importReleased<typeof import("@orthant/decomp/sparse")>("decomp/sparse");
  report("sparse Cholesky, 46³: fill", analyzeCholesky(solid).entryCount / 1e6, "million entries", { atMost: 24 });
  compare("sparse Cholesky, 46³", {
    ours: () => sparseCholesky(solid),
    peers: { released: () => released.sparseCholesky(solid) },
    goals: { released: 3 },
  });
}

const python = pythonWith("scipy");

/** ‖b − A x‖∞ / (‖A‖∞ ‖x‖∞ + ‖b‖∞). */
function backwardError(a: SparseMatrix, x: Vector, b: Vector): number {
  const largest = (vector: Vector): number => vector.map(Math.abs).max();
  const magnitudes = a.clone();
  magnitudes.values.set(a.values.map(Math.abs));
  return largest(a.matmul(x).sub(b)) / (largest(magnitudes.matmul(Vector.ones(a.cols))) * largest(x) + largest(b));
}

function raceLu(name: string, make: () => SparseMatrix, setup: string): void {
  const title = `sparse LU, ${name}`;
  if (!isSelected(title)) return;
  const a = make();
  const factor = sparseLu(a);
  const b = Vector.fromFunction(a.rows, Math.cos);
  compare(title, {
    ours: () => sparseLu(a),
    peers: { SciPy: python?.timed(setup, "la.splu(a)") },
    goals: { SciPy: 1 / 1.5 },
  });
  const theirs = python?.evaluate<number>(setup, "(lambda f: int(f.L.nnz + f.U.nnz - a.shape[0]))(la.splu(a))");
  if (theirs) report(`${title}: fill`, factor.entryCount / theirs, "× SciPy's", { atMost: 1.5 });
  report(`${title}: backward error`, backwardError(a, factor.solve(b), b), "", { atMost: 1e-14 });
}

raceLu("300² convection–diffusion", () => grid(300, 2, 0.5), scipyGrid(300, 0.5));
for (const name of hasTestData ? UNSYMMETRIC_FILES : []) {
  const path = ["linalg", "matrix-market", `${name}.mtx`];
  const setup = `${SCIPY}\na = sp.csc_matrix(scipy.io.mmread(${JSON.stringify(testDataPath(...path))}))`;
  raceLu(name, () => readSparseMatrixMarket(readTestData(...path)), setup);
}
