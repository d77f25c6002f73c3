// Makes the substitutions ${…} and $(…) in a text.
import { isAbsolute, resolveName } from "../names.js";
import type { Element } from "../xml.js";
import type { Budget } from "./budget.js";
import { type Environment, type Expression, parseExpression } from "./expression.js";
import type { Files } from "./files.js";
import { define, pythonGlobals } from "./functions.js";
import type { Scope } from "./scope.js";
import { asText, fromLiteral, itemsOf, parseNumber, toText, type Value, XacroFault } from "./values.js";
import { readYaml } from "./yaml.js";

const OPENING = /\$+[{(]?/g;
/** Begins a name that is resolved already, where `path` is relative and so cannot make it absolute. */
const ANCHOR = "./.";
const WORK_PER_CHARACTER = 4;

/** What `xacro.fatal` throws. */
export class FatalFault extends XacroFault {}

/** Where the expansion stands. */
export interface Place {
  readonly scope: Scope;
  readonly element: Element;
  /** The file that is being expanded: within a macro, the one that calls it. */
  readonly file: string | undefined;
}

export interface Setting {
  readonly operation: string;
  readonly files: Files;
  readonly budget: Budget;
  readonly args: ReadonlyMap<string, string>;
  /** The name of the file that the caller gave. */
  readonly path: string | undefined;
}

/** The place of the bracket that closes the one at `open`. Only `$(…)` nests. */
function closingBracket(text: string, open: number): number {
  const close = text[open] === "{" ? "}" : ")";
  for (let i = open + 1, depth = 1; i < text.length; i++) {
    if (text[i] === "(" && close === ")") depth++;
    if (text[i] === close && --depth === 0) return i;
  }
  throw new XacroFault(`expected a closing bracket in ${text.slice(open - 1, open + 60)}`);
}

/** The name of a file or folder beside the current file, which holds in any other file too. */
function anchored(name: string, { file }: Place): string {
  const resolved = resolveName(name, file);
  return (isAbsolute(resolved) ? resolved : `${ANCHOR}/${resolved}`).replace(/\/$/, "");
}

export class Evaluator {
  /** The values of `$(arg …)`. */
  readonly args: Map<string, string>;
  /** What `xacro.warning` and `xacro.error` said, and where. */
  readonly messages: [Element, string][] = [];
  private readonly setting: Setting;
  private readonly python = pythonGlobals();
  private readonly expressions = new Map<string, Expression>();

  constructor(setting: Setting) {
    this.setting = setting;
    this.args = new Map(setting.args);
  }

  /** Text that is one expression keeps that expression's type. */
  substitute(text: string, place: Place): Value {
    const { budget } = this.setting;
    budget.spend(text.length >> 2);
    if (!text.includes("$")) return text;
    let [joined, done] = ["", 0];
    for (const { 0: mark, index } of text.matchAll(OPENING)) {
      if (index < done || mark.endsWith("$")) continue;
      joined += text.slice(done, index);
      done = index + mark.length;
      if (mark.length > 2) {
        joined += mark.slice(1);
        continue;
      }
      const end = closingBracket(text, done - 1);
      const inner = this.text(text.slice(done, end), place);
      const value = mark === "${" ? this.evaluate(inner, this.environment(place)) : this.run(inner, place);
      done = end + 1;
      if (index === 0 && done === text.length) return value;
      joined += toText(budget.weigh(value));
      budget.allow(joined.length);
    }
    return joined + text.slice(done);
  }

  /** `$(find …)` stands for a folder in ROS, so files write `file://` before it. */
  text(text: string, place: Place): string {
    if (!text.includes("$")) return this.substitute(text, place) as string;
    const result = toText(this.setting.budget.weigh(this.substitute(text, place)));
    return result.replace(/file:\/\/\/?(?=package:\/\/)/g, "");
  }

  lookUp(name: string, scope: Scope, place: Place): Value | undefined {
    const holder = scope.holderOf("properties", name);
    const property = holder?.properties.get(name);
    if (!holder || !property?.pending) return property?.value;
    if (property.isBeingEvaluated) throw new XacroFault(`expected ${name} to have a value, got a circular definition`);
    property.isBeingEvaluated = true;
    try {
      const home = { scope: holder, element: property.pending, file: place.file };
      property.value = fromLiteral(this.substitute(asText(property.value), home));
      property.pending = undefined;
    } finally {
      property.isBeingEvaluated = false;
    }
    return property.value;
  }

  /** xacro looks beside the file that it is expanding. Beside the one in which the name is written comes second. */
  locate(name: string, { file, element }: Place): string {
    const { files, path } = this.setting;
    if (name.startsWith(`${ANCHOR}/`)) return resolveName(name, undefined);
    const [first, second] = [resolveName(name, file), resolveName(name, element.file ?? path)];
    return first === second || files.has(first) || !files.has(second) ? first : second;
  }

  private evaluate(text: string, environment: Environment): Value {
    this.setting.budget.spend(WORK_PER_CHARACTER * text.length);
    if (!this.expressions.has(text)) this.expressions.set(text, parseExpression(text));
    return (this.expressions.get(text) as Expression)(environment);
  }

  private environment(place: Place): Environment {
    return {
      meter: this.setting.budget,
      global: (name) => this.python.get(name) ?? this.xacroFunction(name, place),
      property: (path) => {
        const scope = place.scope.enter(path.slice(0, -1));
        return scope && this.lookUp(path[path.length - 1], scope, place);
      },
    };
  }

  private xacroFunction(name: string, place: Place): Value | undefined {
    const { operation, files, budget } = this.setting;
    switch (name) {
      case "arg":
        return define(name, "name", ([key]) => this.argument(asText(key)));
      case "abs_filename":
        return define(name, "filename", ([file]) => anchored(asText(file), place));
      case "load_yaml":
        return define(name, "filename", ([given]) => {
          const file = this.locate(asText(given), place);
          const constants = { meter: budget, global: (key: string) => this.python.get(key), property: () => undefined };
          return files.table(file, (content) =>
            readYaml(operation, content, file, budget, (text) => this.evaluate(text, constants)),
          );
        });
      case "message":
      case "print_location":
        return () => "";
      case "warning":
      case "error":
      case "fatal":
        return (args) => {
          const message = `the file says: ${itemsOf(args).map(toText).join(" ").slice(0, 500)}`;
          if (name === "fatal") throw new FatalFault(message);
          this.messages.push([place.element, message]);
          return "";
        };
      default:
        return undefined;
    }
  }

  private run(command: string, place: Place): Value {
    const [name, subject, ...rest] = command.trim().split(/\s+/);
    if (name === "dirname") return anchored(".", place);
    if (subject !== undefined) {
      if (name === "find" || name === "find-pkg-share") return `package://${subject}`;
      // No environment variable is ever read. The arguments stand in for them.
      if (name === "arg" || name === "env") return this.argument(subject);
      if (name === "optenv") return this.args.get(subject) ?? rest.join(" ");
      if (name === "eval") return this.evaluate(command.trim().slice(name.length), this.launchEnvironment(place));
    }
    throw new XacroFault(
      `expected $(find …), $(arg …), $(eval …), $(env …), $(optenv …) or $(dirname), got $(${command.slice(0, 60)})`,
    );
  }

  /** `$(eval …)` comes from roslaunch: there, a name is an argument, and the other substitutions are functions. */
  private launchEnvironment(place: Place): Environment {
    const outer = this.environment(place);
    const typed = (text: string): Value =>
      parseNumber(text) ?? (/^(true|false)$/i.test(text) ? /^t/i.test(text) : text);
    return {
      meter: outer.meter,
      property: (path) =>
        path.length === 1 && this.args.has(path[0]) ? typed(this.argument(path[0])) : outer.property(path),
      global: (name) => {
        if (name === "true" || name === "false") return name === "true";
        if (name === "arg") return define(name, "name", ([key]) => typed(this.argument(asText(key))));
        if (!["find", "env", "optenv", "dirname"].includes(name)) return outer.global(name);
        return (args) => this.run([name, ...args.map(toText)].join(" "), place);
      },
    };
  }

  private argument(name: string): string {
    const value = this.args.get(name);
    if (value === undefined)
      throw new XacroFault(`expected the argument ${name} in the args option, as it has no default`);
    return value;
  }
}
