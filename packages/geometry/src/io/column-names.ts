// What the names in a table's header say about its columns.
import { ParseError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";

/** The columns of the points, the normals and the colors. */
export type Roles = readonly (readonly (string | number)[] | undefined)[];

/** Names of things other than a Cartesian coordinate. */
const OTHER_MEANING =
  /^(t|time|timestamp|zeit|frame|id|index|no|nr|range|radius|rho|angle|azimuth|theta|phi|intensity|g|green)$/;

/** Names that suggest an axis, too weakly to choose its column among others. */
const OTHER_AXIS_NAMES = [
  /\bx\d*\b|^(lon|lng|long|longitude|ost|est|este|u)$/,
  /\by\d*\b|^(lat|latitude|nord|norte)$/,
  /\bz\d*\b|^depth$/,
];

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
  // A U beside a V is a velocity or a texture coordinate, and an H beside a W the size of a box.
  const partner = { u: "v", h: "w" }[plainName(found[2][0] ?? "")];
  if (names.some((name) => plainName(name) === partner)) found[2] = [];
  return [0, 3, 6]
    .map((start) => found.slice(start, start + 3).flat())
    .map((triple) => (triple.length === 3 ? triple : undefined));
}

/**
 * Where x, y and z are among just three columns that `matchNames` does not know. They are in the file's order, unless
 * the names differ only by an axis's letter. It is `undefined` if a name speaks against that order.
 */
export function axesOfThree(names: readonly string[]): number[] | undefined {
  const plain = names.map(plainName);
  for (let at = 0; at < plain[0].length; at++) {
    if (new Set(plain.map((name) => name.slice(0, at) + name.slice(at + 1))).size > 1) continue;
    const axes = [..."xyz"].map((letter) => plain.findIndex((name) => name[at] === letter));
    if (!axes.includes(-1)) return axes;
  }
  const axisPatterns = namePatterns().slice(0, 3);
  const namesAxis = (name: string, axis: number): boolean =>
    axisPatterns[axis].some((pattern) => pattern.test(name)) || OTHER_AXIS_NAMES[axis].test(name);
  const isInPlace = (name: string, place: number): boolean =>
    namesAxis(name, place) || !(OTHER_MEANING.test(name) || [0, 1, 2].some((axis) => namesAxis(name, axis)));
  return plain.every(isInPlace) ? [0, 1, 2] : undefined;
}
