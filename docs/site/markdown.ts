import hljs from "highlight.js/lib/common";
import { Marked } from "marked";
import { addressOf, isExternal, siteLink } from "./addresses.js";

export interface Heading {
  readonly depth: number;
  readonly id: string;
  readonly text: string;
}

export interface RenderedPage {
  readonly html: string;
  readonly headings: readonly Heading[];
  /** Its links and images within the repository, as they are written. */
  readonly links: readonly string[];
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function renderCode(code: string, language = ""): string {
  const html = hljs.getLanguage(language) ? hljs.highlight(code, { language }).value : escapeHtml(code);
  return `<pre tabindex="0"><code>${html}</code></pre>\n`;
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

/** @param source The file's path in the repository. */
export function renderMarkdown(markdown: string, source: string): RenderedPage {
  const headings: Heading[] = [];
  const links: string[] = [];
  const marked = new Marked({
    walkTokens(token) {
      if ((token.type !== "link" && token.type !== "image") || isExternal(token.href)) return;
      links.push(token.href);
      token.href = siteLink(token.href, source, addressOf(source));
    },
    renderer: {
      code: ({ text, lang }) => renderCode(text, lang),
      heading({ depth, tokens }) {
        const text = this.parser.parseInline(tokens, this.parser.textRenderer);
        const id = idOf(text, headings);
        headings.push({ depth, id, text });
        return `<h${depth} id="${id}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
    },
  });
  const html = marked
    .parse(markdown, { async: false })
    .replace(/<table>[\s\S]*?<\/table>/g, '<div class="scrolls">$&</div>');
  return { html, headings, links };
}
