import { Isometry3, Mesh, samplePoissonDisk, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { readPoints, writePoints, writeStl } from "@orthant/geometry/io";
import { Random } from "@orthant/linalg-core";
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
  page = await site.open("demos/inspection.html");
});

/** A corner with legs of 60, 80 and 40. */
const corner = new Mesh([0, 0, 0, 60, 0, 0, 0, 80, 0, 0, 0, 40], [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);
/** Three of its four faces. */
const seen = samplePoissonDisk(corner.subset([0, 1, 3]), 1).points;

/** A file of the points, turned by 2 radians and far from the origin. */
function scanOf(points, scale = 1) {
  const turn = UnitQuaternion.fromAxisAngle(new Vector3(1, 2, 3).normalize(), 2);
  const moved = new Isometry3(new Vector3(5e5, -4e6, 300), turn).transformPoints(points);
  return writePoints({ points: moved.map((value) => value * scale) });
}

/** The floor swells by 0.5 around (20, 20), and a wall is dented by 0.25. */
const flawed = seen.map((value, i) => {
  const [x, y, z] = seen.subarray(i - (i % 3));
  if (i % 3 === 2 && z === 0 && Math.hypot(x - 20, y - 20) < 4) return -0.5;
  return i % 3 === 0 && x === 0 && Math.hypot(y - 20, z - 10) < 4 ? 0.25 : value;
});
const flawCount = flawed.filter((value, i) => value !== seen[i]).length;

test("starts with the sample aligned, colored and judged, and shows progress on the way", async () => {
  await textOf(page, "#verdict", /^Fail\n.* simulated points are beyond ±0\.\d\.$/);
  const degrees = (UnitQuaternion.fromEuler(1.1, -0.4, 2).angle() * 180) / Math.PI;
  expect(Number(/turned by (.*)°/.exec(await page.innerText("#result"))[1])).toBeCloseTo(degrees, 0);
  expect(await tasksShown(page)).toEqual(expect.arrayContaining(["Aligning", "Measuring"]));
  expect(await page.getAttribute("#legend", "aria-label")).toMatch(/from −0\.\d, in blue, to \+0\.\d, in red/);
  await screenshot(page, "inspection");
  const { red, blue, light } = await colorsOnStage(page);
  expect(Math.min(red, blue)).toBeGreaterThan(0.004);
  expect(light).toBeGreaterThan(0.08);
});

test("the section moves, and cuts the part open", async () => {
  await textOf(page, "#section", /^y = 0: 3 curves/);
  const whole = await colorsOnStage(page);
  await page.check("#cut");
  await page.fill("#position", "0.3");
  await textOf(page, "#section", /^y = -10\.\d: /);
  expect((await colorsOnStage(page)).light).toBeLessThan(0.8 * whole.light);
  await screenshot(page, "inspection-cut");
  await page.uncheck("#cut");
});

test("a wider scale pales the colors", async () => {
  await page.fill("#range", "5");
  expect((await colorsOnStage(page)).red).toBeLessThan(0.001);
});

test("a dropped part and a partial scan are told apart, aligned from far away and measured", async () => {
  await drop(page, { "=1+1, é.xyz": `${scanOf(flawed)}nan nan nan\r\n`, "corner.stl": writeStl(corner) });
  await textOf(page, "#facts", /corner\.stl, 4 faces[\s\S]*=1\+1, é\.xyz/);
  expect(await page.innerText("#result")).toMatch(/−0\.25 to 0\.5,[\s\S]*turned by 114\.6°/);
  // Halfway up, the section is a right triangle with legs of 30 and 40.
  await page.click('label:has([name="axis"][value="2"])');
  await textOf(page, "#section", /^z = 20: 1 curve, 120 long/);
});

test("the tolerance decides the verdict, and its field shows the one in use", async () => {
  await page.fill("#tolerance", "0.6");
  await page.press("#tolerance", "Enter");
  await textOf(page, "#verdict", /^Pass\nAll [\d,]+ points are within ±0\.6\.$/);
  await page.press("#tolerance", "ArrowDown");
  await page.press("#tolerance", "ArrowDown");
  await textOf(page, "#verdict", /^Fail\n.*±0\.4\.$/);
  expect(await page.innerText("#result")).toMatch(/\s0 points inside, [1-9]\d outside/);
  await page.fill("#tolerance", "-3");
  await page.press("#tolerance", "Tab");
  expect(await page.inputValue("#tolerance")).toBe("0.4");
});

test("the colored scan and the report are saved, and a file's name stays text", async () => {
  await page.fill("#tolerance", "0.2");
  await page.uncheck("#strays");
  const ply = await saved(page, "#save-scan");
  const { points, colors, scalars } = readPoints(ply.bytes);
  expect(ply.name).toBe("=1+1, é-deviation.ply");
  expect(points.length).toBe(flawed.length);
  expect(Math.max(...points.map((value, i) => Math.abs(value - flawed[i])))).toBeLessThan(1e-4);
  const highest = Math.floor(flawed.indexOf(-0.5) / 3);
  expect(scalars.deviation[highest]).toBeCloseTo(0.5, 4);
  expect([...colors.subarray(3 * highest, 3 * highest + 3)]).toEqual([214, 40, 46]);

  const report = (await saved(page, "#save-report")).bytes.toString();
  expect(report).toMatch(/^\uFEFFquantity,value\nverdict,fail\ntolerance,0.2\nwarnings,none\npart,corner.stl\n/);
  expect(report).toContain(`\nscan,"'=1+1, é.xyz"\n`);
  expect(report).toContain(`\nwithin,${flawed.length / 3 - flawCount}\n`);
  await page.check("#strays");
});

test("the keyboard reaches every control", async () => {
  expect(await unreachableByKeyboard(page)).toEqual([]);
});

test("a bad file's error is text, and the result before it stays", async () => {
  await pick(page, "#part", `${MARKUP}.stl`, writeStl(corner).subarray(0, 150));
  await expectErrorAsText(page, /readMesh/);
  await pick(page, "#scan", `${MARKUP}.xyz`, "1 2 3\n4 5 6\n7 eight 9\n");
  await expectErrorAsText(page, /line 3/);
  await page.fill("#position", "0.75");
  await textOf(page, "#section", /^z = 30: 1 curve, 60 long/);
});

test("1% of strays and a heap of missing returns are a good fit, and fail the part only if they are counted", async () => {
  const random = new Random(1);
  const strays = Array.from({ length: 3 * Math.ceil(seen.length / 300) }, () => random.normal(20, 100));
  await pick(page, "#scan", "strays.xyz", scanOf([...seen, ...strays, ...new Array(30).fill(-50)]));
  await textOf(page, "#facts", /strays\.xyz/);
  expect(await page.innerText("#verdict")).toMatch(/^Pass\n.*±0\.2\.$/);
  expect(await page.innerText("#result")).toContain(`${strays.length / 3 + 10} left out`);
  await page.uncheck("#strays");
  await textOf(page, "#verdict", /^Fail\n/);
});

test("a scan in other units is noticed before it is aligned, and one key rescales it", async () => {
  await page.evaluate(() => globalThis.tasks.clear());
  await pick(page, "#scan", `${MARKUP}.xyz`, scanOf(seen, 1 / 25.4));
  await page.waitForSelector("#units[open]");
  expect(await page.innerText("#hint")).toContain(`${MARKUP}.xyz is too small for the part, as if it were in inches`);
  expect(await tasksShown(page)).not.toContain("Aligning");
  await screenshot(page, "inspection-units");
  await page.keyboard.press("Enter");
  await textOf(page, "#facts", /rescaled × 25\.4/);
  expect(await page.innerText("#verdict")).toMatch(/^Pass\n/);
});

test("the question and the alignment can be cancelled, and the result before them stays", async () => {
  await pick(page, "#scan", "large.xyz", scanOf(seen, 1000));
  await page.waitForSelector("#units[open]");
  await page.keyboard.press("Escape");
  await page.waitForSelector("#busy", { state: "hidden" });
  // The page itself presses the button, since the work may be over before a click from here arrives.
  await page.evaluate(() => {
    const task = document.getElementById("task");
    const observer = new MutationObserver(() => {
      if (task.textContent !== "Aligning") return;
      observer.disconnect();
      document.getElementById("cancel").click();
    });
    observer.observe(task, { childList: true });
  });
  await pick(page, "#scan", "long.xyz", scanOf(flawed));
  await page.fill("#position", "0.5");
  await textOf(page, "#section", /^z = 20: 1 curve, 120 long/);
  expect(await page.innerText("#facts")).toMatch(/rescaled × 25\.4/);
  expect(await page.isVisible("#failure")).toBe(false);
});

test("a scan that is kept in other units is called a poor fit", async () => {
  await pick(page, "#scan", "kept.xyz", scanOf(seen, 2.54));
  await page.click("#keep");
  await textOf(page, "#verdict", /^Fail, but in doubt\n[\s\S]*a poor fit[\s\S]*scaled by 0\.394/);
  await screenshot(page, "inspection-doubtful");
});

test("a second part is a fresh start", async () => {
  await pick(page, "#part", "second.stl", writeStl(corner.scale(10)));
  await textOf(page, "#facts", /second\.stl[\s\S]*simulated/);
  expect(await page.inputValue("#tolerance")).toBe("1");
  expect(await page.isChecked("#strays")).toBe(true);
  expect(await page.innerText("#section")).toMatch(/^y = 400: /);
});

test("a scan goes with a part that is still being opened, and a symmetric part's pose is called ambiguous", async () => {
  const regular = new Mesh([0, 0, 0, 50, 0, 0, 0, 50, 0, 0, 0, 50], corner.faces);
  await pick(page, "#part", "regular.stl", writeStl(regular));
  await pick(page, "#scan", "turned.xyz", scanOf(samplePoissonDisk(regular, 1.5).points));
  await textOf(page, "#facts", /regular\.stl[\s\S]*turned\.xyz/);
  expect(await page.innerText("#verdict")).toMatch(/^Pass, but in doubt\n[\s\S]*3 or more poses fit equally well/);
});
