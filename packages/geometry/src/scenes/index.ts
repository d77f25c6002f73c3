/**
 * COLLADA and glTF scenes.
 * @module
 */
export {};
