/**
 * Shapes and queries in the plane.
 * @module
 */
export {};
