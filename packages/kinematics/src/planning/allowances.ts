// Which names may touch, and the check that tells a slip of the pen from an obstacle that is still to come.
import { InvalidValueError } from "@orthant/linalg-core";
import { checkArray, refuse } from "../shared/checks.js";

/** Shorter names are one letter from too many others. */
const SHORTEST_MISSPELLED = 4;

/** Whether two swapped letters, or else one letter more, fewer or other, is all that parts two names. */
function differBySlip(a: string, b: string, onlySwaps: boolean): boolean {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const [restA, restB] = [a.slice(same), b.slice(same)];
  const isSwap = restA[0] === restB[1] && restA[1] === restB[0] && restA.slice(2) === restB.slice(2);
  if (isSwap || onlySwaps) return isSwap;
  return restA.slice(1) === restB || restA === restB.slice(1) || restA.slice(1) === restB.slice(1);
}

/** The known name that an unknown one is most likely meant to be, if there is one. */
function intendedBy(name: string, links: readonly string[], obstacles: Iterable<string>): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, "");
  // `cup_2` beside `cup_1` and `tool` beside `tool0` are names of their own, but `link_9` after `link_6` is a slip.
  const stem = (text: string): string => plain(text.replace(/(\d+|[_\s-][a-z]|[A-Z])$/, ""));
  const series = links.filter((link) => stem(link) === stem(name));
  if (series.length > 2) return series.find((link) => plain(link) === plain(name)) ?? series[0];
  return [...links, ...obstacles].find(
    (known) =>
      plain(known) === plain(name) ||
      (plain(known).length > SHORTEST_MISSPELLED &&
        stem(known) !== stem(name) &&
        // Obstacles bear everyday words, and `cable` is no slip for `table`.
        differBySlip(plain(known), plain(name), !links.includes(known))),
  );
}

export class Allowances {
  private readonly verdicts = new Map<string, Map<string, boolean>>();

  set(a: string, b: string, mayTouch: boolean): void {
    this.verdicts.set(a, (this.verdicts.get(a) ?? new Map()).set(b, mayTouch));
    this.verdicts.set(b, (this.verdicts.get(b) ?? new Map()).set(a, mayTouch));
  }

  /** `undefined` where nothing was said of the pair. */
  get(a: string, b: string): boolean | undefined {
    return this.verdicts.get(a)?.get(b);
  }

  /** Takes the `allowedPairs` option, which may name an obstacle before it is set. */
  allowAll(
    operation: string,
    pairs: readonly (readonly [string, string])[],
    links: readonly string[],
    obstacles: readonly string[],
  ): void {
    for (const pair of checkArray(operation, "allowedPairs", pairs)) {
      if (!Array.isArray(pair) || pair.length !== 2 || pair.some((name) => typeof name !== "string")) {
        refuse(operation, "each of allowedPairs to be two names", pair);
      }
      this.set(pair[0], pair[1], true);
    }
    for (const name of this.verdicts.keys()) {
      if (links.includes(name) || obstacles.includes(name)) continue;
      const intended = intendedBy(name, links, obstacles);
      if (intended === undefined) continue;
      throw new InvalidValueError(
        operation,
        `expected allowedPairs to name links or obstacles, got "${name}", which is much like "${intended}"; ` +
          "for an obstacle that is set later, call allowPair then",
      );
    }
  }
}
