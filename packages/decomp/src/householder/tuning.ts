/** Block sizes of the Householder routines. Tests lower them to reach the blocked code with small matrices. */
export const householderTuning = {
  /** The most reflectors that are applied as one block. */
  block: 48,
  /** A panel of at most this many columns is factored one reflector at a time. */
  leaf: 12,
  /** A target with fewer elements than this takes its reflectors one at a time. */
  smallestBlockedTarget: 2048,
};
