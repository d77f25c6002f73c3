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
