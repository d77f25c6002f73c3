import { beforeAll, expect, test } from "vitest";
import {
  colorsOnStage,
  drop,
  expectErrorAsText,
  MARKUP,
  type Page,
  pick,
  screenshot,
  tasksShown,
  textOf,
  useSite,
} from "./support.js";

const site = useSite();
let page: Page;

beforeAll(async () => {
  page = await site.open("demos/image.html");
});

async function errorAtRank(rank) {
  await page.fill("#exact-rank", String(rank));
  return Number(/RMS error\s+([\d.e-]+)/.exec(await textOf(page, "#result", new RegExp(`Rank\\s+${rank} of`)))[1]);
}

/** A PNG with squares of gray 200, 100 and 50 down the diagonal of a black field: a matrix of rank 3. */
async function steps(width, height) {
  const base64 = await page.evaluate(
    (size) => {
      const canvas = Object.assign(document.createElement("canvas"), size);
      const context = canvas.getContext("2d");
      context.fillRect(0, 0, size.width, size.height);
      for (const [i, level] of [200, 100, 50].entries()) {
        context.fillStyle = `rgb(${level} ${level} ${level})`;
        context.fillRect(10 * i, 10 * i, 10, 10);
      }
      return canvas.toDataURL().split(",")[1];
    },
    { width, height },
  );
  return Buffer.from(base64, "base64");
}

test("starts with the sample at rank 12, and shows progress on the way", async () => {
  await textOf(page, "#result", /12 of 576/);
  expect(await tasksShown(page)).toEqual(expect.arrayContaining(["Factoring red", "Factoring blue"]));
  expect((await colorsOnStage(page)).red).toBeGreaterThan(0.005);
  await screenshot(page, "image");
});

test("the slider runs from rank 1 to the exact image", async () => {
  await page.fill("#rank", "0");
  await textOf(page, "#result", /Rank\s+1 of 576/);
  await page.fill("#rank", "1");
  await textOf(page, "#result", /576 of 576[\s\S]*RMS error\s+0 of/);
});

test("a dropped image has the errors that its singular values predict", async () => {
  await drop(page, { "steps.png": await steps(40, 30) });
  await textOf(page, "#facts", /steps\.png, 40 × 30/);
  expect(await errorAtRank(1)).toBeCloseTo(Math.sqrt((100 ** 2 + 50 ** 2) / 12), 1);
  expect(await errorAtRank(2)).toBeCloseTo(Math.sqrt(50 ** 2 / 12), 1);
  expect(await errorAtRank(3)).toBe(0);
});

test("a bad file's error is text, and the image before it stays", async () => {
  await drop(page, { [`${MARKUP}.png`]: "no image" });
  await expectErrorAsText(page, /expected a PNG/);
  expect(await errorAtRank(2)).toBeCloseTo(Math.sqrt(50 ** 2 / 12), 1);
});

test("a large image is scaled down, and one pixel is enough", async () => {
  await pick(page, "#files", "strip.png", await steps(4096, 120));
  await textOf(page, "#facts", /strip\.png, 1024 × 30/);
  await pick(page, "#files", "dot.png", await steps(1, 1));
  await textOf(page, "#result", /1 of 1\b[\s\S]*RMS error\s+0 of/);
});
