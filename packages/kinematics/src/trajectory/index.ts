/**
 * Timed trajectories.
 * @module
 */
export {};
