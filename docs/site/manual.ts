// Turns the Markdown pages, and the files and folders that they link to, into pages of the site.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { extname, join } from "node:path";
import { root } from "../../.config/workspace.js";
import { addressOf, isImage, resolveLink } from "./addresses.js";
import type { ReferenceEntry } from "./calls.js";
import { anchor, layOut } from "./layout.js";
import { escapeHtml, type RenderedPage, renderCode, renderMarkdown } from "./markdown.js";
import { chaptersOf } from "./navigation.js";
import type { Passage } from "./search/settings.js";
import { manualPages } from "./sources.js";

const titleOf = (page: RenderedPage | undefined, path: string): string => page?.headings[0]?.text ?? path;

function render(path: string, entries: readonly ReferenceEntry[]): RenderedPage {
  const file = join(root, path);
  const plain = (html: string): RenderedPage => ({
    html: `<h1>${escapeHtml(path)}</h1>\n${html}`,
    headings: [],
    links: [],
  });
  if (statSync(file).isDirectory()) {
    const names = readdirSync(file).filter((name) => name !== "node_modules");
    return plain(renderCode(names.join("\n")));
  }
  const text = readFileSync(file, "utf8");
  return path.endsWith(".md") ? renderMarkdown(text, path, entries) : plain(renderCode(text, extname(path).slice(1)));
}

function sidebar(pages: ReadonlyMap<string, RenderedPage>, manual: readonly string[], address: string): string {
  const chapters = chaptersOf(manual).map(({ title, pages: paths }) => {
    const links = paths.map((path) => {
      const text = path === "README.md" ? "Overview" : titleOf(pages.get(path), path).replace(/^Coming from /, "");
      return anchor(text, addressOf(path), address);
    });
    return `<h2>${title}</h2>\n${links.join("\n")}`;
  });
  return `<nav id="contents" aria-label="Manual">\n${chapters.join("\n")}\n</nav>`;
}

function outline({ headings }: RenderedPage): string {
  const links = headings
    .filter(({ depth }) => depth === 2)
    .map(({ id, text }) => `<a href="#${id}">${escapeHtml(text)}</a>`);
  return links.length < 2
    ? ""
    : `<nav id="outline" aria-label="This page"><h2>On this page</h2>${links.join("")}</nav>`;
}

function passagesOf(path: string, { headings }: RenderedPage): Passage[] {
  return headings.map(({ id, text, summary, body }, i) => ({
    id: addressOf(path) + (i === 0 ? "" : `#${id}`),
    kind: "manual",
    title: text,
    place: headings[0].text,
    summary: summary.slice(0, 160),
    text: body,
  }));
}

/** The files of the manual by address, and its sections for the search. */
export function buildManual(entries: readonly ReferenceEntry[]): {
  files: Map<string, string | Uint8Array>;
  passages: Passage[];
} {
  const manual = manualPages();
  const files = new Map<string, string | Uint8Array>();
  const pages = new Map<string, RenderedPage>();
  const paths = new Set(manual);
  for (const path of paths) {
    if (isImage(path)) {
      files.set(addressOf(path), readFileSync(join(root, path)));
      continue;
    }
    const page = render(path, entries);
    pages.set(path, page);
    for (const link of page.links) {
      const target = resolveLink(path, link).path;
      if (!target.startsWith("..") && existsSync(join(root, target))) paths.add(target);
      else console.warn(`${path} links to ${link}, which is not in the repository`);
    }
  }
  for (const [path, page] of pages) {
    const address = addressOf(path);
    const article = `<main><a class="to-contents" href="#contents">Contents</a>\n${page.html}</main>`;
    const body = `<div class="columns">${article}\n${sidebar(pages, manual, address)}\n${outline(page)}</div>`;
    files.set(address, layOut({ address, title: titleOf(page, path), kind: "manual", body }));
  }
  return { files, passages: manual.flatMap((path) => passagesOf(path, pages.get(path) as RenderedPage)) };
}
