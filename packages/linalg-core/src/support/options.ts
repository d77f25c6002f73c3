import { InvalidValueError } from "../errors.js";
import { describeValue } from "./describe.js";

const NO_OPTIONS = {};

function refuse(operation: string, names: readonly string[], got: unknown): never {
  throw new InvalidValueError(operation, `expected options { ${names.join(", ")} }, got ${describeValue(got)}`);
}

/**
 * Gives the options, or an empty object where they are absent. Throws `InvalidValueError` for a name that is not among
 * `names`, or for a value in the place of the options, as either would otherwise be ignored in silence.
 */
export function readOptions<Options extends object>(
  operation: string,
  options: Options | undefined,
  names: readonly (keyof Options & string)[],
): Partial<Options> {
  if (options === undefined) return NO_OPTIONS;
  if (typeof options !== "object" || options === null || Array.isArray(options) || ArrayBuffer.isView(options)) {
    refuse(operation, names, options);
  }
  for (const name in options) {
    // A matrix passed in place of `{ out }` is best shown whole.
    if (!names.includes(name)) refuse(operation, names, "data" in options ? options : name);
  }
  return options;
}

/**
 * For a call that has no options: `extra` is `arguments[n]`, which no signature shows. Throws `InvalidValueError` where that is a
 * plain object with a name in it. Whatever else comes there, such as the index that `Array.map` adds, is passed over.
 */
export function refuseOptions(operation: string, extra: unknown, hint = ""): void {
  if (typeof extra !== "object" || extra === null) return;
  const prototype = Object.getPrototypeOf(extra);
  const names = prototype === null || Object.getPrototypeOf(prototype) === null ? Object.keys(extra) : [];
  if (names.length > 0)
    throw new InvalidValueError(operation, `expected no options, got { ${names.join(", ")} }${hint}`);
}
