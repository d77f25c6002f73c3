// A factor this small is formed on the pad sooner than in a workspace.
import type { Matrix } from "@orthant/linalg-core";
import { withWorkspace } from "@orthant/linalg-core/kernels";
import { pad, storeColumn, zeroMatrix } from "../pad/pad.js";
import { formPadQ } from "../pad/reflector.js";
import { loadReflectors, type StoredReflectors } from "./stored.js";

/** The first `cols` columns of the Q of order `size`, whose reflectors act on its last `length` rows. */
export function formSmallQ(
  { dtype, data: stored, length, count }: StoredReflectors,
  size: number,
  cols: number,
): Matrix {
  const data = pad();
  const q = stored.length;
  for (let at = 0; at < q; at++) data[at] = stored[at];
  formPadQ(size, cols, count, size - length, 0, length, length * count, q);
  const result = zeroMatrix(size, cols, dtype);
  for (let j = 0; j < cols; j++) storeColumn(q + j * size, result, j);
  return result;
}

/** The same in a workspace. Apart from its reflectors, Q can start as the identity and be left wholly to the kernels. */
export function formModestQ(reflectors: StoredReflectors, size: number, cols: number): Matrix {
  const { dtype, length, count } = reflectors;
  const shift = size - length;
  return withWorkspace(dtype, reflectors.data.length + size * cols + 32, (ws) => {
    const data = ws.data;
    const v = loadReflectors(ws, reflectors);
    const q = ws.allocate(size * cols);
    data.fill(0, q, q + size * cols);
    for (let j = 0; j < cols; j++) data[q + j * (size + 1)] = 1;
    for (let j = Math.min(count, cols - shift) - 1; j >= 0; j--) {
      const row = j + shift;
      ws.larf(length - j, cols - row, v + j * (length + 1), data[v + length * count + j], q + row * (size + 1), size);
    }
    const result = zeroMatrix(size, cols, dtype);
    ws.store(q, size, result);
    return result;
  });
}
