/**
 * Layers of neural networks.
 * @module
 */
export {};
