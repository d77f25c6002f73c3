import { Isometry3, Mesh, samplePoissonDisk, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { writeStl } from "@orthant/geometry/io";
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
  page = await site.open("demos/inspection.html");
});

/** A corner with legs of 60, 80 and 40. */
const corner = new Mesh([0, 0, 0, 60, 0, 0, 0, 80, 0, 0, 0, 40], [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);

/** Exact but for one point 0.5 outside and one 0.25 inside, turned by 2 radians, and far from the origin. */
function scanOfCorner() {
  const points = [...samplePoissonDisk(corner, 1.5).points, 10, 10, -0.5, 0.25, 20, 10];
  const pose = new Isometry3(
    new Vector3(5e5, -4e6, 300),
    UnitQuaternion.fromAxisAngle(new Vector3(1, 2, 3).normalize(), 2),
  );
  const moved = pose.transformPoints(points);
  return Array.from({ length: moved.length / 3 }, (_, i) => moved.subarray(3 * i, 3 * i + 3).join(" ")).join("\r\n");
}

test("starts with the sample aligned and colored, and shows progress on the way", async () => {
  await textOf(page, "#result", /converged, after a turn of 19\.\d°/);
  expect(await tasksShown(page)).toEqual(expect.arrayContaining(["Aligning", "Measuring"]));
  expect(await page.getAttribute("#legend", "aria-label")).toMatch(/from −0\.\d, in blue, to \+0\.\d, in red/);
  const { red, blue, light } = await colorsOnStage(page);
  expect(Math.min(red, blue)).toBeGreaterThan(0.004);
  expect(light).toBeGreaterThan(0.08);
  await screenshot(page, "inspection");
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
  await textOf(page, "#result", /100\.0% of the points/);
  expect((await colorsOnStage(page)).red).toBeLessThan(0.001);
});

test("a dropped scan and part are told apart, aligned from far away and measured", async () => {
  await drop(page, { "measured.xyz": `${scanOfCorner()}\r\nnan nan nan\r\n`, "corner.stl": writeStl(corner) });
  await textOf(page, "#facts", /corner\.stl, 4 faces[\s\S]*measured\.xyz/);
  expect(await page.innerText("#result")).toMatch(/−0\.25 to 0\.5,[\s\S]*converged, after a turn of 114\.6°/);
  // Halfway up, the section is a right triangle with legs of 30 and 40.
  await page.fill("#position", "0.5");
  await page.click('label:has([name="axis"][value="2"])');
  await textOf(page, "#section", /^z = 20: 1 curve, 120 long/);
  await screenshot(page, "inspection-dropped");
});

test("a bad file's error is text, and the result before it stays", async () => {
  await pick(page, "#part", `${MARKUP}.stl`, writeStl(corner).subarray(0, 150));
  await expectErrorAsText(page, /readMesh/);
  await pick(page, "#scan", `${MARKUP}.xyz`, "1 2 3\n4 5 6\n7 eight 9\n");
  await expectErrorAsText(page, /line 3/);
  await page.fill("#position", "0.75");
  await textOf(page, "#section", /^z = 30: 1 curve, 60 long/);
});

test("a scan in other units is called a poor fit", async () => {
  await pick(page, "#part", "inches.stl", writeStl(corner.scale(1 / 25.4)));
  await textOf(page, "#result", /a poor fit/);
});
