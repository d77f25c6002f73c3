import { spawnSync } from "node:child_process";

const SCRIPT = `
import statistics, sys, time
import numpy as np
rows, cols, statement = int(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
random = np.random.default_rng(1)
a, b, y = random.uniform(-1, 1, (rows, cols)), random.uniform(-1, 1, (cols, cols)), random.uniform(-1, 1, rows)
spd = a.T @ a + cols * np.eye(cols)
call = eval("lambda: " + statement)
def seconds(calls):
    start = time.perf_counter()
    for _ in range(calls): call()
    return (time.perf_counter() - start) / calls
first = seconds(1)
rounds = max(1, min(7, int(1.2 / first)))
print(1000 * statistics.median(seconds(1 + int(0.01 / first)) for _ in range(rounds)))
`;

/**
 * Median milliseconds of a NumPy expression on one thread, or `undefined` where NumPy is not installed. The expression
 * may use `np`, a random rows×cols `a`, a cols×cols `b`, a positive definite cols×cols `spd` and a `y` of length rows.
 */
export function nativeNumpy(expression: string, rows: number, cols: number = rows): number | undefined {
  // Without these two, OpenBLAS picks the fastest kernels that the processor has.
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...inherited } = process.env;
  const env = { ...inherited, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1" };
  for (const python of ["/usr/bin/python3", "python3"]) {
    const { status, stdout } = spawnSync(python, ["-c", SCRIPT, `${rows}`, `${cols}`, expression], {
      env,
      encoding: "utf8",
    });
    if (status === 0) return Number(stdout);
  }
  return undefined;
}
