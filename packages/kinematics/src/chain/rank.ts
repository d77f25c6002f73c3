/**
 * Whether the Jacobian has less than full rank: Gram–Schmidt with pivoting leaves a remainder of at most `tolerance`.
 * Lengths count in units of `lengthScale`. Overwrites `screws`.
 */
export function losesRank(screws: Float64Array, tip: Float64Array, lengthScale: number, tolerance: number): boolean {
  const columns: Float64Array[] = [];
  for (let at = 0; at < screws.length; at += 6) {
    const column = screws.subarray(at, at + 6);
    const [vx, vy, vz, x, y, z] = column;
    column[0] = (vx + y * tip[2] - z * tip[1]) / lengthScale;
    column[1] = (vy + z * tip[0] - x * tip[2]) / lengthScale;
    column[2] = (vz + x * tip[1] - y * tip[0]) / lengthScale;
    const length = Math.hypot(...column) || 1;
    columns.push(column.map((value) => value / length));
  }
  for (let step = 0; step < 6 && columns.length > 0; step++) {
    const lengths = columns.map((column) => Math.hypot(...column));
    const longest = Math.max(...lengths);
    if (longest <= tolerance) return true;
    const [pivot] = columns.splice(lengths.indexOf(longest), 1);
    for (const column of columns) {
      const share = column.reduce((sum, value, k) => sum + value * pivot[k], 0) / longest ** 2;
      for (let k = 0; k < 6; k++) column[k] -= share * pivot[k];
    }
  }
  return false;
}
