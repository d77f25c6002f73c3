import { ConvergenceError, Matrix } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { trySmallEig } from "../../src/eig/small.js";
import { trySmallEigh } from "../../src/eigh/small.js";
import { eig, eigh, qr, svd } from "../../src/index.js";
import { pad } from "../../src/pad/pad.js";
import { trySmallQr } from "../../src/qr/small.js";
import { schurLimits } from "../../src/schur/factor.js";
import { convergenceOf } from "../../src/spectral/convergence.js";
import { trySmallSvd } from "../../src/svd/small.js";
import { checkEig, pairsOf, spectrumDistance } from "../eig/check.js";
import { eighRatios } from "../eigh/check.js";
import { squareMatrices } from "../schur/matrices.js";
import {
  assertRatios,
  converted,
  DTYPES,
  generalMatrices,
  graded,
  layoutsOf,
  matrixOf,
  orthogonalityRatio,
  orthogonallySimilar,
  randomMatrix,
  randomSymmetric,
  residualRatio,
  symmetricMatrices,
} from "../support/index.js";
import { svdRatios } from "../svd/check.js";

/** Each decomposition with its check. `shapes` lie on both sides of the sizes at which its path changes. */
const SUBJECTS = [
  {
    name: "qr",
    shapes: [
      [2, 2],
      [13, 13],
      [14, 14],
      [85, 2],
      [86, 2],
      [32, 32],
      [33, 33],
    ],
    families: generalMatrices,
    attempt: trySmallQr,
    run: (a) => [qr(a).r, qr(a).thinQ()],
    check(label, a) {
      const factors = qr(a);
      const q = factors.thinQ();
      assertRatios(label, { residual: residualRatio(a, q, factors.r), Q: orthogonalityRatio(q) });
    },
  },
  {
    name: "svd",
    shapes: [
      [4, 4],
      [14, 14],
      [15, 15],
      [24, 8],
      [8, 24],
      [25, 8],
    ],
    families: generalMatrices,
    attempt: (a) => trySmallSvd(a, { leftVectors: 4, rightVectors: 4, convergence: convergenceOf("svd", a.dtype) }),
    run: svd,
    check(label, a) {
      for (const vectors of ["thin", "full"]) assertRatios(label, svdRatios(a, svd(a, { vectors })));
    },
  },
  {
    name: "eigh",
    shapes: [
      [2, 2],
      [5, 5],
      [13, 13],
      [14, 14],
    ],
    families: (n, _, dtype) => symmetricMatrices(n, dtype),
    attempt: (a) => trySmallEigh(a, true, convergenceOf("eigh", a.dtype)),
    run: eigh,
    check: (label, a) => assertRatios(label, eighRatios(a, eigh(a))),
  },
  {
    name: "eig",
    shapes: [
      [5, 5],
      [8, 8],
      [18, 18],
      [19, 19],
    ],
    families: (n, _, dtype) => squareMatrices(n, dtype),
    attempt: (a) => trySmallEig(a, true, true, schurLimits("eig", a.dtype, undefined)),
    run: eig,
    check: (label, a) => checkEig(label, a, eig(a)),
  },
];

describe.each(SUBJECTS)("$name of a small matrix", ({ name, shapes, families, attempt, run, check }) => {
  const sample = (seed) => (name === "eigh" ? randomSymmetric(4, seed) : randomMatrix(4, 4, seed));

  it.each(shapes)("holds for every family at %i×%i, whatever was left on the pad", (m, n) => {
    for (const [label, a] of DTYPES.flatMap((dtype) => families(m, n, dtype))) {
      pad().fill(Number.NaN);
      check(label, a);
    }
  });

  it("finishes nearly all random matrices on the pad", () => {
    const samples = Array.from({ length: 200 }, (_, seed) => sample(seed));
    for (const a of samples) check("random", a);
    expect(samples.filter((a) => attempt(a)).length).toBeGreaterThan(190);
  });

  it.each([
    ["float64", 1e22, 1e28],
    ["float32", 1e5, 1e11],
  ])("holds in %s on both sides of the moderate range", (dtype, inside, outside) => {
    for (const scale of [inside, 1 / inside, outside, 1 / outside]) {
      const a = converted(sample(1), dtype, scale);
      expect(attempt(a) !== undefined).toBe(scale === inside || scale === 1 / inside);
      check(`${scale}`, a);
    }
    for (const last of [inside, 1 / inside])
      check(`graded to ${last}`, converted(graded(sample(1), Math.sqrt(last)), dtype));
  });

  it("gives the same for any layout, in storage of its own", () => {
    const expected = JSON.stringify(run(sample(1)));
    const results = layoutsOf(sample(1)).map(([, view]) => run(view));
    run(sample(2));
    for (const result of results) expect(JSON.stringify(result)).toBe(expected);
  });

  it("names an element that is not finite", () => {
    for (const bad of [Number.NaN, Infinity, -Infinity]) {
      expect(() => run(sample(1).set(1, 3, bad))).toThrow(`got ${bad} at (1, 3)`);
      expect(() => run(sample(1).set(3, 1, bad))).toThrow(`got ${bad} at (3, 1)`);
    }
  });
});

describe("the iterations on the pad", () => {
  it.each([eig, eigh, svd])("stop at the caller's cap", (decompose) => {
    expect(() => decompose(randomSymmetric(5), { maxIterations: 0 })).toThrow(ConvergenceError);
  });

  it("balance mildly ill-matched units", () => {
    const limits = schurLimits("eig", "float64", undefined);
    for (let seed = 1; seed <= 20; seed++) {
      const a = randomMatrix(4, 4, seed);
      const disguised = graded(a, 2 ** 9, 2 ** -9);
      const { values } = trySmallEig(disguised, false, true, limits);
      expect(spectrumDistance(values, pairsOf(eig(a).values))).toBeLessThan(1e-13);
      checkEig("disguised", disguised, eig(disguised));
    }
  });

  it("keep the vectors of two complex pairs accurate as the pairs close in", () => {
    for (const gap of [1, 0.2, 0.1, 0.05, 1e-3, 1e-9, 0]) {
      const form = Matrix.fromRows([
        [1, 4, 1, -2],
        [-0.25, 1, 3, 1],
        [0, 0, 1 + gap, 1],
        [0, 0, -1, 1 + gap],
      ]);
      const a = orthogonallySimilar(form);
      checkEig(`gap ${gap}`, a, eig(a));
    }
  });

  it("keep the small eigenvalues of a graded matrix that splits into blocks graded both ways", () => {
    // Each block is D T D for the second difference T of order 3, whose determinant is 4.
    const scales = [1, 1e-4, 1e-8, 1e-8, 1e-4, 1];
    const second = (i, j) => (i < 3 !== j < 3 ? 0 : i === j ? 2 : Math.abs(i - j) === 1 ? -1 : 0);
    const { values } = eigh(matrixOf(6, 6, (i, j) => scales[i] * scales[j] * second(i, j)));
    expect(values.toArray().reduce((x, y) => x * y) / 16e-48).toBeCloseTo(1, 12);
  });
});
