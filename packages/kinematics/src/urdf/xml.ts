import { LimitError, ParseError } from "@orthant/linalg-core";
import type { FileContent } from "@orthant/linalg-core/io";
import { parseXml, type XmlElement, XmlError, type XmlText } from "@rgrove/parse-xml";
import { readText } from "../shared/text.js";

export const MOST_CHARACTERS = 16_777_216;
const MOST_DEPTH = 200;

/** An XML element and where it was written. */
export interface Element {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly Element[];
  /** The children, and the texts between them that are not blank. */
  readonly content: readonly (Element | string)[];
  readonly line: number;
  /** Absent for the file that the caller gave. */
  readonly file?: string;
}

export function failAt(operation: string, { line, file }: Pick<Element, "line" | "file">, problem: string): never {
  throw new ParseError(operation, file === undefined ? problem : `${problem} (in ${file})`, { line });
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/**
 * The encoding that an XML declaration names, where the bytes are of a kind that only it can tell. Editors that save as
 * UTF-8 leave the old label in place, and some labels, such as "ANSI", name no encoding.
 */
function declaredEncoding(input: FileContent): string | undefined {
  const isBuffer = Object.prototype.toString.call(input) === "[object ArrayBuffer]";
  const bytes = isBuffer ? new Uint8Array(input as ArrayBuffer) : input;
  if (!ArrayBuffer.isView(bytes)) return undefined;
  const head = String.fromCharCode(...new Uint8Array(bytes.buffer, bytes.byteOffset, Math.min(bytes.byteLength, 200)));
  const label = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)["']/i.exec(head)?.[1];
  if (label === undefined || /ascii/i.test(label) || isUtf8(bytes)) return undefined;
  try {
    return new TextDecoder(label).encoding.startsWith("utf") ? undefined : label;
  } catch {
    return undefined;
  }
}

/**
 * Empties comments and the XML declaration, keeping their line ends. ROS's parser allows what strict XML does not:
 * "--" within a comment, and blank lines or a license above the declaration.
 */
function withoutComments(text: string): string {
  return text.replace(
    /<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|<!--[\s\S]*?(-->|$)|<\?xml\s[\s\S]*?(\?>|$)/gi,
    (found, comment, declaration) => (comment || declaration ? found.replace(/[^\n]+/g, "") : found),
  );
}

/** The root element. No entity but XML's five is expanded, and nothing is fetched. */
export function readXml(operation: string, input: FileContent, file?: string): Element {
  const text = withoutComments(readText(operation, input, MOST_CHARACTERS, declaredEncoding(input)));
  if (text.trim() === "") failAt(operation, { line: 1, file }, "expected XML, got an empty file");
  let line = 1;
  let counted = 0;
  const convert = (element: XmlElement, depth: number): Element => {
    if (depth > MOST_DEPTH) throw new RangeError("too deep");
    for (; counted < element.start; counted++) if (text.charCodeAt(counted) === 10) line++;
    const place = { line, file };
    const content = element.children.flatMap((child): Element["content"] => {
      if (child.type === "element") return [convert(child as XmlElement, depth + 1)];
      return child.type === "text" && (child as XmlText).text.trim() !== "" ? [(child as XmlText).text] : [];
    });
    const children = content.filter((child) => typeof child !== "string");
    return { name: element.name, attributes: new Map(Object.entries(element.attributes)), ...place, children, content };
  };
  try {
    return convert(parseXml(text, { includeOffsets: true }).root as XmlElement, 1);
  } catch (cause) {
    if (cause instanceof RangeError)
      throw new LimitError(operation, `expected at most ${MOST_DEPTH} nested elements, got more`);
    if (!(cause instanceof XmlError)) throw cause;
    const problem = cause.message.slice(0, cause.message.indexOf(" (line ")).slice(0, 200);
    const hint = /entity/i.test(problem) ? "; entities declared in a DOCTYPE are not expanded" : "";
    return failAt(operation, { line: cause.line, file }, `expected well-formed XML: ${problem}${hint}`);
  }
}
