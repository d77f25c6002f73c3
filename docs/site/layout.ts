// What surrounds every page but the reference's.
import { linkTo } from "./addresses.js";
import { escapeHtml } from "./markdown.js";
import { DEMOS } from "./navigation.js";
import { searchForm } from "./search/build.js";

/** The links at the top of every page, as titles and addresses. */
export const SECTIONS: readonly (readonly [string, string])[] = [
  ["Manual", "index.html"],
  ["API reference", "reference/index.html"],
  ...DEMOS.map(({ id, title }) => [`${title} demo`, `demos/${id}.html`] as const),
];

/** Nothing comes from another host, and no script runs but the site's own. */
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' data:";

export function anchor(text: string, target: string, address: string): string {
  const current = target === address ? ' aria-current="page"' : "";
  return `<a href="${escapeHtml(linkTo(target, address))}"${current}>${escapeHtml(text)}</a>`;
}

export function layOut(page: { address: string; title: string; kind: "manual" | "demo"; body: string }): string {
  const { address, title, kind, body } = page;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${escapeHtml(title === "Orthant" ? title : `${title} · Orthant`)}</title>
<link rel="icon" href="${linkTo("assets/logo.svg", address)}">
<link rel="stylesheet" href="${linkTo("assets/site.css", address)}">
<link rel="stylesheet" href="${linkTo(`assets/${kind}.css`, address)}">
</head>
<body>
<header>
<a class="brand" href="${linkTo("index.html", address)}"><img src="${linkTo("assets/logo.svg", address)}" alt="">Orthant</a>
<nav aria-label="Site">${SECTIONS.map(([text, target]) => anchor(text, target, address)).join("")}</nav>
${searchForm(address)}
</header>
${body}
</body>
</html>
`;
}
