// Householder QR, with R and the thin Q formed.
import { qr } from "@orthant/decomp";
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

const formed: Decomposition = {
  name: "qr",
  ours: (a) => qr(a).thinQ(),
  mlMatrix: {
    call(a) {
      const factors = new QrDecomposition(a);
      return [factors.orthogonalMatrix, factors.upperTriangularMatrix];
    },
    mostCols: 512,
  },
  numpyTs: { call: (a) => np.linalg.qr(a), mostRows: 2000, mostCols: 512 },
  numpy: "np.linalg.qr(a)",
};

reportMemory(formed);
await reportTallMemory(formed);
compareOrders(formed, { "ml-matrix": 15, "numpy-ts": 15, NumPy: 1 });
compareShape(formed, 100_000, 20);
compareShape(formed, 2000, 100);
reportGrowth(formed, [100_000, 20], [1_000_000, 20]);
