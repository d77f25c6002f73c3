/**
 * Opt-in threads for large products and factorizations.
 * @module
 */
export { ThreadError } from "./pool.js";
export { startThreads, stopThreads, type ThreadOptions, type ThreadStatus } from "./start.js";
