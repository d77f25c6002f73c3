import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { readPackages } from "../../../.config/workspace.js";
import { addressOf } from "../addresses.js";
import { buildReference } from "../reference.js";
import { manualPages } from "../sources.js";
import { screenshot, useSite } from "./support.js";

const groupsWithoutIntroduction = [];
const site = useSite((folder) => buildReference(folder, (problem) => groupsWithoutIntroduction.push(problem)));
const PHONE = { width: 390, height: 760 };

test("every link, script, style and image of every page is on the site, and so is every fragment", () => {
  const names = readdirSync(site.folder, { recursive: true }).filter((name) => name.endsWith(".html"));
  const pages = new Map(names.map((name) => [join(site.folder, name), readFileSync(join(site.folder, name), "utf8")]));
  const broken = new Set();
  for (const [path, html] of pages) {
    for (const [, tag, link] of html.matchAll(/<(\w+)[^<>]* (?:href|src)="([^"]*)"/g)) {
      if (tag === "a" && /^(https?:|#$)/.test(link)) continue;
      const [name, fragment] = link.split("#").map(decodeURIComponent);
      const target = name ? join(dirname(path), name) : path;
      const hasFragment = !fragment || !pages.has(target) || pages.get(target).includes(` id="${fragment}"`);
      if (!existsSync(target) || !hasFragment) broken.add(`${path.slice(site.folder.length)}: ${link}`);
    }
  }
  expect(pages.size).toBeGreaterThan(300);
  expect([...broken].slice(0, 20)).toEqual([]);
});

test("every group of the reference has its introduction", () => {
  expect(groupsWithoutIntroduction).toEqual([]);
});

test("the contents lead to every page of the manual", async () => {
  const page = await site.open("");
  await screenshot(page, "manual-front");
  const links = await page.locator("#contents a").evaluateAll((all) => all.map((link) => link.getAttribute("href")));
  expect(links.sort()).toEqual(manualPages().map(addressOf).sort());
  await page.click('#contents a[href="docs/svd.html"]');
  expect(await page.innerText("h1")).toBe("Singular values");
  await screenshot(page, "manual");
});

test.for(["docs/svd.html", "demos/robot.html"])("%s fits a phone", async (address) => {
  const page = await site.open(address, PHONE);
  await page.waitForSelector("table, #solutions button");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);
  await screenshot(page, `phone-${address.split("/")[0]}`);
  await page.close();
});

test("no table or line of text of the manual runs off a phone's screen", async () => {
  const page = await site.open("", PHONE);
  const wide = [];
  for (const address of manualPages().map(addressOf)) {
    await page.goto(site.url + address);
    const isWide = (all) => all.some((box) => box.scrollWidth > box.clientWidth);
    if (await page.locator("html, .scrolls").evaluateAll(isWide)) wide.push(address);
  }
  expect(wide).toEqual([]);
  await page.goto(`${site.url}docs/coming-from-numpy.html`);
  const labelOf = (cell) => getComputedStyle(cell, "::before").content;
  expect(await page.locator(".stacks td:last-child").first().evaluate(labelOf)).toBe('"Orthant"');
  await page.locator(".stacks").first().scrollIntoViewIfNeeded();
  await screenshot(page, "phone-table");
  await page.close();
});

test.for([
  ["", "linear system", "docs/linear-systems.html"],
  ["docs/svd.html", "eigenvalues", "eigenvalues.html"],
  ["reference/classes/_orthant_linalg-core.Matrix.html", "linear system", "docs/linear-systems.html"],
  ["", "singular valeus", "docs/svd.html"],
  ["", "readUrdf", "reference/functions/_orthant_kinematics_urdf.readUrdf.html"],
  ["", "Matrix.fromRows", "reference/classes/_orthant_linalg-core.Matrix.html#fromrows"],
])("from /%s, a search for %s leads by keyboard to %s", async ([address, words, target]) => {
  const page = await site.open(address);
  // The reference hides its pages until its script has run.
  await page.waitForSelector("#query");
  await page.keyboard.press("/");
  await page.keyboard.insertText(words);
  await page.waitForSelector("#hits a");
  const first = await page.getAttribute("#hits a", "href");
  expect(first.slice(-target.length)).toBe(target);
  await screenshot(page, `search-${address.split("/")[0] || "front"}`);
  for (const key of ["ArrowDown", "ArrowUp", "Enter"]) await page.keyboard.press(key);
  await page.waitForURL(first);
  await page.close();
});

test("a search that finds nothing says so, as text", async () => {
  const page = await site.open("");
  await page.fill("#query", "<zzyzx>");
  await expect.poll(() => page.innerText("#no-hits")).toBe("Nothing matches “<zzyzx>”.");
  await page.close();
});

test.for([
  ["docs/svd.html", "pre a", "svd", "functions/_orthant_decomp.svd.html"],
  ["docs/matrices.html", "td a", "Matrix.fromRows(rows)", "classes/_orthant_linalg-core.Matrix.html#fromrows"],
  ["docs/matrices.html", "td a", "a.tryGet(i, j)", "classes/_orthant_linalg-core.Matrix.html#tryget"],
  ["docs/fixed-size.html", "td a", "crossMatrix", "classes/_orthant_linalg-core.Vector3.html#crossmatrix"],
])("in %s, the %s to %s leads to its entry", async ([address, selector, text, target]) => {
  const page = await site.open(address);
  await page.locator(selector).getByText(text, { exact: true }).first().click();
  await page.waitForURL(`${site.url}reference/${target}`);
  await page.close();
});

test("another library's call leads nowhere", async () => {
  const page = await site.open("docs/coming-from-ml-matrix.html");
  expect(await page.locator('td[data-label="ml-matrix"] a.call').count()).toBe(0);
  expect(await page.locator('td[data-label="Orthant"] a.call').count()).toBeGreaterThan(30);
  await page.close();
});

test("the reference has every entry point, with groups that are introduced", async () => {
  const page = await site.open("reference/index.html");
  const specifiers = readPackages().flatMap(({ entryPoints }) => entryPoints.map(({ specifier }) => specifier));
  expect((await page.locator("td:first-child a").allInnerTexts()).sort()).toEqual(specifiers.sort());
  expect(await page.locator("td:empty").count()).toBe(0);
  await screenshot(page, "reference");
  await page.locator("table a").getByText("@orthant/decomp", { exact: true }).click();
  expect(await page.innerText(".col-content")).toMatch(/Linear systems\s+For one system call solve/);
  await page.waitForSelector(".col-content");
  await screenshot(page, "reference-module");
  await page.goto(`${site.url}reference/classes/_orthant_linalg-core.Matrix.html`);
  expect(await page.innerText(".col-content")).toMatch(/In place\s+These change this value[\s\S]*addInPlace/);
  await page.getByText("Views and selections").first().scrollIntoViewIfNeeded();
  await screenshot(page, "reference-class");
  await page.click('#tsd-toolbar-links >> text="Manual"');
  await page.waitForURL(`${site.url}index.html`);
});

test("the server gives the site's files and no others", async () => {
  const statusOf = async (path) => (await fetch(site.url + path)).status;
  expect(site.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect(await Promise.all(["docs/svd.html?x", "docs/none.html", "docs", "%"].map(statusOf))).toEqual([
    200, 404, 404, 404,
  ]);
});
