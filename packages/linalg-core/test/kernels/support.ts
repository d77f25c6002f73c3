import { Random } from "@orthant/linalg-core";
import { withBackend, withWorkspace } from "@orthant/linalg-core/kernels";
import { expect } from "vitest";

export const CONFIGURATIONS = ["js", "wasm-simd"].flatMap((backend) =>
  ["float64", "float32"].map((dtype) => [backend, dtype]),
);

export const epsilonOf = (dtype) => (dtype === "float32" ? 2 ** -23 : 2 ** -52);

/**
 * Lends a workspace full of NaN, so that any use of an element outside an operand shows. `check` runs a kernel, and
 * compares all that was allocated with what a reference did to a float64 copy.
 */
export function inWorkspace(backend, dtype, capacity, body) {
  const random = new Random(capacity);
  withBackend(backend, () =>
    withWorkspace(dtype, capacity, (workspace) => {
      const { data } = workspace;
      const base = workspace.allocate(0);
      data.fill(Number.NaN);
      const matrix = (rows, cols, isPresent = () => true) => {
        const ld = rows + 3;
        const at = workspace.allocate(ld * cols + 2) + 1;
        for (let j = 0; j < cols; j++) {
          for (let i = 0; i < rows; i++) if (isPresent(i, j)) data[at + i + j * ld] = random.uniform(-1, 1);
        }
        return [at, ld];
      };
      const vector = (n, increment) => {
        const span = n * Math.abs(increment);
        const at = workspace.allocate(span + 2) + 1 + (increment < 0 ? span : 0);
        for (let i = 0; i < n; i++) data[at + i * increment] = random.uniform(-1, 1);
        return at;
      };
      const check = (label, roundings, kernel, reference) => {
        const top = workspace.allocate(0);
        const expected = new Float64Array(top);
        expected.set(data.subarray(base, top), base);
        reference(expected);
        kernel();
        let error = 0;
        for (let i = base; i < top; i++) {
          if (!Object.is(data[i], expected[i])) error = Math.max(error, Math.abs(data[i] - expected[i]));
        }
        expect(error, label).toBeLessThanOrEqual(roundings * epsilonOf(dtype));
        data.fill(Number.NaN, base, top);
        workspace.release(base);
      };
      body({ workspace, data, matrix, vector, check, random });
    }),
  );
}
