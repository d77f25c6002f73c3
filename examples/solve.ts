// Solves A x = b for a matrix in a Matrix Market, CSV or .npy file. Without a second file, b is A times all ones.
import { readFileSync } from "node:fs";
import { basename, extname } from "node:path";
import { lstsq, trySolve } from "@orthant/decomp";
import { kernelInfo, Matrix } from "@orthant/linalg-core";
import { decodeText, readCsv, readMatrixMarket, readNpy, writeCsv } from "@orthant/linalg-core/io";
import { writeOutput } from "./output.js";

function readMatrix(path: string): Matrix {
  const bytes = readFileSync(path);
  const extension = extname(path).toLowerCase();
  if (extension === ".npy" || bytes.toString("latin1", 0, 6) === "\x93NUMPY") return readNpy(bytes);
  const text = decodeText(bytes);
  return extension === ".mtx" || /^\s*%+\s*MatrixMarket/i.test(text) ? readMatrixMarket(text) : readCsv(text).matrix;
}

/** Heat carried along a rod by a flow, on a grid of n points: tridiagonal, and not symmetric. */
function sample(n: number): Matrix {
  return Matrix.fromFunction(n, n, (i, j) => [-1.2, 2, -0.8][j - i + 1] ?? 0);
}

export function run([matrixFile, rightHandFile]: string[]): void {
  const a = matrixFile ? readMatrix(matrixFile) : sample(300);
  const b = rightHandFile ? readMatrix(rightHandFile) : a.matmul(Matrix.ones(a.cols, 1, { dtype: a.dtype }));

  const start = performance.now();
  let x = a.rows === a.cols ? trySolve(a, b) : undefined;
  let method = "LU with partial pivoting";
  if (!x) {
    const fit = lstsq(a, b);
    x = fit.x;
    method = `least squares, as the matrix is ${a.rows === a.cols ? "singular" : "not square"} (rank ${fit.rank})`;
  }
  const milliseconds = performance.now() - start;

  const { backend, fma } = kernelInfo();
  const residual = a.matmul(x).sub(b).norm() / (b.norm() || 1);
  console.log(`matrix             ${matrixFile ? basename(matrixFile) : "a sample of convection and diffusion"}`);
  console.log(`size               ${a.rows} × ${a.cols}, ${a.dtype}`);
  console.log(`method             ${method}`);
  console.log(`backend            ${backend}${fma ? " with fused multiply-add" : ""}`);
  console.log(`time               ${milliseconds.toFixed(1)} ms, the kernels' start included`);
  console.log(`relative residual  ${residual.toExponential(1)}`);
  console.log(`solution           ${writeOutput("solution.csv", writeCsv(x))}`);
}
