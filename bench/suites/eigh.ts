// The symmetric eigenproblem, with vectors unless a row says otherwise.
import { eigh } from "@orthant/decomp";
import { Matrix } from "@orthant/linalg-core";
import { EigenvalueDecomposition, Matrix as MlMatrix } from "ml-matrix";
import * as np from "numpy-ts";
import { compare, isSelected, report } from "../harness.js";
import { peakMegabytes } from "../memory.js";
import { nativeNumpy } from "../native-numpy.js";

/** Above these orders, one call of the peer takes many seconds. */
const ML_MATRIX_LIMIT = 512;
const NUMPY_TS_LIMIT = 256;

function sample(n: number): Matrix {
  const a = Matrix.random(n, n, { seed: 1, distribution: "normal" });
  return a.add(a.transpose());
}

function compareAt(n: number, goals = {}): number | undefined {
  if (!isSelected(`eigh ${n}`)) return undefined;
  const a = sample(n);
  const ml = new MlMatrix(a.toRows());
  const array = n <= NUMPY_TS_LIMIT ? np.array(a.toRows()) : undefined;
  return compare(`eigh ${n}`, {
    ours: () => eigh(a),
    peers: {
      "ml-matrix": n <= ML_MATRIX_LIMIT ? () => new EigenvalueDecomposition(ml, { assumeSymmetric: true }) : undefined,
      "numpy-ts": array && (() => np.linalg.eigh(array)),
      NumPy: nativeNumpy("np.linalg.eigh(a)", n),
    },
    goals: { "ml-matrix": 1, "numpy-ts": 1, ...goals },
  })?.ours;
}

// First, and smaller before larger, as pages that the process already holds would not be counted.
if (isSelected("eigh memory")) {
  eigh(sample(100));
  const [small, large] = [sample(256), sample(1024)].map((a) => peakMegabytes(() => eigh(a)));
  report("eigh memory 256", small, "MB");
  report("eigh memory 1024", large, "MB");
  report("eigh memory growth, 256 to 1024", large / small, "×", { atMost: 16 });
}

const times = new Map<number, number | undefined>();
for (const n of [4, 16, 64, 256, 512, 1024])
  times.set(n, compareAt(n, n === 512 ? { "ml-matrix": 12, NumPy: 0.5 } : {}));
const growth = (times.get(1024) ?? Number.NaN) / (times.get(256) ?? Number.NaN);
if (growth > 0) report("eigh time growth, 256 to 1024", growth, "×", { atMost: 64 });

if (isSelected("eigh values 512")) {
  const a = sample(512);
  compare("eigh values 512", {
    ours: () => eigh(a, { vectors: false }),
    peers: { NumPy: nativeNumpy("np.linalg.eigvalsh(a)", 512) },
  });
}
