// Block sizes and crossovers of `eigh` and `svd`.
import { threshold } from "../shared/thresholds.js";

/** Columns that a reduction finishes before it updates the rest of the matrix. */
export const panelWidth = (): number => threshold(16, 3);

/** A reduction takes at least this many final columns one at a time. */
export const unblockedTail = (): number => threshold(16, 2);

/** Up to this order, implicit QR finds the vectors; above it, divide and conquer does. */
export const largestIterated = (): number => threshold(32, 4);

/** Divide and conquer hands parts of at most this order, which is at least 2, to implicit QR. */
export const leafOrder = (): number => threshold(16, 2);

/** A strip of this many elements is still in the second-level cache when it is read again. */
export const cachedElements = (): number => threshold(16_384, 8);
