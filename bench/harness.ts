// Measures Orthant beside its peers in one process: interleaved rounds, medians, ratios against goals.
import { appendFileSync } from "node:fs";

/** A contender that keeps its own clock, such as one in another process. */
export interface SelfTimed {
  /** Makes so many calls, and gives the milliseconds of each. */
  timeCalls(calls: number): number;
}

type Body = (() => unknown) | SelfTimed;

/** Something to time, or the milliseconds of something measured already. Absent peers are `undefined`. */
export type Contender = Body | number | undefined;

export interface Comparison {
  readonly ours: () => unknown;
  readonly peers?: Readonly<Record<string, Contender>>;
  /** By peer, the least acceptable value of the peer's time divided by ours. */
  readonly goals?: Readonly<Record<string, number>>;
  /** Floating-point operations in one call of ours. */
  readonly flops?: number;
}

/** Median milliseconds a call. */
export interface Timings {
  readonly ours: number;
  readonly peers: Readonly<Record<string, number>>;
}

export interface Goal {
  readonly atLeast?: number;
  readonly atMost?: number;
}

/** One line of results, as `run.ts` collects them. */
export type Row =
  | (Timings & { readonly title: string; readonly goals: Readonly<Record<string, number>>; readonly flops?: number })
  | { readonly title: string; readonly value: number; readonly unit: string; readonly goal: Goal };

const ROUNDS = 15;
const SAMPLE_MILLISECONDS = 10;
/** A call made of many small functions takes this long to be fully optimized. */
const WARM_UP_MILLISECONDS = 250;
/** A slow contender gets fewer rounds, down to the one call that also warmed it up. */
const BUDGET_MILLISECONDS = 2500;

const filter = new RegExp(process.argv[2] ?? "", "i");

/** Holds the latest result, so that the compiler cannot remove the call that made it. */
export let sink: unknown;

/** Whether the command line's filter, a regular expression, selects this row. Guards a costly set-up. */
export function isSelected(title: string): boolean {
  return filter.test(title);
}

export function median(values: readonly number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function formatTime(milliseconds: number): string {
  const [scale, unit] =
    milliseconds < 1e-3 ? [1e6, "ns"] : milliseconds < 1 ? [1e3, "µs"] : milliseconds < 1e3 ? [1, "ms"] : [1e-3, "s"];
  return `${formatFigure(milliseconds * scale)} ${unit}`;
}

export function formatFigure(value: number): string {
  return String(Number(value.toPrecision(3)));
}

function timeCalls(body: Body, calls: number): number {
  if (typeof body !== "function") return body.timeCalls(calls);
  const start = performance.now();
  for (let i = 0; i < calls; i++) sink = body();
  return (performance.now() - start) / calls;
}

function warmUp(body: Body): number {
  const start = performance.now();
  let estimate = timeCalls(body, 1);
  for (let calls = 1; performance.now() - start < WARM_UP_MILLISECONDS; calls *= 2) estimate = timeCalls(body, calls);
  return estimate;
}

/** The median milliseconds a call of each function, from interleaved rounds. */
export function measure(...bodies: readonly Body[]): number[] {
  const estimates = bodies.map(warmUp);
  const samples = bodies.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    bodies.forEach((body, i) => {
      if (estimates[i] * (round + 1) > BUDGET_MILLISECONDS) return;
      samples[i].push(timeCalls(body, Math.ceil(SAMPLE_MILLISECONDS / estimates[i])));
    });
  }
  return samples.map((times, i) => (times.length > 0 ? median(times) : estimates[i]));
}

function record(row: Row, text: string): void {
  console.log(`${row.title.padEnd(44)} ${text}`);
  if (process.env.ORTHANT_BENCH_ROWS) appendFileSync(process.env.ORTHANT_BENCH_ROWS, `${JSON.stringify(row)}\n`);
}

/** Times one row and prints it. Gives `undefined` where the filter skips it. */
export function compare(title: string, { ours, peers = {}, goals = {}, flops }: Comparison): Timings | undefined {
  if (!isSelected(title)) return undefined;
  const present = Object.entries(peers).filter(([, peer]) => peer !== undefined);
  const bodies = present.map(([, peer]) => peer).filter((peer) => typeof peer !== "number") as Body[];
  const [ourTime, ...peerTimes] = measure(ours, ...bodies);
  const timings: Timings = {
    ours: ourTime,
    peers: Object.fromEntries(
      present.map(([name, peer]) => [name, typeof peer === "number" ? peer : peerTimes[bodies.indexOf(peer as Body)]]),
    ),
  };
  reportTimings(title, timings, { goals, flops });
  return timings;
}

/** Prints a row that was timed some other way, such as by asynchronous calls. */
export function reportTimings(
  title: string,
  timings: Timings,
  { goals = {}, flops }: Pick<Comparison, "goals" | "flops"> = {},
): void {
  const cells = Object.entries(timings.peers).map(([name, time]) => {
    const ratio = time / timings.ours;
    const verdict =
      name in goals ? ` (goal ${formatFigure(goals[name])}×${ratio < goals[name] ? ", MISSED" : ""})` : "";
    return `${name} ${formatFigure(ratio)}×${verdict}`;
  });
  const rate = flops ? [`${formatFigure(flops / timings.ours / 1e6)} GFLOP/s`] : [];
  record({ title, ...timings, goals, flops }, [formatTime(timings.ours).padStart(8), ...rate, ...cells].join("  "));
}

/** Prints a figure that is no comparison of times: memory, growth, a success rate. */
export function report(title: string, value: number, unit: string, goal: Goal = {}): void {
  const { atLeast = -Infinity, atMost = Infinity } = goal;
  const bound = goal.atLeast !== undefined ? `≥ ${atLeast}` : goal.atMost !== undefined ? `≤ ${atMost}` : "";
  const verdict = bound && ` (goal ${bound}${value >= atLeast && value <= atMost ? "" : ", MISSED"})`;
  record({ title, value, unit, goal }, `${String(Number(value.toPrecision(4))).padStart(8)} ${unit}${verdict}`);
}
