// Products with compressed columns, and the two vector operations of the iterative solvers. Operands are byte addresses.
import { add, mul, splat, sumOfLanes } from "../../../linalg-core/assembly/lanes";

function place(vector: usize, index: i32): usize {
  return vector + ((index as usize) << 3);
}

/** y ← y + A x, for `count` columns. `rows` and `values` begin with the first of these columns' entries. */
export function scatter(count: i32, starts: usize, rows: usize, values: usize, x: usize, y: usize): void {
  const base = rows - ((load<i32>(starts) as usize) << 2);
  for (const last = place(x, count); x < last; x += 8, starts += 4) {
    const factor = load<f64>(x);
    const end = base + ((load<i32>(starts, 4) as usize) << 2);
    for (; rows + 4 < end; rows += 8, values += 16) {
      const first = place(y, load<i32>(rows));
      const second = place(y, load<i32>(rows, 4));
      store<f64>(first, load<f64>(first) + factor * load<f64>(values));
      store<f64>(second, load<f64>(second) + factor * load<f64>(values, 8));
    }
    if (rows < end) {
      const target = place(y, load<i32>(rows));
      store<f64>(target, load<f64>(target) + factor * load<f64>(values));
      rows += 4;
      values += 8;
    }
  }
}

/** y ← Aᵀ x. */
export function gather(count: i32, starts: usize, rows: usize, values: usize, x: usize, y: usize): void {
  const base = rows;
  for (const last = place(y, count); y < last; y += 8, starts += 4) {
    const end = base + ((load<i32>(starts, 4) as usize) << 2);
    let sum: f64 = 0;
    for (; rows + 4 < end; rows += 8, values += 16) {
      sum +=
        load<f64>(values) * load<f64>(place(x, load<i32>(rows))) +
        load<f64>(values, 8) * load<f64>(place(x, load<i32>(rows, 4)));
    }
    if (rows < end) {
      sum += load<f64>(values) * load<f64>(place(x, load<i32>(rows)));
      rows += 4;
      values += 8;
    }
    store<f64>(y, sum);
  }
}

/** xᵀ y. Vectors are padded with zeros to a multiple of 4 elements. */
export function dot(length: i32, x: usize, y: usize): f64 {
  let low = splat(0);
  let high = low;
  for (const last = place(x, length); x < last; x += 32, y += 32) {
    low = add(low, mul(v128.load(x), v128.load(y)));
    high = add(high, mul(v128.load(x, 16), v128.load(y, 16)));
  }
  return sumOfLanes(add(low, high));
}

/** y ← α x + β y, and gives yᵀ y. */
export function combine(length: i32, alpha: f64, x: usize, beta: f64, y: usize): f64 {
  const alphas = splat(alpha);
  const betas = splat(beta);
  let low = splat(0);
  let high = low;
  for (const last = place(x, length); x < last; x += 32, y += 32) {
    const first = add(mul(alphas, v128.load(x)), mul(betas, v128.load(y)));
    const second = add(mul(alphas, v128.load(x, 16)), mul(betas, v128.load(y, 16)));
    v128.store(y, first);
    v128.store(y, second, 16);
    low = add(low, mul(first, first));
    high = add(high, mul(second, second));
  }
  return sumOfLanes(add(low, high));
}
