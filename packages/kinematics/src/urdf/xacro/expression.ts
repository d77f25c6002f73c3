// The Python expressions within ${…}, parsed by precedence climbing into closures. No text is ever run as code.
import {
  applyOperator,
  callFunction,
  callMethod,
  constantNamed,
  isTruthy,
  itemOf,
  toNumber,
  toText,
  type Value,
  XacroFault,
} from "./values.js";

/** What an expression can ask of the file around it. */
export interface Environment {
  lookUp(name: string): Value | undefined;
  loadYaml(name: string): Value;
  argument(name: string): string;
  /** Counts a value that was just made against the limits on size and work, and gives it back. */
  charge<T extends Value>(value: T): T;
}

export type Expression = (environment: Environment) => Value;

const TOKEN =
  /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|'[^']*'|"[^"]*"|(?:(?:math|python|xacro)\.)?[a-z_]\w*|\*\*|\/\/|[<>=!]=|\S/gi;
const NAMESPACE = /^(math|python|xacro)\./;
const COMPARISONS = ["==", "!=", "<", "<=", ">", ">=", "in", "not"];

export function parseExpression(text: string): Expression {
  const parser = new Parser(text.match(TOKEN) ?? []);
  const expression = parser.conditional();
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

  conditional(): Expression {
    const chosen = this.either();
    if (!this.take("if")) return chosen;
    const condition = this.either();
    this.expect("else");
    const otherwise = this.conditional();
    return (scope) => (isTruthy(condition(scope)) ? chosen(scope) : otherwise(scope));
  }

  private take(...choices: string[]): string | undefined {
    return choices.includes(this.tokens[this.at]) ? this.tokens[this.at++] : undefined;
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
    const operands = [this.sum()];
    const operators: string[] = [];
    for (let operator = this.take(...COMPARISONS); operator; operator = this.take(...COMPARISONS)) {
      if (operator === "not") this.expect("in");
      operators.push(operator === "not" ? "not in" : operator);
      operands.push(this.sum());
    }
    if (operators.length === 0) return operands[0];
    return (scope) =>
      operators.every((operator, i) => applyOperator(operator, operands[i](scope), operands[i + 1](scope)));
  }

  private sum(): Expression {
    return this.leftToRight(["+", "-"], () => this.leftToRight(["*", "/", "//", "%"], () => this.signed()));
  }

  private leftToRight(operators: string[], operand: () => Expression): Expression {
    let result = operand();
    for (let operator = this.take(...operators); operator; operator = this.take(...operators)) {
      const [left, right, applied] = [result, operand(), operator];
      result = (scope) => scope.charge(applyOperator(applied, left(scope), right(scope)));
    }
    return result;
  }

  private signed(): Expression {
    const sign = this.take("-", "+");
    if (sign) {
      const operand = this.signed();
      return (scope) => applyOperator(sign, 0, operand(scope));
    }
    const base = this.trailers(this.atom());
    if (!this.take("**")) return base;
    const exponent = this.signed();
    return (scope) => toNumber(base(scope)) ** toNumber(exponent(scope));
  }

  /** Any number of `[key]`, `.key` and `.method(…)`. */
  private trailers(target: Expression): Expression {
    if (this.take("[")) {
      const key = this.conditional();
      this.expect("]");
      return this.trailers((scope) => scope.charge(itemOf(target(scope), key(scope))));
    }
    if (!this.take(".")) return target;
    const name = this.tokens[this.at++] ?? "";
    if (!this.take("(")) return this.trailers((scope) => scope.charge(itemOf(target(scope), name)));
    const args = this.list(")");
    return this.trailers((scope) => scope.charge(callMethod(target(scope), name, args(scope))));
  }

  private list(closer: string, items: Expression[] = []): (environment: Environment) => Value[] {
    while (!this.take(closer)) {
      items.push(this.conditional());
      if (this.tokens[this.at] !== closer) this.expect(",");
    }
    return (scope) => scope.charge(items.map((item) => item(scope)));
  }

  private atom(): Expression {
    const token = this.tokens[this.at++] ?? "its end";
    if (/^\.?\d/.test(token)) return () => Number(token);
    if (/^(['"]).*\1$/s.test(token)) return (scope) => scope.charge(token.slice(1, -1));
    if (token === "[") return this.list("]");
    if (token === "(") {
      const inner = this.conditional();
      if (this.take(",")) return this.list(")", [inner]);
      this.expect(")");
      return inner;
    }
    if (!/^[a-z_][\w.]*$/i.test(token)) throw new XacroFault(`expected a value, got ${token}`);
    const name = token.replace(NAMESPACE, "");
    if (this.take("(")) return this.call(name, this.list(")"));
    return (scope) => {
      const property = scope.lookUp(token);
      const value = property === undefined ? constantNamed(name) : property;
      if (value === undefined) throw new XacroFault(`expected a defined property, got ${token}`);
      return scope.charge(value);
    };
  }

  private call(name: string, args: (environment: Environment) => Value[]): Expression {
    if (name === "load_yaml") return (scope) => scope.loadYaml(toText(args(scope)[0] ?? null));
    if (name === "arg") return (scope) => scope.argument(toText(args(scope)[0] ?? null));
    return (scope) => scope.charge(callFunction(name, args(scope)));
  }
}
