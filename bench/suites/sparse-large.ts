// Memory at ten times the sizes of the other sparse suites, for each entry of what must be stored. Each row runs in a
// process of its own, as pages that a process already holds would not be counted.
import { execFileSync } from "node:child_process";
import { levenbergMarquardt } from "@orthant/autodiff/linalg";
import { conjugateGradient, sparseCholesky, sparseEigh, sparseLu } from "@orthant/decomp/sparse";
import { Vector } from "@orthant/linalg-core";
import { Tensor } from "@orthant/tensor";
import { isSelected, report } from "../harness.js";
import { peakMegabytes } from "../memory.js";
import { grid } from "../sparse-problems.js";

interface Job {
  readonly unit: string;
  readonly atMost: number;
  /** Sets up, and gives the work, which gives its count of units. */
  prepare(): () => number;
}

function factoring(factor: typeof sparseLu | typeof sparseCholesky, side: number, dimensions: number, flow = 0): Job {
  return {
    unit: "factor entry",
    atMost: 24,
    prepare() {
      const a = grid(side, dimensions, flow);
      return () => factor(a).entryCount;
    },
  };
}

const JOBS: Record<string, Job> = {
  "Cholesky, 1581²": factoring(sparseCholesky, 1581, 2),
  "LU, 949²": factoring(sparseLu, 949, 2, 0.5),
  // This one needs about 7 GB, and some minutes.
  "Cholesky, 99³": factoring(sparseCholesky, 99, 3),
  "conjugate gradients, 949²": {
    unit: "entry",
    atMost: 32,
    prepare() {
      const a = grid(949, 2);
      const b = Vector.ones(a.rows);
      return () => conjugateGradient(a, b, { maxIterations: 200 }) && a.entryCount;
    },
  },
  "ten lowest modes, 949²": {
    unit: "unknown",
    atMost: 1600,
    prepare() {
      const a = grid(949, 2);
      return () => sparseEigh(a, { count: 10 }).vectors.rows;
    },
  },
  "sparse fit, 250,000 parameters": {
    unit: "parameter",
    atMost: 4000,
    prepare() {
      const rises = Tensor.random({ post: 249_999 }, { seed: 1 });
      const residuals = (height: Tensor<"post">) => [
        height.select({ post: 0 }),
        height
          .range({ post: { start: 1 } })
          .sub(height.range({ post: [0, -1] }))
          .sub(rises)
          .sinh(),
      ];
      return () => levenbergMarquardt(residuals, Tensor.zeros({ post: 250_000 }), { jacobian: "sparse" }).params.size;
    },
  },
};

const chosen = process.env.ORTHANT_SPARSE_JOB;
if (chosen) {
  const work = JOBS[chosen].prepare();
  let count = 0;
  const megabytes = peakMegabytes(() => {
    count = work();
  });
  console.log((1e6 * megabytes) / count);
} else {
  for (const [name, { unit, atMost }] of Object.entries(JOBS)) {
    if (!isSelected(`memory of ${name}`)) continue;
    const env = { ...process.env, ORTHANT_SPARSE_JOB: name };
    const bytes = execFileSync(process.execPath, [...process.execArgv, process.argv[1]], { env, encoding: "utf8" });
    report(`memory of ${name}`, Number(bytes), `bytes for each ${unit}`, { atMost });
  }
}
