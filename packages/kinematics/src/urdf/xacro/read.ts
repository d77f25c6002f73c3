import { LimitError } from "@orthant/linalg-core";
import type { FileContent } from "@orthant/linalg-core/io";
import { readOptions } from "@orthant/linalg-core/support";
import { checkObject, refuse } from "../../shared/checks.js";
import type { UrdfModel } from "../model.js";
import { buildModel } from "../read.js";
import type { ReadFile } from "../types.js";
import { type Element, failAt, readXml } from "../xml.js";
import { Budget } from "./budget.js";
import { Expander, parametersOf } from "./expander.js";
import { Files } from "./files.js";
import { writeElement } from "./write.js";

/**
 * Options of {@link readXacro} and {@link expandXacro}.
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
  const { robot, messages } = await expand(operation, input, options, false);
  return buildModel(operation, robot, messages);
}

/**
 * Expands any xacro file to the text of plain XML, without its comments: a URDF for another program, or an SRDF for
 * `readSrdf`. It takes the options of {@link readXacro}.
 *
 * @example
 * ```ts
 * import { expandXacro } from "@orthant/kinematics/urdf";
 *
 * const xml = await expandXacro(`<robot name="$(arg side)_arm"/>`, { args: { side: "left" } });
 * console.log(xml.includes(`<robot name="left_arm"/>`)); // true
 * ```
 * @category Robot files
 */
export async function expandXacro(input: FileContent, options?: XacroOptions): Promise<string> {
  const { robot } = await expand("expandXacro", input, options, true);
  return `<?xml version="1.0"?>\n${writeElement(robot)}\n`;
}

interface Expansion {
  readonly robot: Element;
  readonly messages: Expander["messages"];
}

async function expand(
  operation: string,
  input: FileContent,
  options: XacroOptions | undefined,
  needsText: boolean,
): Promise<Expansion> {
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
  const setting = {
    operation,
    files: new Files(operation, readFile),
    budget: new Budget(operation),
    args: texts,
    path,
  };
  const run = async (document: Element): Promise<Expansion> => {
    const expander = new Expander(setting, needsText);
    try {
      return { robot: await expander.document(document), messages: expander.messages };
    } catch (cause) {
      if (!/call stack|too much recursion/i.test((cause as Error)?.message ?? "")) throw cause;
      throw new LimitError(operation, "expected less deeply nested macros, includes and expressions", { cause });
    }
  };
  if (macro !== undefined) return run(withCall(operation, root, macro, texts));

  const expansion = await run(root);
  const makers = root.children.filter((child) => child.name === "xacro:macro" && holdsLink(child)).map(macroName);
  if (expansion.robot.children.some(({ name }) => /^(link|group)$/i.test(name)) || makers.length === 0)
    return expansion;
  if (makers.length > 1)
    failAt(operation, root, `expected the macro option to choose among ${makers.slice(0, 10).join(", ")}`);
  return run(withCall(operation, root, makers[0], texts));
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
  const attributes = new Map<string, string>();
  for (const { name: key, fallback } of parametersOf(macro)) {
    const value = args.get(key) ?? (key === "prefix" && fallback === undefined ? "" : undefined);
    if (value !== undefined) attributes.set(key, value);
  }
  const call = { name: `xacro:${name}`, attributes, children: [], content: [], line: macro.line };
  return { ...root, attributes: new Map([["name", name], ...root.attributes]), content: [...root.content, call] };
}
