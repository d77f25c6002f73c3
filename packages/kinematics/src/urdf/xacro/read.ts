import { LimitError, OrthantError, ParseError } from "@orthant/linalg-core";
import type { FileContent } from "@orthant/linalg-core/io";
import { readOptions } from "@orthant/linalg-core/support";
import { XacroParser } from "xacro-parser";
import { checkObject, refuse } from "../../shared/checks.js";
import type { UrdfModel } from "../model.js";
import { buildModel } from "../read.js";
import type { ReadFile } from "../types.js";
import { type Element, failAt, readXml } from "../xml.js";
import { type DomElement, withDocument } from "./dom.js";
import { Evaluator } from "./evaluator.js";
import { FilePending, Files } from "./files.js";
import { Translator } from "./translate.js";

/**
 * Options of {@link readXacro}.
 * @category Robot files
 */
export interface XacroOptions {
  /** Gives each included file. `$(find NAME)` reaches it as `package://NAME`. */
  readonly readFile?: ReadFile;
  /** The name of the input, against which relative includes are resolved. */
  readonly path?: string;
  /** The values of `$(arg …)`, and of the parameters of `macro`. */
  readonly args?: Readonly<Record<string, string | number | boolean>>;
  /**
   * A macro of this file to call at its end, with `prefix` empty unless `args` has it. Default: in a file that gives no
   * link by itself, such as a ROS-Industrial `_macro.xacro`, the one macro that holds links.
   */
  readonly macro?: string;
}

/**
 * Expands a xacro file and reads the URDF that results. Plain URDF is read too. Other files come only through
 * `readFile`. Throws `ParseError` with the file and line, and `LimitError` for an expansion that runs away.
 *
 * @example
 * ```ts
 * import { readXacro } from "@orthant/kinematics/urdf";
 *
 * const files = new Map([["package://cell/post.xacro", `<robot><link name="post"/></robot>`]]);
 * const model = await readXacro(`<robot name="cell"><xacro:include filename="$(find cell)/post.xacro"/></robot>`, {
 *   readFile: (name) => files.get(name),
 * });
 * console.log(model.root); // post
 * ```
 * @category Robot files
 */
export async function readXacro(input: FileContent, options?: XacroOptions): Promise<UrdfModel> {
  const operation = "readXacro";
  const { readFile, path, args = {}, macro } = readOptions(operation, options, ["readFile", "path", "args", "macro"]);
  if (readFile !== undefined && typeof readFile !== "function")
    refuse(operation, "readFile to be a function", readFile);
  for (const [name, value] of Object.entries({ path, macro })) {
    if (value !== undefined && typeof value !== "string") refuse(operation, `${name} to be a string`, value);
  }
  const texts = new Map<string, string>();
  for (const [name, value] of Object.entries(checkObject(operation, "args", args))) {
    if (!["string", "number", "boolean"].includes(typeof value))
      refuse(operation, `args.${name} to be a string, number or boolean`, value);
    texts.set(name, String(value));
  }

  const root = readXml(operation, input);
  const files = new Files(operation, readFile);
  const evaluator = new Evaluator(operation, files, path);
  const translator = new Translator(operation, evaluator, files);
  const run = (document: Element): Promise<Element> => expand(operation, document, evaluator, translator, texts);
  if (macro !== undefined) return buildModel(operation, await run(withCall(operation, root, macro, texts)));

  const robot = await run(root);
  const makers = root.children.filter((child) => child.name === "xacro:macro" && holdsLink(child)).map(macroName);
  if (holdsLink(robot) || makers.length === 0) return buildModel(operation, robot);
  if (makers.length > 1)
    failAt(operation, root, `expected the macro option to choose among ${makers.slice(0, 10).join(", ")}`);
  return buildModel(operation, await run(withCall(operation, root, makers[0], texts)));
}

function holdsLink(element: Element): boolean {
  return element.children.some(
    (child) => child.name === "link" || (child.name.startsWith("xacro:") && holdsLink(child)),
  );
}

function macroName(macro: Element): string {
  return macro.attributes.get("name") ?? "";
}

function withCall(operation: string, root: Element, name: string, args: ReadonlyMap<string, string>): Element {
  const macro = root.children.find((child) => child.name === "xacro:macro" && macroName(child) === name);
  if (!macro) failAt(operation, root, `expected a macro named ${name} in this file, got none`);
  const parameters = (macro.attributes.get("params") ?? "").split(/\s+/);
  const attributes = new Map<string, string>(parameters.includes("prefix") ? [["prefix", ""]] : []);
  for (const [key, value] of args) {
    if (parameters.some((parameter) => parameter.split(/:?=/)[0] === key)) attributes.set(key, value);
  }
  const call = { name: `xacro:${name}`, attributes, children: [], line: macro.line };
  return { ...root, attributes: new Map([["name", name], ...root.attributes]), children: [...root.children, call] };
}

/** Expressions cannot wait, so a run that needs a file which is still on its way is begun again once it is there. */
async function expand(
  operation: string,
  root: Element,
  evaluator: Evaluator,
  translator: Translator,
  args: ReadonlyMap<string, string>,
): Promise<Element> {
  // The robot's name often uses an argument whose default is declared further down.
  const document = translator.document({ ...root, attributes: new Map() });
  const parser = Object.assign(new XacroParser(), { expressionParser: evaluator });
  for (;;) {
    evaluator.failure = undefined;
    evaluator.args.clear();
    for (const [name, value] of args) evaluator.args.set(name, value);
    translator.includeDepth = 0;
    try {
      const expanded = (await withDocument(document, () => parser.parse(""))) as unknown as DomElement;
      const name = (root.attributes.get("name") ?? "").replace(
        /\$\(arg\s+(\w+)\s*\)/g,
        (text, key) => evaluator.args.get(key) ?? text,
      );
      return { ...expanded.children[0].toElement(), attributes: new Map([["name", name]]) };
    } catch (thrown) {
      const cause = evaluator.failure ?? thrown;
      if (cause instanceof FilePending) await cause.arrival;
      else if (cause instanceof OrthantError) throw cause;
      else if (isStackOverflow(cause))
        throw new LimitError(operation, "expected less deeply nested macros, includes and expressions", { cause });
      else throw new ParseError(operation, `expected valid xacro: ${(cause as Error)?.message}`, { cause });
    }
  }
}

function isStackOverflow(error: unknown): boolean {
  return /call stack|too much recursion/i.test((error as Error)?.message ?? "");
}
