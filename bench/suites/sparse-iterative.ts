// Products, conjugate gradients and the lowest modes of a grid, beside SciPy.
import { conjugateGradient, sparseEigh } from "@orthant/decomp/sparse";
import { Vector } from "@orthant/linalg-core";
import { compare } from "../harness.js";
import { pythonWith } from "../python.js";
import { grid, scipyGrid } from "../sparse-problems.js";

const python = pythonWith("scipy");
const a = grid(300, 2);
const b = Vector.fromFunction(a.rows, Math.cos);
const out = Vector.zeros(a.rows);
// Compressed rows are SciPy's faster form for products.
const setup = `${scipyGrid(300)}\nrows = a.tocsr()`;

compare("sparse matrix times vector, 300²", {
  ours: () => a.matmul(b, { out }),
  peers: { "SciPy by columns": python?.timed(setup, "a @ b"), "SciPy by rows": python?.timed(setup, "rows @ b") },
  goals: { "SciPy by columns": 1 / 1.3 },
});
compare("conjugate gradients, 300², 200 steps", {
  ours: () => conjugateGradient(a, b, { tolerance: 0, maxIterations: 200 }),
  peers: { SciPy: python?.timed(setup, "la.cg(rows, b, rtol=0, maxiter=200)") },
  goals: { SciPy: 1 / 1.3 },
});
compare("ten lowest modes, 300²", {
  ours: () => sparseEigh(a, { count: 10 }),
  peers: { SciPy: python?.timed(setup, "la.eigsh(a, 10, sigma=0, tol=1e-12)") },
  goals: { SciPy: 1 / 1.5 },
});
