// Random shortcuts, and the partial ones of Geraerts and Overmars, "Creating High-Quality Paths for Motion Planning"
// (2007), which straighten some joints only.
import type { Random } from "@orthant/linalg-core";
import type { Explorer } from "./explorer.js";

/** As shares of the path's length. A slight gain is not worth its check, nor the corner that a shortcut adds. */
const LEAST_SHORTCUT = 0.01;
const LEAST_EASING = 0.004;

function skipCorners(explorer: Explorer, path: number[][]): number[][] {
  const kept = [path[0]];
  for (let at = 0; at < path.length - 1; ) {
    let next = path.length - 1;
    while (next > at + 1 && !explorer.passes(path[at], path[next])) next--;
    kept.push(path[next]);
    at = next;
  }
  return kept;
}

/** The path with a shortcut between two random places on it, or `undefined`. */
function cutAcross(explorer: Explorer, random: Random, path: number[][]): number[][] | undefined {
  const { space } = explorer;
  const first = random.integer(path.length - 2);
  const last = first + 1 + random.integer(path.length - 2 - first);
  const leave = space.between(path[first], path[first + 1], random.uniform());
  const rejoin = space.between(path[last], path[last + 1], random.uniform());
  const length = space.lengthOf([leave, ...path.slice(first + 1, last + 1), rejoin]);
  const longest = length - LEAST_SHORTCUT * space.lengthOf(path);
  const shortcut = space.distance(leave, rejoin) <= longest ? explorer.bridge(leave, rejoin) : undefined;
  if (!shortcut || space.lengthOf(shortcut) > longest) return undefined;
  if (!shortcut.every((joints, i) => i === 0 || explorer.passes(shortcut[i - 1], joints))) return undefined;
  // What is left of a proved edge is as free as the edge, but rounding has made it another motion.
  if (explorer.isWary && !(explorer.passes(path[first], leave) && explorer.passes(rejoin, path[last + 1])))
    return undefined;
  return [...path.slice(0, first + 1), ...shortcut, ...path.slice(last + 1)];
}

/** The path with some joints of one corner moved toward the line between its neighbors, or `undefined`. */
function easeCorner(explorer: Explorer, random: Random, path: number[][]): number[][] | undefined {
  const { space, validator } = explorer;
  const at = 1 + random.integer(path.length - 2);
  const [before, corner, after] = [path[at - 1], path[at], path[at + 1]];
  const lead = space.distance(before, corner);
  const length = lead + space.distance(corner, after);
  const straight = space.between(before, after, lead / length || 0);
  const share = random.uniform(0.2, 1);
  const eased = space.clampInPlace(
    corner.map((value, i) => (random.uniform() < 0.6 ? value + share * (straight[i] - value) : value)),
  );
  if (validator.pullInPlace?.(eased) === false) return undefined;
  if (length - space.lengthOf([before, eased, after]) < LEAST_EASING * space.lengthOf(path)) return undefined;
  if (!explorer.passes(before, eased) || !explorer.passes(eased, after)) return undefined;
  return [...path.slice(0, at), eased, ...path.slice(at + 1)];
}

export function shorten(
  explorer: Explorer,
  random: Random,
  found: number[][],
  attempts: number,
  isLate: () => boolean,
): number[][] {
  if (attempts === 0) return found;
  let path = skipCorners(explorer, found);
  for (let attempt = 0; attempt < attempts && path.length > 2; attempt++) {
    if (isLate()) return path;
    path = (random.uniform() < 0.5 ? easeCorner : cutAcross)(explorer, random, path) ?? path;
  }
  return skipCorners(explorer, path);
}
