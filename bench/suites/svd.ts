// The singular value decomposition, thin and with vectors unless a row says otherwise.
import { svd } from "@orthant/decomp";
import { Matrix } from "@orthant/linalg-core";
import { Matrix as MlMatrix, SingularValueDecomposition } from "ml-matrix";
import * as np from "numpy-ts";
import { compare, isSelected, report } from "../harness.js";
import { peakMegabytes } from "../memory.js";
import { nativeNumpy } from "../native-numpy.js";

/** Above these orders, one call of the peer takes many seconds. */
const ML_MATRIX_LIMIT = 512;
const NUMPY_TS_LIMIT = 256;

const sample = (rows: number, cols: number): Matrix => Matrix.random(rows, cols, { seed: 1, distribution: "normal" });

function compareAt(
  title: string,
  rows: number,
  cols: number,
  vectors: "thin" | "none",
  goals = {},
): number | undefined {
  if (!isSelected(title)) return undefined;
  const a = sample(rows, cols);
  const hasVectors = vectors === "thin";
  const ml = new MlMatrix(a.toRows());
  const mlOptions = { computeLeftSingularVectors: hasVectors, computeRightSingularVectors: hasVectors };
  const array = rows <= NUMPY_TS_LIMIT ? np.array(a.toRows()) : undefined;
  const expression = `np.linalg.svd(a, full_matrices=False, compute_uv=${hasVectors ? "True" : "False"})`;
  return compare(title, {
    ours: () => svd(a, { vectors }),
    peers: {
      "ml-matrix": cols <= ML_MATRIX_LIMIT ? () => new SingularValueDecomposition(ml, mlOptions) : undefined,
      "numpy-ts": array && (() => np.linalg.svd(array, false, hasVectors)),
      NumPy: nativeNumpy(expression, rows, cols),
    },
    goals: { "ml-matrix": 1, "numpy-ts": 1, ...goals },
  })?.ours;
}

// First, and smaller before larger, as pages that the process already holds would not be counted.
if (isSelected("svd memory")) {
  svd(sample(100, 100));
  const [small, large] = [sample(256, 256), sample(1024, 1024)].map((a) => peakMegabytes(() => svd(a)));
  report("svd memory 256", small, "MB");
  report("svd memory 1024", large, "MB");
  report("svd memory growth, 256 to 1024", large / small, "×", { atMost: 16 });
}

const times = new Map<number, number | undefined>();
for (const n of [4, 16, 64, 256, 512, 1024]) {
  times.set(n, compareAt(`svd ${n}`, n, n, "thin", n === 512 ? { "ml-matrix": 12, NumPy: 1 } : {}));
}
const growth = (times.get(1024) ?? Number.NaN) / (times.get(256) ?? Number.NaN);
if (growth > 0) report("svd time growth, 256 to 1024", growth, "×", { atMost: 64 });

compareAt("svd 100,000×20", 100_000, 20, "thin");
compareAt("svd 2,000×100", 2000, 100, "thin");
compareAt("svd values 512", 512, 512, "none");
