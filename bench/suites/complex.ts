// Complex operations beside our own real ones, which have a quarter of the arithmetic, and the matrix functions and
// equations. mathjs gets a smaller order, as each of its calls takes seconds at 256.
import * as real from "@orthant/decomp";
import * as complex from "@orthant/decomp/complex";
import { Matrix, operatorNorm, Vector } from "@orthant/linalg-core";
import { ComplexMatrix, ComplexVector } from "@orthant/linalg-core/complex";
import * as math from "mathjs";
import { compare, isSelected, measure, report } from "../harness.js";
import { pythonWith } from "../python.js";

const python = pythonWith("scipy");

const scipy = (expression: string, n: number) =>
  python?.timed(
    `
import numpy as np, scipy.linalg as la
n, random = ${n}, np.random.default_rng(1)
a, b = random.normal(size=(2, n, n))
z, y = a + 1j * b, a[0] + 1j * b[0]
hermitian, definite, spd = z + z.conj().T, z @ z.conj().T + n * np.eye(n), a @ a.T + n * np.eye(n)
unit, shifted, inputs = a / np.linalg.norm(a, 1), a + 2 * n ** 0.5 * np.eye(n), b[:, : n // 4]`,
    expression,
  );

function operands(n: number) {
  const normal = { distribution: "normal" } as const;
  const [a, b] = [1, 2].map((seed) => Matrix.random(n, n, { seed, ...normal }));
  const z = ComplexMatrix.from({ re: a, im: b });
  const ridge = Matrix.identity(n).scale(n);
  return {
    a,
    b,
    z,
    y: Vector.random(n, { seed: 3 }),
    w: ComplexVector.random(n, { seed: 3 }),
    symmetric: a.add(a.transpose()),
    hermitian: z.add(z.adjoint()),
    spd: a.matmul(a.transpose()).add(ridge),
    definite: z.matmul(z.adjoint()).add(ridge),
  };
}

type Operands = ReturnType<typeof operands>;
const toMathjs = (z: ComplexMatrix): math.Complex[][] =>
  z.toRows().map((row) => row.map(({ re, im }) => math.complex(re, im)));

interface Operation {
  readonly name: string;
  /** The greatest multiple of the real call's time. */
  readonly atMost: number;
  readonly real: (operands: Operands) => unknown;
  readonly complex: (operands: Operands) => unknown;
  readonly scipy: string;
  readonly mathjs?: (z: math.Complex[][]) => unknown;
}

const OPERATIONS: readonly Operation[] = [
  {
    name: "matmul",
    atMost: 4.4,
    real: ({ a }) => a.matmul(a),
    complex: ({ z }) => z.matmul(z),
    scipy: "z @ z",
    mathjs: (z) => math.multiply(z, z),
  },
  {
    name: "solve",
    atMost: 5,
    real: ({ a, y }) => real.solve(a, y),
    complex: ({ z, w }) => complex.solve(z, w),
    scipy: "la.solve(z, y)",
    mathjs: (z) => math.lusolve(z, z[0]),
  },
  {
    name: "cholesky",
    atMost: 5,
    real: ({ spd }) => real.cholesky(spd).l,
    complex: ({ definite }) => complex.cholesky(definite).l,
    scipy: "la.cholesky(definite)",
  },
  {
    name: "qr",
    atMost: 5,
    real: ({ a }) => real.qr(a).thinQ(),
    complex: ({ z }) => complex.qr(z).thinQ(),
    scipy: "la.qr(z)",
    mathjs: (z) => math.qr(z),
  },
  {
    name: "eigh",
    atMost: 5,
    real: ({ symmetric }) => real.eigh(symmetric),
    complex: ({ hermitian }) => complex.eigh(hermitian),
    scipy: 'la.eigh(hermitian, driver="evd")',
  },
  { name: "svd", atMost: 5, real: ({ a }) => real.svd(a), complex: ({ z }) => complex.svd(z), scipy: "la.svd(z)" },
  { name: "eig", atMost: 6, real: ({ a }) => real.eig(a), complex: ({ z }) => complex.eig(z), scipy: "la.eig(z)" },
];

const [small, large] = [operands(64), operands(256)];

for (const operation of OPERATIONS) {
  const { name, atMost, mathjs } = operation;
  const title = `complex ${name} 256`;
  const timings = compare(title, {
    ours: () => operation.complex(large),
    peers: { "Orthant, real": () => operation.real(large), SciPy: scipy(operation.scipy, 256) },
  });
  if (timings) report(`${title} over real`, timings.ours / timings.peers["Orthant, real"], "×", { atMost });
  if (!mathjs || !isSelected(`complex ${name} 64`)) continue;
  const z = toMathjs(small.z);
  compare(`complex ${name} 64`, {
    ours: () => operation.complex(small),
    peers: { mathjs: () => mathjs(z), SciPy: scipy(operation.scipy, 64) },
    goals: { mathjs: 1 },
  });
}

for (const [norm, size] of [
  ["1", operatorNorm(large.a, 1)],
  ["2", real.spectralNorm(large.a)],
] as const) {
  const title = `expm 256 of ${norm}-norm 1, in products`;
  if (!isSelected(title)) continue;
  const unit = large.a.div(size);
  const [exponential, product] = measure(
    () => real.expm(unit),
    () => unit.matmul(unit),
  );
  report(title, exponential / product, "×", { atMost: 10 });
}

for (const [n, { a, b, spd, symmetric }] of [
  [64, small],
  [256, large],
] as const) {
  const unit = a.div(operatorNorm(a, 1));
  const shifted = a.add(Matrix.identity(n).scale(2 * Math.sqrt(n)));
  const inputs = b.slice({}, { end: n / 4 });
  const [q, r] = [Matrix.identity(n), Matrix.identity(n / 4)];
  const rows = math.matrix(unit.toRows());
  compare(`expm ${n}`, {
    ours: () => real.expm(unit),
    peers: { mathjs: n === 64 ? () => math.expm(rows) : undefined, SciPy: scipy("la.expm(unit)", n) },
    goals: { mathjs: 1 },
  });
  const calls: [name: string, ours: () => unknown, expression: string][] = [
    ["sqrtm", () => real.sqrtm(shifted), "la.sqrtm(shifted)"],
    ["logm", () => real.logm(shifted), "la.logm(shifted)"],
    ["eigh with a mass", () => real.eigh(symmetric, { mass: spd }), "la.eigh(a + a.T, spd)"],
    ["eig with a mass", () => real.eig(a, { mass: b }), "la.eig(a, b)"],
    ["solveLyapunov", () => real.solveLyapunov(shifted, spd), "la.solve_continuous_lyapunov(shifted, spd)"],
    [
      "solveRiccati",
      () => real.solveRiccati(a, inputs, q, r),
      "la.solve_continuous_are(a, inputs, np.eye(n), np.eye(n // 4))",
    ],
  ];
  if (n === 64)
    for (const [name, ours, expression] of calls)
      compare(`${name} ${n}`, { ours, peers: { SciPy: scipy(expression, n) } });
}
