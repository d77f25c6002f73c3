import { assertRatios, orthogonalityRatio, residualRatio } from "../support/index.js";

/** Whether T is upper triangular but for separate 2×2 blocks [[a, b], [c, a]] with b c < 0. */
function isStandardForm(t) {
  const rows = t.toRows();
  return rows.every((row, i) => {
    if (row.some((x, j) => j < i - 1 && x !== 0)) return false;
    if (i === 0 || row[i - 1] === 0) return true;
    const above = rows[i - 1];
    return above[i - 1] === row[i] && Math.sign(above[i]) === -Math.sign(row[i - 1]) && !above[i - 2];
  });
}

export function checkSchur(label, a, { q, t }) {
  if (q.dtype !== a.dtype || t.dtype !== a.dtype) throw new Error(`${label}: the dtype changed`);
  assertRatios(label, { residual: residualRatio(a, q, t, q.transpose()), orthogonality: orthogonalityRatio(q) });
  if (!isStandardForm(t)) throw new Error(`${label}: T is not in standard form`);
}
