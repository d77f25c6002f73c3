// Searches for a route in short rounds. The worker is free between two, so the arm follows a drag all the while.
import { byId } from "../shared/dom.js";
import { cancellable, showProgress, withStatus } from "../shared/status.js";
import { backend } from "./backend.js";
import type { End, Limits, Route } from "./messages.js";

const FIRST_ROUND = 300;
/** In milliseconds, each with a seed of its own. */
const LATER_ROUNDS = [400, 600, ...new Array<number>(14).fill(1000)];

function limitIn(id: string): number | undefined {
  const { valueAsNumber } = byId<HTMLInputElement>(id);
  return valueAsNumber > 0 ? valueAsNumber : undefined;
}

export function readLimits(): Limits {
  const acceleration = limitIn("acceleration") ?? Number(byId<HTMLInputElement>("acceleration").defaultValue);
  return { speed: limitIn("speed"), acceleration };
}

export function onLimits(listener: () => void): void {
  for (const id of ["speed", "acceleration"]) {
    const input = byId<HTMLInputElement>(id);
    input.addEventListener("input", listener);
    // What is no positive number gives way to the limit in use.
    input.addEventListener("change", () => {
      if (limitIn(id) === undefined) input.value = input.defaultValue;
    });
  }
}

/**
 * A route, or why there is none. If the first round finds none, it calls `onDelay` and goes on, with progress, until it
 * is cancelled, or gives `undefined` because it `isOvertaken`.
 */
export async function searchRoute(
  ends: Record<End, number[]>,
  limits: Limits,
  isOvertaken: () => boolean,
  onDelay: () => void,
): Promise<Route | string | undefined> {
  let outcome = await backend.call("plan", ends, limits, 0, FIRST_ROUND);
  if (outcome) return outcome;
  onDelay();
  if (isOvertaken()) return undefined;
  let isCancelled = false;
  const rounds = async (): Promise<void> => {
    for (const [i, milliseconds] of LATER_ROUNDS.entries()) {
      showProgress("Searching for a path", i / LATER_ROUNDS.length);
      outcome = await backend.call("plan", ends, limits, i + 1, milliseconds);
      if (outcome || isCancelled || isOvertaken()) return;
    }
    const seconds = Math.round(LATER_ROUNDS.reduce((sum, each) => sum + each) / 1000);
    outcome = `none was found in ${seconds} s, though one may exist`;
  };
  await withStatus(() =>
    cancellable(rounds(), () => {
      isCancelled = true;
    }),
  );
  return isCancelled ? "the search was cancelled" : outcome;
}
