// Native NumPy as a peer of the dense suites.
import type { SelfTimed } from "./harness.js";
import { pythonWith } from "./python.js";

const python = pythonWith("numpy");

/**
 * A NumPy expression on one thread, or `undefined` where NumPy is not installed. The expression may use `np`, a random
 * rows×cols `a`, a cols×cols `b`, a positive definite cols×cols `spd` and a `y` of length rows.
 */
export function nativeNumpy(expression: string, rows: number, cols: number = rows): SelfTimed | undefined {
  const setup = `
import numpy as np
np.seterr(over="ignore")
rows, cols, random = ${rows}, ${cols}, np.random.default_rng(1)
a, b, y = random.uniform(-1, 1, (rows, cols)), random.uniform(-1, 1, (cols, cols)), random.uniform(-1, 1, rows)
spd = a.T @ a + cols * np.eye(cols)`;
  return python?.timed(setup, expression);
}
