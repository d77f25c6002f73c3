/**
 * Rigid-body dynamics.
 * @module
 */
export {};
