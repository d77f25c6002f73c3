import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readUrdf } from "@orthant/kinematics/urdf";
import { beforeAll, expect, test } from "vitest";
import { hasTestData, testDataPath } from "#test-data";
import { root } from "../../../.config/workspace.js";
import {
  colorsOnStage,
  drop,
  expectErrorAsText,
  MARKUP,
  type Page,
  pick,
  screenshot,
  textOf,
  useSite,
} from "./support.js";

const urdf = readFileSync(join(root, "examples/samples/arm.urdf"), "utf8");
const site = useSite();
let page: Page;

beforeAll(async () => {
  page = await site.open("demos/robot.html");
});

const toolPosition = () => Promise.all(["#x", "#y", "#z"].map(async (id) => Number(await page.inputValue(id))));

/** How far the worst of the listed solutions, which are in whole degrees, leaves the tool from where it should be. */
async function worstMiss() {
  const [x, y, z] = await toolPosition();
  const rows = await page.locator("#solutions .joints").allInnerTexts();
  const chain = readUrdf(urdf).chain();
  const misses = rows.map((row) => {
    const joints = row.match(/-?\d+/g).map((degrees) => (degrees * Math.PI) / 180);
    return chain.forward(joints).translation.distanceTo({ x, y, z });
  });
  return rows.length === 0 ? Infinity : Math.max(...misses);
}

async function dragTool(right, down) {
  // The label hangs 18 pixels to the right of the tool and below it.
  const { x, y } = await page.locator("#handle").boundingBox();
  await page.mouse.move(x - 18, y - 18);
  await page.mouse.down();
  await page.mouse.move(x - 18 + right, y - 18 + down, { steps: 3 });
  await page.mouse.up();
}

test("starts with the sample's eight solutions, of which two hit the box", async () => {
  await textOf(page, "#summary", /^8 solutions, 2 in collision$/);
  expect(new Set(await page.locator("#solutions .joints").allInnerTexts()).size).toBe(8);
  expect(await worstMiss()).toBeLessThan(0.02);
  expect((await colorsOnStage(page)).amber).toBeGreaterThan(0.01);
  await screenshot(page, "robot");
});

test("a chosen solution is drawn solid, with its colliding links in red", async () => {
  const before = await colorsOnStage(page);
  await page.locator("#solutions button", { hasText: "hits the box" }).first().click();
  await textOf(page, '#solutions [aria-pressed="true"]', /hits the box/);
  expect((await colorsOnStage(page)).red).toBeGreaterThan(before.red + 0.005);
  await screenshot(page, "robot-collision");
});

test("the solutions follow a dragged tool", async () => {
  const [, , z] = await toolPosition();
  await dragTool(-30, 70);
  expect((await toolPosition())[2]).toBeLessThan(z - 0.08);
  await expect.poll(worstMiss, { timeout: 60_000 }).toBeLessThan(0.02);
});

test("a tool out of reach has no solution", async () => {
  await page.fill("#x", "3");
  await textOf(page, "#summary", /^No solution/);
  expect(await page.textContent("#handle")).toBe("Out of reach");
});

test("a bad file's error is text, and the robot before it stays", async () => {
  await drop(page, { [`${MARKUP}.urdf`]: urdf.replace('xyz="0 0 0.18"', 'xyz="0 0 high"') });
  await expectErrorAsText(page, /high/);
  await page.fill("#x", "0.5");
  await textOf(page, "#summary", /^\d solutions/);
  await screenshot(page, "robot-error");
});

test("names in a file stay text", async () => {
  await pick(page, "#files", "mine.urdf", urdf.replace("sample_arm", "&lt;img id=injected src=x>"));
  expect(await textOf(page, "#facts", /mine\.urdf/)).toContain(MARKUP);
  expect(await page.locator("#injected").count()).toBe(0);
  expect(await page.isVisible("#error")).toBe(false);
});

test("a missing mesh is named, and may be dropped later", async () => {
  const mesh = '<mesh filename="package://mine/meshes/wrist.obj"/>';
  await drop(page, { "meshed.urdf": urdf.replace('<sphere radius="0.065"/>', mesh) });
  await textOf(page, "#facts", /Missing\s+wrist\.obj/);
  await drop(page, { "wrist.obj": "v 0 0 0\nv .05 0 0\nv 0 .05 0\nv 0 0 .05\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n" });
  await textOf(page, "#facts", /^(?![\s\S]*Missing)/);
  expect(await page.innerText("#facts")).toContain("meshed.urdf");
});

test("an arm with no shapes at all is solved, and checked as rods", async () => {
  await drop(page, { "bare.urdf": urdf.replace(/<collision>[\s\S]*?<\/collision>/g, "") });
  await textOf(page, "#facts", /bare\.urdf[\s\S]*rods stand in/);
  // Down there the wrist is inside the box.
  for (const [id, value] of [
    ["#x", "0.6"],
    ["#y", "-0.35"],
    ["#z", "0.4"],
  ])
    await page.fill(id, value);
  await textOf(page, '#solutions [aria-pressed="true"]', /forearm hits the box/);
});

test("an arm with no closed form is solved numerically", async () => {
  await drop(page, { "offset.urdf": urdf.replace('<origin xyz="0.1 0 0"/>', '<origin xyz="0.1 0 0.05"/>') });
  await textOf(page, "#facts", /offset\.urdf[\s\S]*numerical/);
  await textOf(page, "#summary", /^([2-9]|1[0-6]) solutions found/);
});

test.skipIf(!hasTestData)("opens a folder of ROS packages, with includes and meshes", async () => {
  await page.setInputFiles("#folder", testDataPath("robots", "packages"));
  await page.selectOption("#description", "packages/abb_irb2400_support/urdf/irb2400.xacro");
  await textOf(page, "#facts", /irb2400\.xacro[\s\S]*closed form/);
  await textOf(page, "#summary", /^\d solutions?,/);
  await screenshot(page, "robot-irb2400");
  await page.selectOption("#description", "packages/ur_description/urdf/ur5.urdf");
  await textOf(page, "#facts", /ur5\.urdf/);
  await textOf(page, "#summary", /^8 solutions found/);
  await screenshot(page, "robot-ur5");
});
