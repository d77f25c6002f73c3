// What the names in a table's header say about its columns.
import { ParseError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";

/** The columns of the points, the normals and the colors. */
export type Roles = readonly (readonly (string | number)[] | undefined)[];

/** Names of things other than a Cartesian coordinate. */
const OTHER_MEANING = /^(t|time|timestamp|id|index|lat|latitude|range|azimuth|theta|phi|intensity)$/;

/** For each of x, y, z, nx, ny, nz, red, green and blue: patterns for its name, the surest first. */
function namePatterns(): RegExp[][] {
  const axes = ["x", "y", "z"];
  const surveyed = ["east(ing)?", "north(ing)?", "elev(ation)?|height|alt(itude)?"];
  const abbreviated = ["e|rechts(wert)?", "n|hoch(wert)?", "h|u|up|rl|h he|hoehe"];
  const whole = (pattern: string): RegExp => new RegExp(`^(${pattern})$`);
  return [
    ...axes.map((axis, i) => [
      whole(`${axis}( ?(u|m|c|k)?m| in| ft)?`),
      whole(`(p|pos|position|point|coord|coordinate) ?${axis}|${axis} ?(pos|position|coord|coordinate)|points ${i}`),
      whole(surveyed[i]),
      whole(abbreviated[i]),
    ]),
    ...axes.map((axis, i) => [whole(`(n|norm|normal) ?${axis}|${axis} ?normal|normals ${i}`), whole("ijk"[i])]),
    ...["r(ed)?", "g(reen)?", "b(lue)?"].map((pattern) => [whole(pattern)]),
  ];
}

/** Lower case, without a unit in brackets or any punctuation. */
function plainName(name: string): string {
  return name
    .toLowerCase()
    .replace(/[([].*/, "")
    .replace(/[µμ]/, "u")
    .replace(/[^a-z\d]+/g, " ")
    .trim();
}

/** Each role whose three columns the header names. */
export function matchNames(operation: string, names: readonly string[]): Roles {
  const found = namePatterns().map((patterns, role) => {
    const matches =
      patterns
        .map((pattern) => names.filter((name) => pattern.test(plainName(name))))
        .find((list) => list.length > 0) ?? [];
    if (role < 3 && matches.length > 1) {
      const problem = `${matches.map(describeValue).join(" and ")} could both be ${"xyz"[role]}`;
      throw new ParseError(operation, `${problem}; choose with the columns option`, { line: 1 });
    }
    return matches.length === 1 ? matches : [];
  });
  // Without an E beside it, an N more likely numbers the points.
  const [isEast, isNorth] = [0, 1].map((axis) => plainName(found[axis][0] ?? "") === "en"[axis]);
  if (isEast !== isNorth) found[0] = [];
  return [0, 3, 6]
    .map((start) => found.slice(start, start + 3).flat())
    .map((triple) => (triple.length === 3 ? triple : undefined));
}

/**
 * Where x, y and z are among just three columns that `matchNames` does not know, or `undefined` if the names leave that
 * in doubt. They may differ only by an axis's letter, merely count the columns, or be the words of a title.
 */
export function axesOfThree(names: readonly string[], head: string): number[] | undefined {
  const plain = names.map(plainName);
  for (let at = 0; at < plain[0].length; at++) {
    const letters = plain.map((name) => name[at]);
    if (new Set(plain.map((name) => name.slice(0, at) + name.slice(at + 1))).size > 1) continue;
    const axes = ["xyz", "abc", "uvw", "012", "123"]
      .map((series) => [...series].map((letter) => letters.indexOf(letter)))
      .find((places) => !places.includes(-1));
    if (axes && (letters.includes("x") || axes.join() === "0,1,2")) return axes;
  }
  const axisPatterns = namePatterns().slice(0, 3);
  const isAxis = (name: string, axis: number): boolean => axisPatterns[axis].some((pattern) => pattern.test(name));
  const isTitle =
    head.includes(names.join(" ")) &&
    !plain.some((name) => OTHER_MEANING.test(name) || [0, 1, 2].some((axis) => isAxis(name, axis)));
  const isInOrder =
    (isAxis(plain[0], 0) && isAxis(plain[1], 1) && plain[2] === "depth") ||
    (/^lon/.test(plain[0]) && /^lat/.test(plain[1]) && isAxis(plain[2], 2));
  return isTitle || isInOrder || names.every((name) => Number.isFinite(Number(name))) ? [0, 1, 2] : undefined;
}
