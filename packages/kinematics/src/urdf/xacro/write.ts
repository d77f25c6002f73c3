import type { Element } from "../xml.js";

const ESCAPES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\n": "&#10;",
  "\t": "&#9;",
};

/** An element as indented XML. One that holds text stays on one line, so that no space is added to the text. */
export function writeElement({ name, attributes, content }: Element, indent = ""): string {
  const pairs = Array.from(
    attributes,
    ([key, value]) => ` ${key}="${value.replace(/[&<>"\n\t]/g, (mark) => ESCAPES[mark])}"`,
  );
  const start = `<${name}${pairs.join("")}`;
  const nodes = content.filter((node) => typeof node !== "string" || node.trim() !== "");
  if (nodes.length === 0) return `${start}/>`;
  const inner = `${indent}  `;
  const texts = nodes.map((node) =>
    typeof node === "string" ? node.replace(/[&<>]/g, (mark) => ESCAPES[mark]) : writeElement(node, inner),
  );
  const body = nodes.some((node) => typeof node === "string")
    ? texts.join("")
    : `\n${inner}${texts.join(`\n${inner}`)}\n${indent}`;
  return `${start}>${body}</${name}>`;
}
