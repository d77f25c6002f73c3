// The SIMD implementation of the kernel interface, which `src/kernels/interface.ts` documents.
export { placeBuffers } from "./buffers";
export { gemv, ger, oneNorm, symv, syr2 } from "./matrix-vector";
export { copy, copyMatrix, swap, swapRows } from "./move";
export { getf2, potf2 } from "./panel";
export { gemm, gemmLower, packB, product } from "./product";
export { larf } from "./reflect";
export { reflect3Chain } from "./reflect-chain";
export { substitute } from "./substitute";
export { asum, axpy, dot, iamax, maxAbs, nrm2, rot, scal } from "./vector";
