import { InvalidValueError, ParseError, ShapeError } from "@orthant/linalg-core";

/** Builds a value from stored data. Whatever its constructor refuses is a fault of that data, so a `ParseError`. */
export function parseStored<T>(operation: string, build: () => T, line?: number): T {
  try {
    return build();
  } catch (error) {
    if (!(error instanceof InvalidValueError || error instanceof ShapeError)) throw error;
    throw new ParseError(operation, error.message.slice(error.operation.length + 2), { cause: error, line });
  }
}
