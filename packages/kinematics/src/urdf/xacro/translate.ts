// Prepares a xacro document for xacro-parser, which expands its macros, blocks, scopes and conditions. Each expression
// becomes a placeholder for the evaluator, and what xacro-parser lacks is restated in terms of what it has.
import { type Element, failAt } from "../xml.js";
import { DomElement } from "./dom.js";
import type { Evaluator, Scope } from "./evaluator.js";
import type { Files } from "./files.js";
import { toCondition, toText, type Value, XacroFault } from "./values.js";

/** xacro-parser takes any element that has a macro's name for a call of it, so that macros get names of their own. */
const MACRO_PREFIX = "macro.";
const PARAMETER = /([^\s:=]+)(?::?=(\^\|?)?((?:'[^']*'|"[^"]*"|\$\{[^}]*\}|\$\([^)]*\)|\S)*))?/g;
const MOST_INCLUDE_DEPTH = 50;

/** xacro matches `**` blocks by position, as it does `*` blocks, where xacro-parser would match them by tag. */
function openBlock(scope: Scope, parameter: string, macro: string): void {
  const nodes = scope[parameter.replace(/^\*+/, "")] as DomElement[];
  if (nodes[0] === undefined) throw new XacroFault(`expected a block for ${parameter} of macro ${macro}, got none`);
  if (parameter.startsWith("**")) nodes.splice(0, 1, ...nodes[0].childNodes);
}

export class Translator {
  private readonly operation: string;
  private readonly evaluator: Evaluator;
  private readonly files: Files;
  private readonly included = new Map<Element, DomElement[]>();
  /** By macro, the names of its parameters. */
  private readonly parameters = new Map<string, Set<string>>();
  /** How many includes this run is inside. */
  includeDepth = 0;

  constructor(operation: string, evaluator: Evaluator, files: Files) {
    this.operation = operation;
    this.evaluator = evaluator;
    this.files = files;
  }

  document(root: Element): DomElement {
    return this.node(root, "#document", [], [this.translate(root)]);
  }

  private node(
    source: Element,
    tag: string,
    attributes: Iterable<readonly [string, string]>,
    nodes: DomElement[] | (() => DomElement[]),
  ): DomElement {
    return new DomElement(tag, attributes, nodes, source, this.evaluator);
  }

  private when(
    source: Element,
    test: (scope: Scope) => boolean,
    nodes: DomElement[] | (() => DomElement[]) = [],
  ): DomElement {
    return this.node(
      source,
      "xacro:if",
      [["value", this.evaluator.placeholder(source, (scope) => Number(test(scope)))]],
      nodes,
    );
  }

  /** Does something at this point of the expansion, and adds nothing to the result. */
  private action(source: Element, act: (scope: Scope) => void): DomElement {
    return this.when(source, (scope) => {
      act(scope);
      return false;
    });
  }

  private required(element: Element, name: string): string {
    return (
      element.attributes.get(name) ??
      failAt(this.operation, element, `expected the attribute ${name} on <${element.name}>, got none`)
    );
  }

  private value(element: Element, text: string, convert: (value: Value) => Value = (value) => value): string {
    if (!text.includes("$")) return text;
    return this.evaluator.placeholder(element, (scope) => convert(this.evaluator.substitute(text, scope, element)));
  }

  private children(element: Element): DomElement[] {
    return element.children.map((child) => this.translate(child));
  }

  private translate(element: Element): DomElement {
    const { evaluator } = this;
    switch (element.name) {
      case "xacro:property":
        return this.property(element);
      case "xacro:macro":
        return this.macro(element);
      case "xacro:include":
        return this.include(element);
      case "xacro:if":
      case "xacro:unless": {
        const text = this.required(element, "value");
        const wanted = element.name === "xacro:if";
        return this.when(
          element,
          (scope) => toCondition(evaluator.substitute(text, scope, element)) === wanted,
          this.children(element),
        );
      }
      case "xacro:arg":
        return this.action(element, (scope) => {
          const name = this.required(element, "name");
          const text = element.attributes.get("default");
          if (text !== undefined && !evaluator.args.has(name))
            evaluator.args.set(name, toText(evaluator.substitute(text, scope, element)));
        });
      case "xacro:insert_block": {
        const name = this.required(element, "name");
        const isBlock = (scope: Scope): boolean => {
          if (Array.isArray(scope[name]) && scope[name].every((item) => item instanceof DomElement)) return true;
          throw new XacroFault(`expected a block named ${name}, got none`);
        };
        return this.when(element, isBlock, [this.node(element, element.name, [["name", name]], [])]);
      }
      case "xacro:element":
      case "xacro:attribute":
      case "xacro:call":
        return this.action(element, () => {
          throw new XacroFault(`expected a supported xacro tag, got <${element.name}>`);
        });
    }
    if (element.name.startsWith("xacro:")) return this.call(element);
    const attributes = Array.from(
      element.attributes,
      ([name, text]) => [name, this.value(element, text, toText)] as const,
    );
    return this.node(element, element.name, attributes, this.children(element));
  }

  private property(element: Element): DomElement {
    const name = this.required(element, "name");
    const text = element.attributes.get("value") ?? element.attributes.get("default");
    const scope = element.attributes.get("scope");
    this.evaluator.names.add(name);
    const define = (as: string, value: string | undefined, where = scope): DomElement => {
      const attributes = Object.entries({ name: as, value, scope: where }).filter(
        (entry): entry is [string, string] => entry[1] !== undefined,
      );
      return this.node(element, element.name, attributes, value === undefined ? this.children(element) : []);
    };
    if (text === undefined) return define(name, undefined);
    if (!element.attributes.has("value")) {
      return this.when(element, (properties) => !Object.hasOwn(properties, name), [
        define(name, this.value(element, text)),
      ]);
    }
    if (scope !== undefined || !/^(false|0)$/i.test(element.attributes.get("lazy_eval") ?? ""))
      return define(name, this.value(element, text));
    // Only a property of the parent scope is evaluated at once, so this one is set from within a macro of its own.
    const setter = `${MACRO_PREFIX}#set`;
    return this.when(element, () => true, [
      this.node(element, "xacro:macro", [["name", setter]], [define(name, this.value(element, text), "parent")]),
      this.node(element, `xacro:${setter}`, [], []),
    ]);
  }

  private macro(element: Element): DomElement {
    const { evaluator } = this;
    const name = this.required(element, "name").replace(/^xacro:/, "");
    const declared = [...(element.attributes.get("params") ?? "").matchAll(PARAMETER)];
    const params = declared.map(([, parameter, inherits, fallback]) => {
      evaluator.names.add(parameter);
      if (parameter.startsWith("*")) return parameter.replace("**", "*");
      const otherwise = evaluator.placeholder(element, (scope) => {
        const inherited = inherits ? evaluator.lookUp(parameter, scope) : undefined;
        if (inherited !== undefined) return inherited;
        if (fallback === undefined || inherits === "^")
          throw new XacroFault(`expected a value for ${parameter} of macro ${name}, got none`);
        return evaluator.substitute(fallback.replace(/^"(.*)"$/s, "'$1'"), scope, element);
      });
      return `${parameter}:=${otherwise}`;
    });
    const enter = (scope: Scope): void => {
      evaluator.enterMacro(scope);
      for (const [, parameter] of declared) if (parameter.startsWith("*")) openBlock(scope, parameter, name);
    };
    const body = [this.action(element, enter), ...this.children(element)];
    const definition = this.node(
      element,
      element.name,
      Object.entries({ name: MACRO_PREFIX + name, params: params.join(" ") }),
      body,
    );
    const register = (): boolean =>
      Boolean(this.parameters.set(name, new Set(declared.map(([, parameter]) => parameter))));
    return this.when(element, register, [definition]);
  }

  private call(element: Element): DomElement {
    const name = element.name.slice("xacro:".length);
    const given = [...element.attributes].filter(([key]) => !key.startsWith("xmlns"));
    const isValid = (): boolean => {
      const parameters = this.parameters.get(name);
      if (!parameters) throw new XacroFault(`expected a defined macro, got <${element.name}>`);
      const stray = given.find(([key]) => !parameters.has(key));
      if (stray) throw new XacroFault(`expected a parameter of macro ${name}, got ${stray[0]}`);
      return true;
    };
    const attributes = given.map(([key, text]) => [key, this.value(element, text)] as const);
    return this.when(element, isValid, [
      this.node(element, `xacro:${MACRO_PREFIX}${name}`, attributes, this.children(element)),
    ]);
  }

  private include(element: Element): DomElement {
    const text = this.required(element, "filename");
    let content: DomElement[] = [];
    const load = (scope: Scope): boolean => {
      if (element.attributes.has("ns")) throw new XacroFault("expected an include without ns, which is not supported");
      const name = this.evaluator.resolve(toText(this.evaluator.substitute(text, scope, element)), element);
      if (++this.includeDepth > MOST_INCLUDE_DEPTH)
        this.evaluator.exceed(`at most ${MOST_INCLUDE_DEPTH} nested includes; does ${name} include itself?`);
      const root = this.files.xml(name);
      content = this.included.get(root) ?? [...this.children(root), this.action(root, () => this.includeDepth--)];
      this.included.set(root, content);
      return true;
    };
    // The children are asked for right after the test. At other times, as when a macro is copied, there are none.
    return this.when(element, load, () => {
      const loaded = content;
      content = [];
      return loaded;
    });
  }
}
