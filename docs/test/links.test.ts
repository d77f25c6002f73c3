import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readPackages, root } from "../../.config/workspace.js";
import { resolveLink, siteLink } from "../site/addresses.js";
import { renderMarkdown } from "../site/markdown.js";
import { chaptersOf } from "../site/navigation.js";
import { filesIn, manualPages } from "../site/sources.js";
import { readThemes } from "../site/themes.js";

const read = (path) => readFileSync(join(root, path), "utf8");

function brokenLinks(markdown, source) {
  return renderMarkdown(markdown, source).links.filter((link) => {
    const { path, fragment } = resolveLink(source, link);
    if (path.startsWith("..") || !existsSync(join(root, path))) return true;
    if (!fragment || !path.endsWith(".md")) return false;
    return !renderMarkdown(read(path), path).headings.some(({ id }) => id === fragment);
  });
}

test.for([...manualPages(), ...filesIn("docs/site/themes", ".md")])("every link of %s leads somewhere", (page) => {
  expect(brokenLinks(read(page), page), page).toEqual([]);
});

test("a missing file or heading is noticed", () => {
  const markdown = "[a](svd.md#errors) [b](svd.md#nothing) ![c](none.png) [d](../../x.md) [e](https://example.com/)";
  expect(brokenLinks(markdown, "docs/svd.md")).toEqual(["svd.md#nothing", "none.png", "../../x.md"]);
});

test("headings get the ids that GitHub gives them", () => {
  const { headings } = renderMarkdown("# `a.b()`, and *C*\n## Errors\n## Errors\n", "docs/x.md");
  expect(headings.map(({ id }) => id)).toEqual(["ab-and-c", "errors", "errors-1"]);
});

test.for([
  ["svd.md#errors", "svd.html#errors"],
  ["../README.md", "../index.html"],
  ["../packages/query/README.md", "../packages/query/index.html"],
  ["../examples/solve.ts", "../examples/solve.ts.html"],
  ["../.ci/run", "../_ci/run.html"],
  ["images/demo.png", "images/demo.png"],
])("the link %s becomes %s on the site", ([link, expected]) => {
  expect(siteLink(link, "docs/x.md", "docs/x.html")).toBe(expected);
});

test("every page has a chapter in docs/site/navigation.ts", () => {
  expect(
    chaptersOf(manualPages())
      .find(({ title }) => title === "More")
      ?.pages.join() ?? "",
  ).toBe("");
});

test.for(readPackages().map(({ id }) => id))("every @category of %s has its introduction in docs/site/themes", (id) => {
  const text = filesIn(`packages/${id}/src`, ".ts", { recursive: true }).map(read).join("\n");
  const used = new Set([...text.matchAll(/@category ([^*\n]+)/g)].map(([, title]) => title.trim()));
  const introduced = readThemes(id).flatMap(({ title, introduction }) => (introduction ? [title] : []));
  expect([...used].filter((title) => !introduced.includes(title)).join()).toBe("");
});
