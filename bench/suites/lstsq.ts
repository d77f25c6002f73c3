// Least squares with one right-hand side. Ours finds the rank and refines the answer; ml-matrix's is a plain QR solve.
import { lstsq } from "@orthant/decomp";
import { QrDecomposition } from "ml-matrix";
import * as np from "numpy-ts";
import {
  compareOrders,
  compareShape,
  type Decomposition,
  reportGrowth,
  reportMemory,
  reportTallMemory,
} from "../decomposition.js";

const refined: Decomposition = {
  name: "lstsq",
  ours: (a, y) => lstsq(a, y),
  mlMatrix: { call: (a, y) => new QrDecomposition(a).solve(y), mostCols: 1024 },
  numpyTs: { call: (a, y) => np.linalg.lstsq(a, y), mostRows: 256, mostCols: 256 },
  numpy: "np.linalg.lstsq(a, y, rcond=None)",
};

reportMemory(refined);
await reportTallMemory(refined);
compareOrders(refined, { NumPy: 1 });
compareShape(refined, 100_000, 20);
compareShape(refined, 2000, 100);
reportGrowth(refined, [100_000, 20], [1_000_000, 20]);
