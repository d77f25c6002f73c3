/**
 * The layer below the matrices, for packages that write blocked algorithms of their own: scratch memory, and BLAS-like
 * kernels on it in WebAssembly SIMD or plain JavaScript. It also starts the other packages' own kernels. It checks
 * nothing, and it only ever grows.
 * @module
 */
export { type KernelBackend, withBackend } from "./backend.js";
export type { Kernels, Workspace } from "./interface.js";
export { activeBackend, type KernelInstance, type KernelModule, lazyKernels, startKernels } from "./loader.js";
export { multiply } from "./multiply.js";
export { withWorkspace } from "./workspace.js";
