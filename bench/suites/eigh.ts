// The symmetric eigenproblem, with vectors unless a row says otherwise.
import { eigh } from "@orthant/decomp";
import { EigenvalueDecomposition } from "ml-matrix";
import * as np from "numpy-ts";
import { compareOrders, compareShape, type Decomposition, reportMemory } from "../decomposition.js";

const pairs: Decomposition = {
  name: "eigh",
  isSymmetric: true,
  ours: (a) => eigh(a),
  mlMatrix: { call: (a) => new EigenvalueDecomposition(a, { assumeSymmetric: true }), mostCols: 512 },
  numpyTs: { call: (a) => np.linalg.eigh(a), mostCols: 256 },
  numpy: "np.linalg.eigh(a)",
};
const values: Decomposition = {
  name: "eigh values",
  isSymmetric: true,
  ours: (a) => eigh(a, { vectors: false }),
  numpy: "np.linalg.eigvalsh(a)",
};

reportMemory(pairs);
compareOrders(pairs, { "ml-matrix": 12, NumPy: 0.5 });
compareShape(values, 512, 512);
