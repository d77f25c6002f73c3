// The singular value decomposition, thin and with vectors unless a row says otherwise.
import { svd } from "@orthant/decomp";
import { SingularValueDecomposition } from "ml-matrix";
import * as np from "numpy-ts";
import {
  compareOrders,
  compareShape,
  type Decomposition,
  reportGrowth,
  reportMemory,
  reportTallMemory,
} from "../decomposition.js";

const thin: Decomposition = {
  name: "svd",
  ours: (a) => svd(a),
  mlMatrix: { call: (a) => new SingularValueDecomposition(a), mostCols: 512 },
  numpyTs: { call: (a) => np.linalg.svd(a, false), mostRows: 256, mostCols: 256 },
  numpy: "np.linalg.svd(a, full_matrices=False)",
};
const noVectors = { computeLeftSingularVectors: false, computeRightSingularVectors: false };
const values: Decomposition = {
  name: "svd values",
  ours: (a) => svd(a, { vectors: "none" }),
  mlMatrix: { call: (a) => new SingularValueDecomposition(a, noVectors), mostCols: 512 },
  numpy: "np.linalg.svd(a, compute_uv=False)",
};

reportMemory(thin);
await reportTallMemory(thin);
compareOrders(thin, { "ml-matrix": 12, NumPy: 1 });
compareShape(thin, 100_000, 20);
compareShape(thin, 2000, 100);
compareShape(values, 512, 512);
reportGrowth(thin, [100_000, 20], [1_000_000, 20]);
