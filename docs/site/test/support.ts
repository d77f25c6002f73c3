import { mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import type { Server } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launchChromium } from "#chromium";
import { root } from "../../../.config/workspace.js";
import { buildSite } from "../build.js";
import { serve } from "../server.js";

type Browser = Awaited<ReturnType<typeof launchChromium>>;
export type Page = Awaited<ReturnType<Browser["newPage"]>>;

/** A file name that would run a script or make an element, if it were taken for markup. */
export const MARKUP = "<img id=injected src=x>";

/** Builds and serves the site for a test file. A test fails if its page logs an error or asks another host for anything. */
export function useSite(buildReference = undefined) {
  const site = { folder: mkdtempSync(join(tmpdir(), "orthant-site-")), url: "", open };
  const complaints = [];
  let browser: Browser;
  let server: Server;

  beforeAll(async () => {
    await buildSite(site.folder, buildReference);
    ({ server, url: site.url } = await serve(site.folder, 0));
    browser = await launchChromium();
  });

  afterEach(() => expect(complaints.splice(0)).toEqual([]));

  afterAll(async () => {
    await browser?.close();
    server?.close();
    rmSync(site.folder, { recursive: true, force: true });
  });

  async function open(address, viewport = { width: 1280, height: 860 }) {
    const page = await browser.newPage({ viewport });
    page.setDefaultTimeout(120_000);
    page.on("pageerror", ({ message }) => complaints.push(message));
    page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
    page.on("request", (request) => {
      if (/^https?:/.test(request.url()) && !request.url().startsWith(site.url)) complaints.push(request.url());
    });
    // Records each task that the progress bar names.
    await page.addInitScript(() => {
      globalThis.tasks = new Set();
      const record = () => globalThis.tasks.add(document.getElementById("task")?.textContent);
      new MutationObserver(record).observe(document, { childList: true, subtree: true });
    });
    await page.goto(site.url + address);
    return page;
  }

  return site;
}

export const tasksShown = (page) => page.evaluate(() => [...globalThis.tasks]);

/** Waits until an element's text matches, and gives it. */
export async function textOf(page, selector, pattern = /./) {
  await expect.poll(() => page.innerText(selector), { timeout: 120_000 }).toMatch(pattern);
  await page.waitForSelector("#busy", { state: "hidden" });
  return page.innerText(selector);
}

/** Drops files, given as contents by name. */
export function drop(page, files) {
  const encoded = Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString("base64")]);
  return page.evaluate((list) => {
    const dataTransfer = new DataTransfer();
    for (const [name, base64] of list) {
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name));
    }
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, encoded);
}

export const pick = (page, selector, name, content) =>
  page.setInputFiles(selector, { name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });

/** The name and the bytes of the file that a button saves. */
export async function saved(page, selector) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.press(selector, "Enter")]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** The ids, or else the texts, of the demo's visible controls that the Tab key does not reach. */
export async function unreachableByKeyboard(page) {
  const controls = await page
    .locator("main :is(button, input, select, #view[tabindex]):enabled:visible")
    .elementHandles();
  await page.evaluate(() => {
    addEventListener("focusin", ({ target }) => Object.assign(target.dataset, { reached: "" }));
    document.getElementById("query").focus();
  });
  for (let i = 0; i < controls.length + 5; i++) await page.keyboard.press("Tab");
  // The arrow keys move within a group of radio buttons.
  const nameIfMissed = (control) =>
    "reached" in control.dataset || (control.type === "radio" && !control.checked)
      ? []
      : [control.id || control.textContent];
  return (await Promise.all(controls.map((control) => control.evaluate(nameIfMissed)))).flat();
}

export async function expectErrorAsText(page, pattern) {
  expect(await textOf(page, "#error", pattern)).toContain(MARKUP);
  expect(await page.isVisible("#error")).toBe(true);
  expect(await page.locator("#injected").count()).toBe(0);
}

/** Leaves a picture in `artifacts/screenshots` for a person to look at. */
export function screenshot(page, name) {
  const folder = join(root, "artifacts", "screenshots");
  mkdirSync(folder, { recursive: true });
  return page.screenshot({ path: join(folder, `${name}.png`) });
}

/** The shares of the stage's pixels that are clearly red, amber or blue, and that are light gray. */
export async function colorsOnStage(page) {
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  const png = await page.screenshot({ clip: await page.locator("#stage").boundingBox() });
  return page.evaluate(async (base64) => {
    const image = Object.assign(new Image(), { src: `data:image/png;base64,${base64}` });
    await image.decode();
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    const { data } = context.getImageData(0, 0, image.width, image.height);
    const shares = { red: 0, amber: 0, blue: 0, light: 0 };
    for (let i = 0; i < data.length; i += 4) {
      const [r, g, b] = data.subarray(i, i + 3);
      if (r > 120 && r > 2 * g && r > 2 * b) shares.red += 4 / data.length;
      else if (r > 120 && r > 2 * b) shares.amber += 4 / data.length;
      else if (b > 120 && b > 2 * r) shares.blue += 4 / data.length;
      else if (Math.min(r, g, b) > 120) shares.light += 4 / data.length;
    }
    return shares;
  }, png.toString("base64"));
}
