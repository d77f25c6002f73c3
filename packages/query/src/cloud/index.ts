/**
 * Point clouds.
 * @module
 */
export {};
