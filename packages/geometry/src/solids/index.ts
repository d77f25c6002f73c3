/**
 * Booleans, decimation and offsets.
 * @module
 */
export {};
