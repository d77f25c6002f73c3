import { beforeAll, expect, test } from "vitest";
import {
  colorsOnStage,
  drop,
  expectErrorAsText,
  MARKUP,
  type Page,
  pick,
  saved,
  screenshot,
  tasksShown,
  textOf,
  unreachableByKeyboard,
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

test.for([
  ["9999", 576],
  ["0", 1],
  ["2.5", 3],
  ["-4", 1],
])("after %s is typed, the field shows the rank in use", async ([typed, rank]) => {
  await page.fill("#exact-rank", typed);
  await textOf(page, "#result", new RegExp(`Rank\\s+${rank} of`));
  expect(await page.inputValue("#exact-rank")).toBe(String(rank));
});

test("a field that is left empty shows the rank again", async () => {
  await errorAtRank(7);
  await page.fill("#exact-rank", "");
  await page.press("#exact-rank", "Tab");
  expect(await page.inputValue("#exact-rank")).toBe("7");
});

test("an arrow key on the slider moves the rank by one, and the keyboard reaches every control", async () => {
  await errorAtRank(1);
  for (const key of ["ArrowRight", "ArrowUp", "ArrowRight", "ArrowLeft"]) await page.press("#rank", key);
  await textOf(page, "#result", /Rank\s+3 of/);
  expect(await unreachableByKeyboard(page)).toEqual([]);
});

test("a cancelled image leaves the one before", async () => {
  await drop(page, { "large.png": await steps(1024, 1024) });
  await page.click("#cancel");
  await page.waitForSelector("#busy", { state: "hidden" });
  await errorAtRank(4);
  expect(await page.innerText("#facts")).toContain("sample");
  expect(await page.isVisible("#failure")).toBe(false);
});

test("a dropped image has the errors that its singular values predict", async () => {
  await drop(page, { "steps.png": await steps(40, 30) });
  await textOf(page, "#facts", /steps\.png, 40 × 30/);
  expect(await errorAtRank(1)).toBeCloseTo(Math.sqrt((100 ** 2 + 50 ** 2) / 12), 1);
  expect(await errorAtRank(2)).toBeCloseTo(Math.sqrt(50 ** 2 / 12), 1);
  expect(await errorAtRank(3)).toBe(0);
});

test("the saved picture has the rank that was shown", async () => {
  await errorAtRank(2);
  const { name, bytes } = await saved(page, "#save");
  expect(name).toBe("steps-rank-2.png");
  await drop(page, { [name]: bytes });
  await textOf(page, "#facts", /steps-rank-2\.png, 40 × 30/);
  expect(await errorAtRank(2)).toBe(0);
  expect(await errorAtRank(1)).toBeCloseTo(Math.sqrt(100 ** 2 / 12), 1);
  await drop(page, { "steps.png": await steps(40, 30) });
  await textOf(page, "#facts", /steps\.png/);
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
