// The Python expressions within ${…}, parsed by precedence climbing into closures. No text is ever run as code.
import { call } from "./functions.js";
import { methodOf } from "./methods.js";
import { applyComparison, applyOperator } from "./operators.js";
import { fault, isTruthy, itemOf, itemsOf, type Meter, sliceOf, type Value, XacroFault } from "./values.js";

/** What an expression can ask of the file around it. */
export interface Environment {
  readonly meter: Meter;
  /** The property at the end of a path of namespaces, if there is one. */
  property(path: readonly string[]): Value | undefined;
  /** A function or constant of Python or xacro. */
  global(name: string): Value | undefined;
}

export type Expression = (environment: Environment) => Value;

const TOKEN =
  /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|[\p{L}_][\p{L}\d_]*|\*\*|\/\/|[<>=!]=|\S/giu;
const NAME = /^[\p{L}_]/u;
const MODULES = ["math", "python", "xacro"];
const COMPARISONS = ["==", "!=", "<", "<=", ">", ">=", "in", "not", "is"];
/** From the loosest to the tightest. */
const OPERATORS = [["|"], ["^"], ["&"], ["+", "-"], ["*", "/", "//", "%"]];
const WORK_PER_STEP = 10;

export function parseExpression(text: string): Expression {
  const parser = new Parser(text.match(TOKEN) ?? []);
  const expression = parser.tuple(undefined);
  parser.expect(undefined);
  return expression;
}

class Parser {
  private readonly tokens: readonly string[];
  private at = 0;

  constructor(tokens: readonly string[]) {
    this.tokens = tokens;
  }

  expect(token: string | undefined): void {
    const found = this.tokens[this.at++];
    if (found !== token) throw new XacroFault(`expected ${token ?? "the expression's end"}, got ${found ?? "its end"}`);
  }

  /** One value, or several with commas between them. */
  tuple(closer: string | undefined): Expression {
    const first = this.generated();
    return this.take(",") ? this.list(closer, [first]) : first;
  }

  private take(...choices: string[]): string | undefined {
    return choices.includes(this.tokens[this.at]) ? this.tokens[this.at++] : undefined;
  }

  private name(): string {
    const token = this.tokens[this.at++] ?? "";
    return NAME.test(token) ? token : fault("a name", token);
  }

  private list(closer: string | undefined, items: Expression[] = []): Expression {
    while (this.tokens[this.at] !== closer) {
      items.push(this.conditional());
      if (this.tokens[this.at] !== closer) this.expect(",");
    }
    return (scope) => items.map((item) => item(scope));
  }

  /** A value, or the list that a comprehension makes of it. */
  private generated(): Expression {
    const item = this.conditional();
    return this.tokens[this.at] === "for" ? this.clauses(item) : item;
  }

  private clauses(item: Expression): (scope: Environment) => Value[] {
    if (this.take("if")) {
      const [condition, rest] = [this.either(), this.clauses(item)];
      return (scope) => (isTruthy(condition(scope)) ? rest(scope) : []);
    }
    if (!this.take("for")) return (scope) => [item(scope)];
    const isBracketed = this.take("(");
    const names = [this.name()];
    while (this.take(",")) names.push(this.name());
    if (isBracketed) this.expect(")");
    this.expect("in");
    const [source, rest] = [this.either(), this.clauses(item)];
    return (scope) => {
      const made = itemsOf(source(scope)).flatMap((value) => {
        scope.meter.spend(WORK_PER_STEP * this.tokens.length);
        const values = names.length === 1 ? [value] : itemsOf(value);
        if (values.length !== names.length) fault(`${names.length} values to unpack`, values.length);
        const property: Environment["property"] = (path) =>
          path.length === 1 && names.includes(path[0]) ? values[names.indexOf(path[0])] : scope.property(path);
        return rest({ ...scope, property });
      });
      scope.meter.allow(made.length);
      return made;
    };
  }

  private conditional(): Expression {
    const chosen = this.either();
    if (!this.take("if")) return chosen;
    const condition = this.either();
    this.expect("else");
    const otherwise = this.conditional();
    return (scope) => (isTruthy(condition(scope)) ? chosen(scope) : otherwise(scope));
  }

  private either(): Expression {
    return this.shortCircuit("or", () => this.shortCircuit("and", () => this.negation()));
  }

  private shortCircuit(operator: "and" | "or", operand: () => Expression): Expression {
    const left = operand();
    if (!this.take(operator)) return left;
    const right = this.shortCircuit(operator, operand);
    return (scope) => {
      const value = left(scope);
      return isTruthy(value) === (operator === "or") ? value : right(scope);
    };
  }

  private negation(): Expression {
    if (!this.take("not")) return this.comparison();
    const operand = this.negation();
    return (scope) => !isTruthy(operand(scope));
  }

  private comparison(): Expression {
    const first = this.binary(0);
    const steps: [string, Expression][] = [];
    for (let operator = this.take(...COMPARISONS); operator; operator = this.take(...COMPARISONS)) {
      if (operator === "not") this.expect("in");
      const whole = operator === "not" ? "not in" : operator === "is" && this.take("not") ? "is not" : operator;
      steps.push([whole, this.binary(0)]);
    }
    if (steps.length === 0) return first;
    return (scope) => {
      let right = scope.meter.weigh(first(scope));
      return steps.every(([operator, operand]) => {
        const left = right;
        right = scope.meter.weigh(operand(scope));
        return applyComparison(operator, left, right);
      });
    };
  }

  private binary(level: number): Expression {
    if (level === OPERATORS.length) return this.signed();
    let result = this.binary(level + 1);
    for (let operator = this.take(...OPERATORS[level]); operator; operator = this.take(...OPERATORS[level])) {
      const [left, right, applied] = [result, this.binary(level + 1), operator];
      result = (scope) => applyOperator(applied, left(scope), right(scope), scope.meter);
    }
    return result;
  }

  private signed(): Expression {
    const sign = this.take("-", "+");
    if (sign) {
      const operand = this.signed();
      return (scope) => applyOperator(sign, 0, operand(scope), scope.meter);
    }
    const base = this.trailers(this.atom());
    if (!this.take("**")) return base;
    const exponent = this.signed();
    return (scope) => applyOperator("**", base(scope), exponent(scope), scope.meter);
  }

  /** Any number of `[key]`, `[start:stop:step]`, `.key` and `.method(…)`. */
  private trailers(target: Expression): Expression {
    if (this.take("[")) return this.trailers(this.subscript(target));
    if (!this.take(".")) return target;
    const name = this.name();
    if (!this.take("(")) return this.trailers((scope) => itemOf(target(scope), name));
    return this.trailers(this.call((scope) => methodOf(scope.meter.weigh(target(scope)), name)));
  }

  private subscript(target: Expression): Expression {
    const bounds: Expression[] = [];
    do bounds.push([":", "]"].includes(this.tokens[this.at]) ? () => null : this.conditional());
    while (bounds.length < 3 && this.take(":"));
    this.expect("]");
    if (bounds.length === 1) return (scope) => itemOf(target(scope), bounds[0](scope));
    return (scope) => {
      const whole = scope.meter.weigh(target(scope));
      const [start, stop, step = null] = bounds.map((bound) => bound(scope));
      return sliceOf(whole, start, stop, step);
    };
  }

  private call(target: Expression): Expression {
    const args: Expression[] = [];
    const named: [string, Expression][] = [];
    while (!this.take(")")) {
      const key = this.tokens[this.at + 1] === "=" ? this.name() : undefined;
      if (key && this.take("=")) named.push([key, this.conditional()]);
      else args.push(this.generated());
      if (this.tokens[this.at] !== ")") this.expect(",");
    }
    return (scope) =>
      call(
        target(scope),
        args.map((arg) => arg(scope)),
        scope.meter,
        new Map(named.map(([key, value]) => [key, value(scope)])),
      );
  }

  private atom(): Expression {
    const token = this.tokens[this.at++] ?? "its end";
    if (/^\.?\d/.test(token)) return () => Number(token);
    if (/^(['"]).*\1$/s.test(token)) {
      const text = token
        .slice(1, -1)
        .replace(/\\([\\'"nt])/g, (_, mark) => ({ n: "\n", t: "\t" })[mark as "n"] ?? mark);
      return () => text;
    }
    if (token === "(" || token === "[") return this.bracketed(token === "(" ? ")" : "]");
    if (token === "True" || token === "False" || token === "None")
      return () => (token === "None" ? null : token === "True");
    if (token === "lambda" || token === "{") throw new XacroFault(`expected a supported expression, got ${token}`);
    if (token === "its end" || !NAME.test(token)) throw new XacroFault(`expected a value, got ${token}`);
    return this.reference(token);
  }

  private bracketed(closer: string): Expression {
    let result: Expression;
    if (this.tokens[this.at] === closer) result = () => [];
    else if (closer === ")") result = this.tuple(closer);
    else {
      const first = this.conditional();
      if (this.tokens[this.at] === "for") result = this.clauses(first);
      else {
        if (this.tokens[this.at] !== closer) this.expect(",");
        result = this.list(closer, [first]);
      }
    }
    this.expect(closer);
    return result;
  }

  /** A name, with the dotted names that follow it: a module's member, a namespace's property, a dictionary's item. */
  private reference(first: string): Expression {
    const path = [first];
    const isModule = MODULES.includes(first);
    while (this.tokens[this.at] === "." && (this.tokens[this.at + 2] !== "(" || (isModule && path.length === 1))) {
      this.at++;
      path.push(this.name());
    }
    const dotted = path.join(".");
    const name = isModule && path.length === 2 ? path[1] : dotted;
    if (this.take("(")) {
      return this.call((scope) => {
        const builtin = scope.global(name);
        if (builtin === undefined) throw new XacroFault(`expected a supported function, got ${dotted}()`);
        return builtin;
      });
    }
    return (scope) => {
      for (let length = 1; length <= path.length; length++) {
        const value = scope.property(path.slice(0, length));
        if (value !== undefined) return path.slice(length).reduce(itemOf, value);
      }
      const value = scope.global(name);
      if (value === undefined) throw new XacroFault(`expected a defined property, got ${dotted}`);
      return value;
    };
  }
}
