import hljs from "highlight.js/lib/common";
import { Marked, type Token, type Tokens } from "marked";
import { addressOf, isExternal, linkTo, siteLink } from "./addresses.js";
import { PageNames, type ReferenceEntry } from "./calls.js";

export interface Heading {
  readonly depth: number;
  readonly id: string;
  readonly text: string;
  /** The first paragraph after it, and all up to the next heading, without markup. */
  summary: string;
  body: string;
}

export interface RenderedPage {
  readonly html: string;
  readonly headings: readonly Heading[];
  /** Its links and images within the repository, as they are written. */
  readonly links: readonly string[];
}

/** A table whose rows are longer than this, in letters, shows each row as a list on a narrow screen. */
const NARROW_ROW = 36;

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

const withoutMarkup = (markdown: string): string =>
  markdown.replace(/<!--.*?-->|\]\([^)]*\)|[[`*|]|-{3,}/g, "").replace(/\s+/g, " ");

function highlight(code: string, language: string): string {
  return hljs.getLanguage(language) ? hljs.highlight(code, { language }).value : escapeHtml(code);
}

const block = (html: string): string => `<pre tabindex="0"><code>${html}</code></pre>\n`;

export function renderCode(code: string, language = ""): string {
  return block(highlight(code, language));
}

/** The id that GitHub gives a heading, so that a link to it works there too. */
function idOf(text: string, taken: readonly Heading[]): string {
  const stem = text
    .toLowerCase()
    .replace(/[^\p{L}\p{N}\p{M}_ -]/gu, "")
    .replaceAll(" ", "-");
  let id = stem;
  for (let n = 1; taken.some((heading) => heading.id === id); n++) id = `${stem}-${n}`;
  return id;
}

/** The roles keep it a table to a screen reader where a style sheet lays it out otherwise. */
function renderTable({ header, rows }: Tokens.Table, inline: (tokens: Token[]) => string): string {
  const labels = header.map(({ text }) => escapeHtml(withoutMarkup(text)));
  const widths = header.map((cell, j) =>
    Math.max(...[cell, ...rows.map((row) => row[j])].map(({ text }) => text.length)),
  );
  const stacks = widths.reduce((sum, width) => sum + width + 2, 0) > NARROW_ROW;
  const line = (cells: Tokens.TableCell[], tag: "th" | "td"): string => {
    const attributes = (j: number): string =>
      tag === "th" ? 'role="columnheader"' : `role="cell" data-label="${labels[j]}"`;
    return `<tr role="row">${cells.map((cell, j) => `<${tag} ${attributes(j)}>${inline(cell.tokens)}</${tag}>`).join("")}</tr>\n`;
  };
  const parts = `<thead>${line(header, "th")}</thead><tbody>${rows.map((row) => line(row, "td")).join("")}</tbody>`;
  return `<div class="scrolls" tabindex="0"><table role="table"${stacks ? ' class="stacks"' : ""}>${parts}</table></div>\n`;
}

/** The tokens whose code names nothing of ours: those in a link already, and in the columns of other libraries. */
function foreignTokens(token: Token, source: string): Token[] {
  if (token.type === "link" || token.type === "heading") return token.tokens ?? [];
  if (!source.includes("coming-from-")) return [];
  if (token.type !== "table") return [];
  const { header, rows } = token as Tokens.Table;
  return rows.flatMap((row) => row.flatMap((cell, j) => (header[j].text === "Orthant" ? [] : cell.tokens)));
}

/** @param source The file's path in the repository. */
export function renderMarkdown(
  markdown: string,
  source: string,
  entries: readonly ReferenceEntry[] = [],
): RenderedPage {
  const address = addressOf(source);
  const names = new PageNames(entries, markdown);
  const headings: Heading[] = [];
  const links: string[] = [];
  const unlinked = new Set<Token>();
  let section = "";
  const linked = (html: string, entry: ReferenceEntry | undefined): string =>
    entry
      ? `<a class="call" href="${linkTo(entry.address, address)}" title="${escapeHtml(entry.summary)}">${html}</a>`
      : html;

  /** In an example, whatever it imports from us leads to its entry. */
  const renderExample = (code: string, language: string): string => {
    const imports = [...code.matchAll(/import \{([^}]*)\} from "(@orthant\/[^"]*)"/g)];
    const homeOf = (name: string): string | undefined =>
      imports.find(([, list]) => list.match(/\w+/g)?.includes(name))?.[2];
    const pieces =
      /<span class="hljs-(?:comment|string|attr|property)">[\s\S]*?<\/span>|\.(?:<[^>]*>)?\w+|<[^>]*>|&#?\w+;|(\w+)/g;
    return highlight(code, language).replace(pieces, (piece, name?: string) =>
      name && homeOf(name) ? linked(name, names.exported(name, homeOf(name))) : piece,
    );
  };

  const marked = new Marked({
    renderer: {
      code: ({ text, lang = "" }) => block(renderExample(text, lang)),
      codespan: (token) =>
        linked(
          `<code>${escapeHtml(token.text)}</code>`,
          unlinked.has(token) ? undefined : names.ofCode(token.text, section),
        ),
      table(token) {
        return renderTable(token, (tokens) => this.parser.parseInline(tokens));
      },
      heading({ depth, tokens }) {
        const text = this.parser.parseInline(tokens, this.parser.textRenderer);
        const id = idOf(text, headings);
        headings.push({ depth, id, text, summary: "", body: "" });
        return `<h${depth} id="${id}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
    },
  });
  const tokens = marked.lexer(markdown);
  marked.walkTokens(tokens, (token) => {
    for (const inner of foreignTokens(token, source)) unlinked.add(inner);
    if ((token.type !== "link" && token.type !== "image") || isExternal(token.href)) return;
    links.push(token.href);
    token.href = siteLink(token.href, source, address);
  });

  const starts = tokens.flatMap(({ type }, i) => (type === "heading" || i === 0 ? [i] : []));
  const sections = starts.map((start, i) => {
    const own = tokens.slice(start, starts[i + 1]);
    section = own.map(({ raw }) => raw).join("");
    const html = marked.parser(own);
    const summary = withoutMarkup(own.find(({ type }) => type === "paragraph")?.raw ?? "");
    if (own[0].type === "heading")
      Object.assign(headings[headings.length - 1], { summary, body: withoutMarkup(section) });
    return html;
  });
  return { html: sections.join(""), headings, links };
}
