// The planner on every MotionBenchMaker problem, beside the released build on some or all of them.
import { hasTestData } from "../.config/test-data.js";
import { isSelected, median, report, reportTimings } from "./harness.js";
import {
  ARMS,
  type Arm,
  type Outcome,
  problemsOf,
  releasedBuild,
  solve,
  taskMaker,
  today,
} from "./planning-problems.js";

const timesOf = (outcomes: readonly Outcome[]): number[] => outcomes.map(({ milliseconds }) => milliseconds);

function percentile95(values: readonly number[]): number {
  return [...values].sort((a, b) => a - b)[Math.ceil(0.95 * values.length) - 1];
}

/** @param raced How many problems the released build gets, evenly spread over the scenarios. */
async function raceArm(arm: Arm, raced: number, hasScenarios: boolean): Promise<void> {
  const { title, hasMeshes } = arm;
  const makeTask = await taskMaker(today, arm);
  const all = problemsOf(arm);
  const first = solve(today, makeTask, all[0]);
  const problems = all.filter((problem) => {
    const { scene, start, goal } = makeTask(problem);
    return scene.isFree(start) && scene.isFree(goal);
  });
  // The first round lets the engine optimize, as the released build's long calls do for themselves.
  const [, ours] = [0, 1].map(() => problems.map((problem) => solve(today, makeTask, problem)));
  if (hasScenarios) {
    report(`${title}: first plan, with the robot's set-up`, first.milliseconds, "ms");
    report(`${title}: median of ${problems.length}`, median(timesOf(ours)), "ms", hasMeshes ? {} : { atMost: 1 });
    report(`${title}: 95th percentile`, percentile95(timesOf(ours)), "ms");
    const solved = ours.filter(({ length }) => length < Infinity);
    report(`${title}: solved`, (100 * solved.length) / ours.length, "%", { atLeast: 99.5 });
    report(`${title}: median length`, median(solved.map(({ length }) => length)), "rad");
    for (const scenario of new Set(problems.map((problem) => problem.scenario))) {
      const times = timesOf(ours.filter((_, i) => problems[i].scenario === scenario));
      report(`${title}, ${scenario}: median`, median(times), "ms");
      report(`${title}, ${scenario}: 95th percentile`, percentile95(times), "ms");
    }
  }

  const released = await releasedBuild();
  const makeReleasedTask = await taskMaker(released, arm);
  const count = Math.min(raced, problems.length);
  const sample = Array.from({ length: count }, (_, i) => Math.floor(((i + 0.5) * problems.length) / count));
  const theirs = sample.map((i) => solve(released, makeReleasedTask, problems[i]));
  const sampled = sample.map((i) => ours[i]);
  const label = `${title}, ${count === problems.length ? "all" : `${count} of`} ${problems.length}`;
  reportTimings(
    `${label}: median`,
    { ours: median(timesOf(sampled)), peers: { released: median(timesOf(theirs)) } },
    { goals: { released: hasMeshes ? 20 : 100 } },
  );
  const lengthOf = (outcomes: readonly Outcome[]): number =>
    median(outcomes.filter((_, i) => theirs[i].length + sampled[i].length < Infinity).map(({ length }) => length));
  report(`${label}: median length`, lengthOf(sampled) / lengthOf(theirs), "× released", { atMost: 1.05 });
  report(`${label}: solved by released`, (100 * theirs.filter(({ length }) => length < Infinity).length) / count, "%");
}

/** The row filter picks arms, by their titles. */
export async function race(
  raced: { readonly spheres: number; readonly meshes: number },
  hasScenarios: boolean,
): Promise<void> {
  if (!hasTestData) return console.log("The public problems are absent.");
  for (const arm of ARMS) {
    if (isSelected(arm.title)) await raceArm(arm, arm.hasMeshes ? raced.meshes : raced.spheres, hasScenarios);
  }
}
