// The rows that the suites of QR, least squares, singular values and eigenvalues have in common.
import { execFileSync } from "node:child_process";
import { Matrix, Vector } from "@orthant/linalg-core";
import * as ml from "ml-matrix";
import * as np from "numpy-ts";
import { compare, isSelected, measure, median, report } from "./harness.js";
import { peakMegabytes } from "./memory.js";
import { nativeNumpy } from "./native-numpy.js";

type NumpyTsArray = ReturnType<typeof np.array>;
type Shape = [rows: number, cols: number];
type Goals = Readonly<Record<string, number>>;

/** A peer's call on a matrix and a right-hand side, and the most rows and columns that it takes in a few seconds. */
interface Peer<Operand> {
  readonly call: (a: Operand, y: Operand) => unknown;
  readonly mostRows?: number;
  readonly mostCols: number;
}

/** One operation, as each library spells it. */
export interface Decomposition {
  readonly name: string;
  readonly isSymmetric?: boolean;
  readonly ours: (a: Matrix, y: Vector) => unknown;
  readonly mlMatrix?: Peer<ml.Matrix>;
  readonly numpyTs?: Peer<NumpyTsArray>;
  /** An expression for `nativeNumpy`. */
  readonly numpy: string;
}

function operands({ isSymmetric }: Decomposition, rows: number, cols: number): [Matrix, Vector] {
  const a = Matrix.random(rows, cols, { seed: 1, distribution: "normal" });
  return [isSymmetric ? a.add(a.transpose()) : a, Vector.random(rows, { seed: 2 })];
}

/** A numpy-ts array holds WebAssembly memory until it is disposed of. */
function disposeAll(result: unknown): void {
  const { dispose } = result as { dispose?(): void };
  if (dispose) dispose.call(result);
  else for (const part of Object.values(result as object)) part?.dispose?.();
}

function shapeName(rows: number, cols: number): string {
  return rows === cols ? `${rows}` : `${rows.toLocaleString("en")}×${cols.toLocaleString("en")}`;
}

/** Times one shape. Being ahead of the JavaScript peers is always a goal. */
export function compareShape(subject: Decomposition, rows: number, cols: number, goals: Goals = {}): void {
  const title = `${subject.name} ${shapeName(rows, cols)}`;
  if (!isSelected(title)) return;
  const [a, y] = operands(subject, rows, cols);
  function bind<Operand>(peer: Peer<Operand> | undefined, convert: () => [Operand, Operand]) {
    if (!peer || cols > peer.mostCols || rows > (peer.mostRows ?? Infinity)) return undefined;
    const converted = convert();
    return () => peer.call(...converted);
  }
  const numpyTs = bind(subject.numpyTs, () => [np.array(a.toRows()), np.array(y.toArray())]);
  compare(title, {
    ours: () => subject.ours(a, y),
    peers: {
      "ml-matrix": bind(subject.mlMatrix, () => [new ml.Matrix(a.toRows()), ml.Matrix.columnVector(y.toArray())]),
      "numpy-ts": numpyTs && (() => disposeAll(numpyTs())),
      NumPy: nativeNumpy(subject.numpy, rows, cols),
    },
    goals: { "ml-matrix": 1, "numpy-ts": 1, ...goals },
  });
}

/** Times the square orders from 4 to 1024, with `goals` for 512, and reports how the time grows. */
export function compareOrders(subject: Decomposition, goals: Goals): void {
  for (const n of [4, 8, 16, 32, 64, 256, 512, 1024]) compareShape(subject, n, n, n === 512 ? goals : {});
  reportGrowth(subject, [256, 256], [1024, 1024], 64);
  reportGrowth(subject, [100, 100], [1000, 1000], 1000);
}

/** Reports our time on the larger shape over that on the smaller. */
export function reportGrowth(subject: Decomposition, from: Shape, to: Shape, atMost?: number): void {
  const title = `${subject.name} time growth, ${shapeName(...from)} to ${shapeName(...to)}`;
  if (!isSelected(title)) return;
  const [small, large] = [operands(subject, ...from), operands(subject, ...to)];
  const [before, after] = measure(
    () => subject.ours(...small),
    () => subject.ours(...large),
  );
  report(title, after / before, "×", { atMost });
}

/** Runs this suite again, as far as `reportMemory`, with an allocator that takes fresh pages for every large array. */
function peakInNewProcess(order: number): number {
  const env = { ...process.env, ORTHANT_BENCH_ORDER: String(order), MALLOC_MMAP_THRESHOLD_: "65536" };
  // The optimizing compiler's own megabytes would outweigh a small matrix.
  const words = ["--no-opt", ...process.execArgv, process.argv[1]];
  return Number(execFileSync(process.execPath, words, { env, encoding: "utf8" }));
}

/**
 * Reports the memory that a call takes beyond its operands: its results, and the scratch memory that it touches. A suite
 * calls it before anything else. Each figure comes from new processes, as one that has run holds pages that would serve.
 */
export function reportMemory(subject: Decomposition): void {
  const order = Number(process.env.ORTHANT_BENCH_ORDER);
  if (order > 0) {
    const [a, y] = operands(subject, order, order);
    subject.ours(...operands(subject, 40, 40));
    console.log(String(peakMegabytes(() => subject.ours(a, y))));
    process.exit();
  }
  if (!isSelected(`${subject.name} memory`)) return;
  const [small, large] = [256, 1024].map((n) => {
    const peak = median([n, n, n].map(peakInNewProcess));
    report(`${subject.name} memory ${n}`, peak, "MB");
    return peak;
  });
  report(`${subject.name} memory growth, 256 to 1024`, large / small, "×", { atMost: 16 });
}

/** Reports the memory of a call on a 100,000×20 matrix, which itself takes 16 MB. */
export async function reportTallMemory(subject: Decomposition): Promise<void> {
  const title = `${subject.name} memory 100,000×20`;
  if (!isSelected(title)) return;
  // Yielding lets the library drop the large scratch memory of earlier calls.
  await Promise.resolve();
  const [a, y] = operands(subject, 100_000, 20);
  report(
    title,
    peakMegabytes(() => subject.ours(a, y)),
    "MB",
  );
}
