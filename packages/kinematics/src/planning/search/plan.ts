// Searches and shortens with sampled checks, and proves the result. Where the proof fails, the path as it was found is
// proved instead, the search goes on around the edges that fail, and all that follows is proved as it is made.
import { Random } from "@orthant/linalg-core";
import { Connector, pathThrough } from "./connect.js";
import { Explorer } from "./explorer.js";
import { shorten } from "./shorten.js";
import type { JointSpace } from "./space.js";
import type { Validator } from "./validator.js";

/** For each radian that a goal is farther than the nearest, the search goes on so long without it. */
const ITERATIONS_A_RADIAN = 100;

export interface SearchSettings {
  readonly seed: number;
  readonly maxIterations: number;
  readonly step: number;
  readonly shortcuts: number;
  readonly onProgress: ((done: number, total: number) => void) | undefined;
  /** Whether the time is up. */
  readonly isLate: () => boolean;
}

export type Outcome =
  | { readonly kind: "found"; readonly path: number[][] }
  | { readonly kind: "gaveUp"; readonly reason: "maxIterations" | "maxMilliseconds"; readonly iterations: number };

/** @param ends At least one goal. They and the start are valid. */
export function plan(
  space: JointSpace,
  validator: Validator,
  start: number[],
  ends: number[][],
  settings: SearchSettings,
): Outcome {
  const { seed, maxIterations, step, shortcuts, onProgress, isLate } = settings;
  const goals = ends
    .map((joints) => ({ joints, distance: space.distance(start, joints) }))
    .sort((a, b) => a.distance - b.distance);
  const explorer = new Explorer(space, validator);
  const isInSight = ({ joints }: (typeof goals)[number]): boolean =>
    explorer.passes(start, joints) && validator.staysFree(start, joints);
  if (isInSight(goals[0])) return { kind: "found", path: [start, goals[0].joints] };
  const inSight = goals.slice(1).find(isInSight);
  /** A way around to a near goal may turn out longer than the straight one to a farther goal. */
  const found = (path: number[][]): Outcome => ({
    kind: "found",
    path: inSight && inSight.distance <= space.lengthOf(path) ? [start, inSight.joints] : path,
  });

  const random = new Random(seed);
  const connector = new Connector(explorer, random, step, start);
  let admitted = 0;
  let iterations = 0;
  for (; iterations < maxIterations && !isLate(); iterations++) {
    onProgress?.(iterations, maxIterations);
    const farthest = iterations < maxIterations / 4 ? goals[0].distance + iterations / ITERATIONS_A_RADIAN : Infinity;
    if (inSight && inSight.distance <= farthest) break;
    while (goals[admitted]?.distance <= farthest) connector.addGoal(goals[admitted++].joints);
    const meeting = connector.iterate();
    if (!meeting) continue;
    if (!explorer.isWary) {
      const path = shorten(explorer, random, pathThrough(meeting), shortcuts, isLate);
      if (explorer.proves(path)) return found(path);
      explorer.isWary = true;
    }
    if (connector.proveOrCut(meeting)) return found(shorten(explorer, random, pathThrough(meeting), shortcuts, isLate));
  }
  if (inSight) return { kind: "found", path: [start, inSight.joints] };
  return { kind: "gaveUp", reason: iterations < maxIterations ? "maxMilliseconds" : "maxIterations", iterations };
}
