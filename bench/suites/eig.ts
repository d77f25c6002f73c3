// The general eigenproblem, with vectors unless a row says otherwise. numpy-ts is no peer here: it cannot give complex
// eigenvalues.
import { eig } from "@orthant/decomp";
import { EigenvalueDecomposition } from "ml-matrix";
import { compareOrders, compareShape, type Decomposition, reportMemory } from "../decomposition.js";

const pairs: Decomposition = {
  name: "eig",
  ours: (a) => eig(a),
  mlMatrix: { call: (a) => new EigenvalueDecomposition(a), mostCols: 512 },
  numpy: "np.linalg.eig(a)",
};
const values: Decomposition = {
  name: "eig values",
  ours: (a) => eig(a, { vectors: false }),
  numpy: "np.linalg.eigvals(a)",
};

reportMemory(pairs);
compareOrders(pairs, { "ml-matrix": 5, NumPy: 1 });
compareShape(values, 512, 512);
