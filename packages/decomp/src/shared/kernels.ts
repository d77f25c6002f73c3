import type { Workspace } from "@orthant/linalg-core/kernels";

/**
 * The part of a workspace that means the same for complex elements, with the adjoint for the transpose and with real
 * coefficients. Code that takes this type serves both kinds of matrix, so it may see only real parts in `data`.
 */
export type BlockWorkspace = Omit<Workspace, "symv" | "ger" | "syr2" | "larf" | "dot" | "reflect3Chain" | "willStore">;
