// A linear program in a few unknowns under very many constraints, by the dual simplex method. It stands at a vertex that
// is optimal for some of the constraints, and exchanges one of those for the most violated until none is.

const MAX_EXCHANGES = 500;
/** In units of the bounds. Points that tie to within this are not exchanged, which could go on for ever. */
const SLACK = 1e-13;
const LEAST_PIVOT = 1e-9;

/**
 * The z in [−1, 1]ⁿ with the least cost · z under the rows, each of which holds a, then b, of a · z ≤ b. There must be
 * such a z.
 */
export function minimizeLinear(cost: readonly number[], rows: Float64Array): number[] {
  const n = cost.length;
  const z = cost.map((value): number => (value > 0 ? -1 : 1));
  // Each edge leaves one constraint of the vertex at unit rate, and keeps to the others.
  const edges = z.map((side, k) => z.map((_, j) => (j === k ? -side : 0)));
  // Small unequal costs where there were none keep the method from circling among equal vertices.
  const prices = cost.map((value, k) => Math.abs(value) || 1e-11 * Math.sqrt(k + 2));
  for (let exchange = 0; exchange < MAX_EXCHANGES; exchange++) {
    let violation = SLACK;
    let worst: number[] | undefined;
    for (let k = 0; k < n; k++) {
      if (Math.abs(z[k]) - 1 <= violation) continue;
      violation = Math.abs(z[k]) - 1;
      worst = z.map((value, j) => (j === k ? Math.sign(value) : 0));
    }
    let worstAt = -1;
    for (let at = 0; at < rows.length; at += n + 1) {
      let excess = -rows[at + n];
      for (let k = 0; k < n; k++) excess += rows[at + k] * z[k];
      if (excess <= violation) continue;
      violation = excess;
      worstAt = at;
    }
    const normal = worstAt < 0 ? worst : rows.subarray(worstAt, worstAt + n);
    if (!normal) break;
    const reliefs = edges.map((edge) => -edge.reduce((sum, value, k) => sum + value * normal[k], 0));
    const ratios = reliefs.map((relief, k) => (relief > LEAST_PIVOT ? prices[k] / relief : Infinity));
    const ratio = Math.min(...ratios);
    if (ratio === Infinity) break;
    const leaving = ratios.indexOf(ratio);
    const path = edges[leaving].map((value) => value / reliefs[leaving]);
    for (let k = 0; k < n; k++) {
      z[k] += violation * path[k];
      prices[k] = k === leaving ? ratio : Math.max(prices[k] - ratio * reliefs[k], 0);
      edges[k] = k === leaving ? path : edges[k].map((value, j) => value - reliefs[k] * path[j]);
    }
  }
  return z;
}
