// Expands xacro's tags in document order, as its documentation describes them (wiki.ros.org/xacro).
import { type Element, failAt } from "../xml.js";
import { Evaluator, FatalFault, type Place, type Setting } from "./evaluator.js";
import { FilePending } from "./files.js";
import { type Macro, type Parameter, Scope } from "./scope.js";
import { fromLiteral, toCondition, type Value, XacroFault } from "./values.js";

const PREFIX = "xacro:";
const PARAMETER = /([^\s:=]+)(?:(?:\s+:?=\s*|:?=)(\^\|?)?((?:'[^']*'|"[^"]*"|\$\{[^}]*\}|\$\([^)]*\)|\S)*))?/g;
const MOST_CALL_DEPTH = 100;
const MOST_INCLUDE_DEPTH = 50;
const MOST_DEPTH = 2000;
const WORK_PER_NODE = 60;
const WORK_PER_CALL = 500;
const WORK_PER_FAULT = 1000;

type Content = Element["content"];

/** The element that is being filled. */
interface Output {
  readonly attributes: Map<string, string>;
  readonly content: Content[number][];
}

interface Frame extends Omit<Place, "element"> {
  readonly output: Output;
  readonly depth: number;
  readonly calls: number;
  readonly includes: number;
}

export function parametersOf(macro: Element): Parameter[] {
  return Array.from((macro.attributes.get("params") ?? "").matchAll(PARAMETER), ([, name, caret, fallback]) => ({
    name,
    inherits: caret !== undefined,
    fallback: caret === "^" ? undefined : fallback?.replace(/^"(.*)"$/s, "'$1'"),
  }));
}

function elementsOf(content: Content): Element[] {
  return content.filter((node) => typeof node !== "string");
}

function required(element: Element, name: string): string {
  const text = element.attributes.get(name);
  if (text === undefined) throw new XacroFault(`expected the attribute ${name} on <${element.name}>, got none`);
  return text;
}

export class Expander {
  private readonly setting: Setting;
  private readonly evaluator: Evaluator;
  private readonly needsText: boolean;
  /** Before ROS Noetic, a macro that was defined within another outlived its call, and files rely on that. */
  private readonly everyMacro = new Map<string, Macro>();

  /** @param needsText Whether a fault in the text between tags counts. A model keeps none of that text. */
  constructor(setting: Setting, needsText: boolean) {
    this.setting = setting;
    this.evaluator = new Evaluator(setting);
    this.needsText = needsText;
  }

  get messages(): readonly [Element, string][] {
    return this.evaluator.messages;
  }

  async document(root: Element): Promise<Element> {
    const output: Output = { attributes: new Map(), content: [] };
    const frame = { scope: new Scope(), file: this.setting.path, output, depth: 0, calls: 0, includes: 0 };
    await this.content(root, root.content, frame);
    // The robot's name often uses an argument whose default is declared further down, so it comes last.
    const place = { ...frame, element: root };
    for (const [name, text] of root.attributes) {
      if (name !== "xmlns:xacro" && !name.startsWith(PREFIX))
        output.attributes.set(name, await this.looseText(text, place));
    }
    return { ...root, ...output, children: elementsOf(output.content) };
  }

  /** Expressions cannot wait, so a step that needs a file which is still on its way is begun again once it is there. */
  private async attempt<T>(element: Element, step: () => T): Promise<T> {
    for (;;) {
      try {
        return step();
      } catch (error) {
        if (error instanceof XacroFault) failAt(this.setting.operation, element, error.message);
        if (!(error instanceof FilePending)) throw error;
        await error.arrival;
      }
    }
  }

  private looseText(text: string, place: Place): Promise<string> {
    return this.attempt(place.element, () => {
      try {
        return this.evaluator.text(text, place);
      } catch (error) {
        if (this.needsText || !(error instanceof XacroFault) || error instanceof FatalFault) throw error;
        this.setting.budget.spend(WORK_PER_FAULT);
        return text;
      }
    });
  }

  private async content(parent: Element, content: Content, outer: Frame): Promise<void> {
    const { budget } = this.setting;
    const { scope, file, output, depth, calls, includes } = outer;
    const frame = { scope, file, output, depth: depth + 1, calls, includes };
    if (frame.depth > MOST_DEPTH) budget.exceed(`at most ${MOST_DEPTH} nested tags; does a block insert itself?`);
    for (const node of content) {
      budget.spend(WORK_PER_NODE * (typeof node === "string" ? 1 : 1 + node.attributes.size / 3));
      if (typeof node === "string") output.content.push(await this.looseText(node, { scope, file, element: parent }));
      else await (node.name.startsWith(PREFIX) ? this.directive(node, frame) : this.copy(node, node.name, frame));
    }
  }

  private async directive(element: Element, frame: Frame): Promise<void> {
    const { evaluator } = this;
    const place = { scope: frame.scope, file: frame.file, element };
    const step = <T>(act: () => T): Promise<T> => this.attempt(element, act);
    const textOf = (name: string): string => evaluator.text(required(element, name), place);
    const tag = element.name.slice(PREFIX.length);
    switch (tag) {
      case "property":
        return step(() => this.property(place));
      case "macro":
        return step(() => {
          const macro = { parameters: parametersOf(element), definition: element };
          this.setting.budget.spend(element.attributes.get("params")?.length ?? 0);
          const name = required(element, "name").replace(/^xacro:/, "");
          frame.scope.macros.set(name, macro);
          if (!frame.scope.isNamespace) this.everyMacro.set(name, macro);
        });
      case "arg":
        return step(() => {
          const name = required(element, "name");
          if (element.attributes.has("default") && !evaluator.args.has(name))
            evaluator.args.set(name, textOf("default"));
        });
      case "if":
      case "unless": {
        const holds = await step(() => toCondition(evaluator.substitute(required(element, "value"), place)));
        return holds === (tag === "if") ? this.content(element, element.content, frame) : undefined;
      }
      case "insert_block": {
        const block = await step(() => {
          const name = textOf("name");
          const found = frame.scope.holderOf("blocks", name)?.blocks.get(name);
          if (!found) throw new XacroFault(`expected a block named ${name}, got none`);
          return found;
        });
        return this.content(element, block, frame);
      }
      case "include":
        return this.include(place, frame);
      case "element":
        return this.copy(element, await step(() => textOf("xacro:name")), frame);
      case "attribute":
        return step(() => void frame.output.attributes.set(textOf("name"), textOf("value")));
      case "call":
        return this.call(await step(() => textOf("macro")), place, frame);
      default:
        return this.call(tag, place, frame);
    }
  }

  /** Most elements come here, so it waits for nothing that it need not, and spreads no object. */
  private async copy(element: Element, name: string, frame: Frame): Promise<void> {
    const { scope, file, depth, calls, includes } = frame;
    const output: Output = { attributes: new Map(), content: [] };
    for (const [key, text] of element.attributes) {
      if (key.startsWith(PREFIX) || key === "xmlns:xacro") continue;
      const substituted = () => this.evaluator.text(text, { scope, file, element });
      output.attributes.set(key, text.includes("$") ? await this.attempt(element, substituted) : substituted());
    }
    if (element.content.length > 0)
      await this.content(element, element.content, { scope, file, output, depth, calls, includes });
    const { attributes, content } = output;
    const children = elementsOf(content);
    frame.output.content.push({ name, attributes, line: element.line, file: element.file, children, content });
  }

  private flag(name: string, place: Place, fallback: boolean): boolean {
    const text = place.element.attributes.get(name);
    return text === undefined ? fallback : toCondition(this.evaluator.substitute(text, place));
  }

  private property(place: Place): void {
    const { scope, element } = place;
    const { attributes } = element;
    const name = this.evaluator.text(required(element, "name"), place);
    if (this.flag("remove", place, false)) {
      for (let outer: Scope | undefined = scope; outer; outer = outer.parent) outer.properties.delete(name);
      return;
    }
    const reach = attributes.get("scope") ?? "local";
    if (!["local", "parent", "global"].includes(reach))
      throw new XacroFault(`expected the scope of ${name} to be local, parent or global, got ${reach}`);
    const target = reach === "local" ? scope : reach === "parent" ? scope.caller() : scope.top();
    const text = attributes.get("value") ?? attributes.get("default");
    if (text === undefined) target.blocks.set(name, element.content);
    else if (attributes.has("value") || !scope.holderOf("properties", name)) {
      // What a macro hands outward is evaluated at once, while the macro's own names still exist.
      const isLazy = reach === "local" && this.flag("lazy_eval", place, true);
      const value = fromLiteral(isLazy ? text : this.evaluator.substitute(text, place));
      target.properties.set(name, { value, pending: isLazy && typeof value === "string" ? element : undefined });
    }
  }

  private async include(place: Place, frame: Frame): Promise<void> {
    const { files, budget } = this.setting;
    const { element } = place;
    const found = await this.attempt(element, () => {
      const written = this.evaluator.text(required(element, "filename"), place);
      if (written.includes("*"))
        throw new XacroFault(`expected one file's name, got ${written}; patterns are not supported`);
      const file = this.evaluator.locate(written, place);
      if (this.flag("optional", place, false) && !files.has(file)) return undefined;
      const namespace = this.evaluator.text(element.attributes.get("ns") ?? "", place);
      return { file, namespace, root: files.xml(file) };
    });
    if (!found) return;
    const { file, namespace, root } = found;
    if (frame.includes >= MOST_INCLUDE_DEPTH)
      budget.exceed(`at most ${MOST_INCLUDE_DEPTH} nested includes; does ${file} include itself?`);
    const scope = namespace ? new Scope(frame.scope, true) : frame.scope;
    if (namespace) frame.scope.namespaces.set(namespace, scope);
    // The prefixes that an included file declares must still be declared in the result.
    for (const [key, url] of root.attributes) {
      if (key.startsWith("xmlns:") && key !== "xmlns:xacro") frame.output.attributes.set(key, url);
    }
    await this.content(root, root.content, { ...frame, scope, file, includes: frame.includes + 1 });
  }

  private async call(name: string, place: Place, frame: Frame): Promise<void> {
    const { budget, operation } = this.setting;
    const { element } = place;
    budget.spend(WORK_PER_CALL);
    if (frame.calls >= MOST_CALL_DEPTH)
      budget.exceed(`at most ${MOST_CALL_DEPTH} nested macro calls; does a macro call itself without end?`);
    const path = frame.scope.holderOf("macros", name) ? [name] : name.split(".");
    const last = path[path.length - 1];
    const home = frame.scope.enter(path.slice(0, -1));
    const macro = home?.holderOf("macros", last)?.macros.get(last) ?? (home && this.everyMacro.get(name));
    if (!macro) failAt(operation, element, `expected a defined macro, got <xacro:${name}>`);
    budget.spend(WORK_PER_NODE * macro.parameters.length);

    const scope = new Scope(home);
    const values = await this.attempt(element, () => this.argumentsOf(name, macro, place));
    for (const [key, value] of values) scope.properties.set(key, { value: fromLiteral(value) });
    // Blocks are expanded where they are written, and matched to their parameters by position.
    const given: Output = { attributes: new Map(), content: [] };
    await this.content(element, element.content, { ...frame, output: given });
    const blocks = elementsOf(given.content);
    for (const { name: parameter } of macro.parameters.filter((item) => item.name.startsWith("*"))) {
      const block =
        blocks.shift() ?? failAt(operation, element, `expected a block for ${parameter} of macro ${name}, got none`);
      scope.blocks.set(parameter.replace(/^\*+/, ""), parameter.startsWith("**") ? block.content : [block]);
    }
    if (blocks.length > 0)
      failAt(operation, element, `expected no more blocks for macro ${name}, got <${blocks[0].name}>`);
    await this.content(macro.definition, macro.definition.content, { ...frame, scope, calls: frame.calls + 1 });
  }

  private argumentsOf(name: string, { parameters }: Macro, place: Place): Map<string, Value> {
    const { evaluator } = this;
    const { element } = place;
    const names = new Set(parameters.map((parameter) => parameter.name));
    const values = new Map<string, Value>();
    for (const [key, text] of element.attributes) {
      if (key.startsWith("xmlns") || (key === "macro" && element.name === "xacro:call")) continue;
      if (!names.has(key)) throw new XacroFault(`expected a parameter of macro ${name}, got ${key}`);
      values.set(key, evaluator.substitute(text, place));
    }
    for (const { name: key, inherits, fallback } of parameters) {
      if (key.startsWith("*") || values.has(key)) continue;
      const inherited = inherits ? evaluator.lookUp(key, place.scope, place) : undefined;
      if (inherited !== undefined) values.set(key, inherited);
      else if (fallback !== undefined) values.set(key, evaluator.substitute(fallback, place));
      else throw new XacroFault(`expected a value for ${key} of macro ${name}, got none`);
    }
    return values;
  }
}
