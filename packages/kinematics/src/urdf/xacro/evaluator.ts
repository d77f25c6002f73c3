// Evaluates ${…} and $(…) for xacro-parser, in place of its own evaluator, which has no bound on its work, lacks much of
// Python (**, //, if-else, sqrt, load_yaml) and departs from the rest in ways that change a robot silently: it takes
// the property "false" for true, -7 % 3 for -1, and 3 > 2 > 1 for false.
import { LimitError } from "@orthant/linalg-core";
import { type Element, failAt } from "../xml.js";
import type { Meter } from "./dom.js";
import { type Environment, type Expression, parseExpression } from "./expression.js";
import { type Files, resolveName } from "./files.js";
import { fromLiteral, isList, toText, type Value, XacroFault } from "./values.js";

/** The properties in force, as xacro-parser keeps them. Its one symbol key leads to the enclosing scope. */
export type Scope = Readonly<Record<string | symbol, unknown>>;

/** Steps of about 50 ns. Large real descriptions take a few million. */
const MOST_WORK = 30_000_000;
const WORK_PER_NODE = 20;
const WORK_PER_CALL = 2000;
/** A property that is still an expression is evaluated anew at each use. */
const WORK_PER_PROPERTY = 200;
const WORK_PER_VALUE = 10;
const LONGEST_VALUE = 65_536;
const MOST_NESTING = 100;

const PLACEHOLDER = /^\$\{_(\d+)\}$/;
const PIECE = /\$\$+[{(]|\$\{([^}]*)(\}|$)|\$\(([^)]*)(\)|$)/g;

/** A computation that xacro-parser triggers when it meets the placeholder that stands for it. */
type Hook = (scope: Scope) => unknown;

export class Evaluator implements Meter {
  /** The values of `$(arg …)`. */
  readonly args = new Map<string, string>();
  /** Every name given to a property or parameter. xacro-parser copies them all for each attribute that it reads. */
  readonly names = new Set<string>();
  /** The first error of ours in this run. xacro-parser replaces it with one of its own. */
  failure: unknown;

  private readonly operation: string;
  private readonly files: Files;
  private readonly path: string | undefined;
  private readonly hooks: Hook[] = [];
  private readonly expressions = new Map<string, Expression>();
  private readonly unfinished = new Set<unknown>();
  private work = 0;

  /** @param path The name of the file that the caller gave. */
  constructor(operation: string, files: Files, path: string | undefined) {
    this.operation = operation;
    this.files = files;
    this.path = path;
  }

  visit(attributes: number): void {
    this.spend(WORK_PER_NODE + attributes * (WORK_PER_NODE + this.names.size));
  }

  /** Text that makes xacro-parser call `hook`, and use its result. A fault in it is reported at `element`. */
  placeholder(element: Element, hook: Hook): string {
    const index = this.hooks.push((scope) => {
      try {
        this.visit(1);
        return hook(scope);
      } catch (error) {
        if (error instanceof XacroFault) failAt(this.operation, element, error.message);
        throw error;
      }
    });
    return `\${_${index - 1}}`;
  }

  /** What xacro-parser calls for the expression in a placeholder. */
  evaluate(expression: string, scope: Scope): unknown {
    try {
      return this.hooks[Number(expression.trim().slice(1))](scope);
    } catch (error) {
      this.failure ??= error;
      throw error;
    }
  }

  /** Counts a call of a macro, and checks how deep it lies. */
  enterMacro(scope: Scope): void {
    this.spend(WORK_PER_CALL);
    let depth = 0;
    for (let outer = enclosing(scope); outer; outer = enclosing(outer)) depth++;
    if (depth > MOST_NESTING)
      this.exceed(`at most ${MOST_NESTING} nested macro calls; does a macro call itself without end?`);
  }

  /** A property's value. One that is still an expression is evaluated in the scope that defined it. */
  lookUp(name: string, scope: Scope): Value | undefined {
    if (!Object.hasOwn(scope, name)) return undefined;
    const stored = scope[name] as Value;
    const index = typeof stored === "string" ? PLACEHOLDER.exec(stored)?.[1] : undefined;
    if (index === undefined) {
      if (isList(stored) && stored.some((item) => (item as { tagName?: string })?.tagName)) {
        throw new XacroFault(`expected ${name} to be a value, got a block`);
      }
      return fromLiteral(stored);
    }
    if (this.unfinished.has(stored))
      throw new XacroFault(`expected ${name} to have a value, got a circular definition`);
    this.spend(WORK_PER_PROPERTY);
    let home = scope;
    for (let outer = enclosing(home); outer?.[name] === stored; outer = enclosing(home)) home = outer;
    this.unfinished.add(stored);
    try {
      return fromLiteral(this.hooks[Number(index)](home) as Value);
    } finally {
      this.unfinished.delete(stored);
    }
  }

  /** An attribute's text with its substitutions made. Text that is one expression keeps that expression's type. */
  substitute(text: string, scope: Scope, element: Element): Value {
    const environment: Environment = {
      lookUp: (name) => this.lookUp(name, scope),
      loadYaml: (name) => this.files.yaml(this.resolve(name, element)),
      argument: (name) => this.argument(name),
      charge: (value) => this.charge(value),
    };
    let whole: Value | undefined;
    let length = 0;
    const joined = this.charge(text).replace(PIECE, (piece, expression, brace, command, parenthesis) => {
      if (piece.startsWith("$$")) return piece.slice(1);
      if (!brace && !parenthesis) throw new XacroFault(`expected a closing bracket in ${piece.slice(0, 60)}`);
      const inner = toText(this.substitute(expression ?? command, scope, element));
      const value = brace ? this.parse(inner)(environment) : this.run(inner, environment);
      if (piece === text) whole = value;
      const result = piece === text ? "" : toText(value);
      length += result.length;
      if (length > LONGEST_VALUE) this.exceed(`values of at most ${LONGEST_VALUE} characters`);
      return result;
    });
    return whole === undefined ? this.charge(joined) : whole;
  }

  resolve(name: string, element: Element): string {
    return resolveName(name, element.file ?? this.path);
  }

  private parse(text: string): Expression {
    if (!this.expressions.has(text)) {
      this.spend(WORK_PER_VALUE * text.length);
      this.expressions.set(text, parseExpression(text));
    }
    return this.expressions.get(text) as Expression;
  }

  private run(command: string, environment: Environment): Value {
    const [name, subject, ...rest] = command.trim().split(/\s+/);
    if (subject !== undefined) {
      if (name === "find" || name === "find-pkg-share") return `package://${subject}`;
      if (name === "arg") return this.argument(subject);
      // No environment variable is ever read. The arguments stand in for them.
      if (name === "optenv") return this.args.get(subject) ?? rest.join(" ");
      if (name === "env") return this.argument(subject);
      if (name === "eval") return this.parse(command.trim().slice(name.length))(environment);
    }
    throw new XacroFault(`expected $(find …), $(arg …), $(env …) or $(optenv …), got $(${command.slice(0, 60)})`);
  }

  private argument(name: string): string {
    const value = this.args.get(name);
    if (value === undefined)
      throw new XacroFault(`expected the argument ${name} in the args option, as it has no default`);
    return value;
  }

  private charge<T extends Value>(value: T): T {
    const length = typeof value === "string" || isList(value) ? value.length : 0;
    if (length > LONGEST_VALUE) this.exceed(`values of at most ${LONGEST_VALUE} characters`);
    this.spend(WORK_PER_VALUE + length);
    return value;
  }

  private spend(work: number): void {
    this.work += work;
    if (this.work > MOST_WORK)
      this.exceed("a smaller expansion; do macros, properties or includes multiply without end?");
  }

  exceed(expected: string): never {
    this.failure ??= new LimitError(this.operation, `expected ${expected}`);
    throw this.failure;
  }
}

function enclosing(scope: Scope): Scope | undefined {
  const outer = scope[Object.getOwnPropertySymbols(scope)[0]] as Scope | undefined;
  return outer === scope ? undefined : outer;
}
