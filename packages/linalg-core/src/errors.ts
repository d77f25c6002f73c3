/**
 * The stable identifier of each kind of {@link OrthantError}.
 * @category Errors
 */
export type ErrorCode =
  | "SHAPE"
  | "INVALID_VALUE"
  | "SINGULAR_MATRIX"
  | "NOT_POSITIVE_DEFINITE"
  | "CONVERGENCE"
  | "PARSE"
  | "LIMIT"
  // Packages add kinds of their own.
  | (string & {});

const LINEAGE = /* @__PURE__ */ Symbol.for("orthant.error");

/**
 * The base of every error that Orthant throws. Its message reads `operation: what was expected, and what came`.
 * `instanceof` recognises errors from any copy of the package.
 *
 * @example
 * ```ts
 * import { Matrix, OrthantError } from "@orthant/linalg-core";
 *
 * try {
 *   Matrix.fromRows([[1, 2], [3]]);
 * } catch (error) {
 *   if (error instanceof OrthantError) console.log(error.code); // SHAPE
 * }
 * ```
 * @category Errors
 */
export class OrthantError extends Error {
  /** Identifies the kind of error. Messages may be reworded; codes never change. */
  readonly code: ErrorCode;
  /** The public function or method that refused. */
  readonly operation: string;

  constructor(code: ErrorCode, operation: string, problem: string, options?: ErrorOptions) {
    super(`${operation}: ${problem}`, options);
    this.name = "OrthantError";
    this.code = code;
    this.operation = operation;
    Object.defineProperty(this, LINEAGE, { value: true });
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: the class on the right of `instanceof` may be any subclass.
    return isInstance(this, value);
  }
}

function isInstance(errorClass: { prototype: object }, value: unknown): boolean {
  if (typeof value !== "object" || value === null || !(LINEAGE in value)) return false;
  if (errorClass === OrthantError || Object.prototype.isPrototypeOf.call(errorClass.prototype, value)) return true;
  const code = (value as unknown as OrthantError).code;
  return Object.hasOwn(CLASS_OF_CODE, code) && CLASS_OF_CODE[code] === errorClass;
}

/**
 * Sizes do not fit the operation or each other, or an index lies outside its range. Code `SHAPE`.
 * @category Errors
 */
export class ShapeError extends OrthantError {
  constructor(operation: string, problem: string, options?: ErrorOptions) {
    super("SHAPE", operation, problem, options);
    this.name = "ShapeError";
  }
}

/**
 * A value cannot be used: it is not finite, has zero length, is not rigid, or is of the wrong type. Code
 * `INVALID_VALUE`.
 * @category Errors
 */
export class InvalidValueError extends OrthantError {
  constructor(operation: string, problem: string, options?: ErrorOptions) {
    super("INVALID_VALUE", operation, problem, options);
    this.name = "InvalidValueError";
  }
}

/**
 * A matrix has no inverse. Code `SINGULAR_MATRIX`.
 * @category Errors
 */
export class SingularMatrixError extends OrthantError {
  constructor(operation: string, problem: string, options?: ErrorOptions) {
    super("SINGULAR_MATRIX", operation, problem, options);
    this.name = "SingularMatrixError";
  }
}

/**
 * A matrix has no Cholesky factor. Code `NOT_POSITIVE_DEFINITE`.
 * @category Errors
 */
export class NotPositiveDefiniteError extends OrthantError {
  constructor(operation: string, problem: string, options?: ErrorOptions) {
    super("NOT_POSITIVE_DEFINITE", operation, problem, options);
    this.name = "NotPositiveDefiniteError";
  }
}

/**
 * An iteration reached its cap before its tolerance. Code `CONVERGENCE`.
 * @category Errors
 */
export class ConvergenceError extends OrthantError {
  constructor(operation: string, problem: string, options?: ErrorOptions) {
    super("CONVERGENCE", operation, problem, options);
    this.name = "ConvergenceError";
  }
}

/**
 * Where in its input a reader stopped.
 * @category Errors
 */
export interface ParseErrorOptions extends ErrorOptions {
  /** The line of a text file, counted from 1. */
  readonly line?: number;
  /** The byte of a binary file, counted from 0. */
  readonly byteOffset?: number;
}

/**
 * A file or a stored value is malformed or ambiguous. Code `PARSE`.
 * @category Errors
 */
export class ParseError extends OrthantError {
  /** The line of a text file, counted from 1. */
  readonly line: number | undefined;
  /** The byte of a binary file, counted from 0. */
  readonly byteOffset: number | undefined;

  constructor(operation: string, problem: string, options: ParseErrorOptions = {}) {
    const { line, byteOffset } = options;
    const place = line !== undefined ? `line ${line}: ` : byteOffset !== undefined ? `byte ${byteOffset}: ` : "";
    super("PARSE", operation, place + problem, options);
    this.name = "ParseError";
    this.line = line;
    this.byteOffset = byteOffset;
  }
}

/**
 * An input is larger than a stated limit. Code `LIMIT`.
 * @category Errors
 */
export class LimitError extends OrthantError {
  constructor(operation: string, problem: string, options?: ErrorOptions) {
    super("LIMIT", operation, problem, options);
    this.name = "LimitError";
  }
}

const CLASS_OF_CODE: Record<string, object> = {
  SHAPE: ShapeError,
  INVALID_VALUE: InvalidValueError,
  SINGULAR_MATRIX: SingularMatrixError,
  NOT_POSITIVE_DEFINITE: NotPositiveDefiniteError,
  CONVERGENCE: ConvergenceError,
  PARSE: ParseError,
  LIMIT: LimitError,
};
