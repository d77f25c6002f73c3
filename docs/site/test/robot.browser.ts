import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Isometry3, Vector3 } from "@orthant/geometry";
import { CollisionScene } from "@orthant/kinematics/planning";
import { readUrdf } from "@orthant/kinematics/urdf";
import { Ball } from "@orthant/query";
import { beforeAll, describe, expect, test } from "vitest";
import { hasTestData, testDataPath } from "#test-data";
import { root } from "../../../.config/workspace.js";
import { finderOf } from "../demos/robot/package-files.js";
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

const urdf = readFileSync(join(root, "examples/samples/arm.urdf"), "utf8");
const model = readUrdf(urdf);
const chain = model.chain();
const site = useSite();
let page: Page;

beforeAll(async () => {
  page = await site.open("demos/robot.html");
});

const FIELDS = ["#x", "#y", "#z"];
const CHOSEN = '#solutions [aria-pressed="true"]';
const fields = () => Promise.all(FIELDS.map(async (id) => Number(await page.inputValue(id))));
const select = (value) => page.press(`input[value="${value}"]`, "Space");
const eventually = (read) => expect.poll(read, { timeout: 60_000 });
const radiansIn = (row) => row.match(/-?\d+/g).map((degrees) => (degrees * Math.PI) / 180);
const toolAt = async () => chain.forward(radiansIn(await page.innerText(`${CHOSEN} .joints`)));

async function type(...values) {
  for (const [i, value] of values.entries()) await page.fill(FIELDS[i], String(value));
}

/** How far the worst of the listed solutions, which are in whole degrees, leaves the tool from where it should be. */
async function worstMiss() {
  const [x, y, z] = await fields();
  const rows = await page.locator("#solutions .joints").allInnerTexts();
  const misses = rows.map((row) => chain.forward(radiansIn(row)).translation.distanceTo({ x, y, z }));
  return rows.length === 0 ? Infinity : Math.max(...misses);
}

/** Takes hold of the middle of the handles, and keeps the button down. */
async function drag(tag, right, down) {
  // The label hangs 18 pixels to the right of its object and below it.
  const { x, y } = await page.locator(tag).boundingBox();
  await page.mouse.move(x - 18, y - 18);
  await page.mouse.down();
  await page.mouse.move(x - 18 + right, y - 18 + down, { steps: 2 });
}

async function savedMotion() {
  const { name, bytes } = await saved(page, "#save");
  const [header, ...lines] = bytes.toString().trim().split(/\r?\n/);
  const rows = lines.map((line) => line.split(",").map(Number));
  const part = (first) => rows.map((row) => row.slice(first, first + 6));
  return { name, header, duration: rows.at(-1)[0], joints: part(1), speeds: part(7), accelerations: part(13) };
}

const peakOf = (rows) => Math.max(...rows.flat().map(Math.abs));
const peakShown = async (id) => Number((await page.innerText(`#${id}-peak`)).match(/[\d.]+/)[0]);

async function openWith(name, text) {
  await drop(page, { [name]: text });
  await textOf(page, "#facts", new RegExp(name));
}

describe("the sample", () => {
  test("opens with every solution of the start, and a path around the box", async () => {
    await textOf(page, "#verdict", /^A path of \d+ waypoints/);
    await textOf(page, "#summary", /^4 solutions, 0 in collision$/);
    const rows = await page.locator("#solutions .joints").allInnerTexts();
    expect(new Set(rows).size).toBe(rows.length);
    expect(await worstMiss()).toBeLessThan(0.02);
    expect((await colorsOnStage(page)).amber).toBeGreaterThan(0.005);
    await screenshot(page, "robot");
    expect(await unreachableByKeyboard(page)).toEqual([]);
  });

  test("saves a motion from the start to the goal that keeps the limits and avoids the box", async () => {
    const places = [];
    for (const value of ["goal", "start", "box"]) {
      await select(value);
      places.push(new Vector3(...(await fields())));
    }
    const [goal, start, box] = places;
    await textOf(page, "#verdict", /^A path of/);
    const { name, header, joints, speeds, accelerations } = await savedMotion();
    expect([name, header.split(",").slice(0, 2)]).toEqual(["arm-trajectory.csv", ["time", "joint_1"]]);
    expect(chain.forward(joints[0]).translation.distanceTo(start)).toBeLessThan(0.001);
    expect(chain.forward(joints.at(-1)).translation.distanceTo(goal)).toBeLessThan(0.001);
    expect(speeds.every((row) => row.every((speed, i) => Math.abs(speed) <= chain.velocityLimits[i]))).toBe(true);
    expect(peakOf(accelerations)).toBeLessThanOrEqual(8);
    expect(await peakShown("speed")).toBeCloseTo(peakOf(speeds), 0);
    // The arm weighs 25 kg beyond its shoulder, whose limit is 300 N m.
    expect(await peakShown("torque")).toBeGreaterThan(50);
    expect(await peakShown("torque")).toBeLessThanOrEqual(300);
    // A ball inside the top of the box, which the direct way would hit.
    const pose = Isometry3.fromTranslation(box.x, box.y, 2 * box.z - 0.065);
    const scene = new CollisionScene(model, { obstacles: { ball: { shape: new Ball(0.06), pose } } });
    expect(scene.isMotionFree(joints[0], joints.at(-1))).toBe(false);
    expect(joints.filter((each) => !scene.isFree(each))).toEqual([]);
  });

  test("plays to the end, and steps by the arrow keys", async () => {
    await page.press("#play", "Enter");
    await textOf(page, "#clock", /^([\d.]+) of \1 s$/);
    expect(await page.innerText("#play")).toBe("Play");
    await page.press("#time", "ArrowLeft");
    expect(await page.inputValue("#time")).toBe("0.99");
    await page.fill("#time", "0.45");
    await screenshot(page, "robot-playing");
  });

  test("plans again while the box is dragged", async () => {
    await drag("#box-tag", -60, 170);
    await textOf(page, "#verdict", /^A direct path/);
    await page.mouse.up();
  });

  test("the fields move the box, and not the tool, once the box is chosen", async () => {
    await select("move");
    const [tool, solution] = [await fields(), await page.innerText(`${CHOSEN} .joints`)];
    await select("box");
    await type(...tool);
    await textOf(page, "#verdict", /^No path: at the start, \w+ hits the box/);
    expect(await page.innerText(`${CHOSEN} .joints`)).toBe(solution);
    expect(await page.isDisabled("#save")).toBe(true);
    expect((await colorsOnStage(page)).red).toBeGreaterThan(0.005);
    await type(-1, 1, 0.2);
    await select("move");
    expect(await fields()).toEqual(tool);
  });

  test("the fields turn the tool in its place, once turning is chosen", async () => {
    const before = await toolAt();
    await select("turn");
    expect(await page.innerText('label[for="y"]')).toBe("pitch");
    await type(170, 30, 40);
    const miss = async () => {
      const { roll, pitch, yaw } = (await toolAt()).rotation.toEuler();
      return Math.hypot(...[roll, pitch, yaw].map((angle, i) => (angle * 180) / Math.PI - [170, 30, 40][i]));
    };
    await eventually(miss).toBeLessThan(3);
    expect((await toolAt()).translation.distanceTo(before.translation)).toBeLessThan(0.03);
    await select("move");
  });

  test("the solutions follow a dragged tool, and one is chosen by keyboard", async () => {
    const [, , z] = await fields();
    await drag("#start-tag", 10, 30);
    await page.mouse.up();
    expect((await fields())[2]).toBeLessThan(z - 0.03);
    await eventually(worstMiss).toBeLessThan(0.02);
    const other = page.locator('#solutions [aria-pressed="false"]').last();
    const wanted = await other.innerText();
    await other.press("Enter");
    await eventually(() => page.innerText(`${CHOSEN}:focus`)).toBe(wanted);
    await textOf(page, "#verdict", /^A (direct )?path/);
    const startMiss = async () => {
      const [first] = (await savedMotion()).joints;
      return Math.hypot(...radiansIn(wanted).map((angle, i) => angle - first[i]));
    };
    await eventually(startMiss).toBeLessThan(0.03);
  });

  test("fits a phone", async () => {
    const desktop = page.viewportSize();
    await page.setViewportSize({ width: 390, height: 1500 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    await screenshot(page, "robot-phone");
    await page.setViewportSize(desktop);
  });

  test("a goal out of reach has no solution and no path", async () => {
    await select("goal");
    await page.fill("#x", "3");
    await textOf(page, "#summary", /^No solution/);
    await textOf(page, "#verdict", /^No path: the goal is out of reach/);
    expect(await page.textContent("#goal-tag")).toBe("Goal: out of reach");
  });
});

describe("a user's files", () => {
  test("a bad file's error is text, and the robot before it stays", async () => {
    await drop(page, { [`${MARKUP}.urdf`]: urdf.replace('xyz="0 0 0.18"', 'xyz="0 0 high"') });
    await expectErrorAsText(page, /high/);
    await page.fill("#x", "0.5");
    await textOf(page, "#summary", /^\d solutions/);
    await select("start");
  });

  test("names in a file stay text", async () => {
    await pick(page, "#files", "mine.urdf", urdf.replace("sample_arm", "&lt;img id=injected src=x>"));
    expect(await textOf(page, "#facts", /mine\.urdf/)).toContain(MARKUP);
    expect(await page.locator("#injected").count()).toBe(0);
    expect(await page.isVisible("#error")).toBe(false);
  });

  test("a missing mesh is named, and may be dropped later", async () => {
    const mesh = '<mesh filename="package://mine/meshes/wrist.obj"/>';
    await openWith("meshed.urdf", urdf.replace('<sphere radius="0.065"/>', mesh));
    expect(await page.innerText("#missing")).toMatch(/^1 missing mesh\s+package:\/\/mine\/meshes\/wrist\.obj$/);
    await drop(page, { "wrist.obj": "v 0 0 0\nv .05 0 0\nv 0 .05 0\nv 0 0 .05\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n" });
    await page.waitForSelector("#missing", { state: "hidden" });
    expect(await page.innerText("#facts")).toContain("meshed.urdf");
  });

  test("an arm with no shapes, inertias or speeds is checked as rods, and nothing is made up for it", async () => {
    await openWith("bare.urdf", urdf.replace(/<(collision|inertial)>[\s\S]*?<\/\1>| velocity="[^"]*"/g, ""));
    expect(await page.innerText("#facts")).toContain("rods stand in");
    await textOf(page, "#verdict", /^A path of/);
    expect(await page.innerText("#speed-note")).toContain("no velocity limits");
    expect(await page.isDisabled("#save")).toBe(true);
    await page.fill("#speed", "0.5");
    await textOf(page, "#speed-peak", /0\.5$/);
    expect(await page.innerText("#torque-note")).toContain("no inertias");
    expect(await page.innerText("#torque-peak")).toBe("");
    await page.fill("#speed", "-1");
    await page.press("#speed", "Tab");
    expect(await page.inputValue("#speed")).toBe("");
  });

  test("an arm with no closed form is solved numerically", async () => {
    await openWith(
      "offset.urdf",
      urdf.replace('<origin xyz="0.1 0 0"/>', '<origin xyz="0.1 0 0.05"/>').replace('"0.36 0 0"', '"0.36 0 0.03"'),
    );
    expect(await page.innerText("#facts")).toContain("numerical");
    await textOf(page, "#summary", /^([2-9]|1[0-6]) solutions found/);
  });

  test("a long search shows its progress, and is cancelled by Escape", async () => {
    // Its only joint cannot take it past the box.
    const gate = `<robot name="gate"><link name="post"/><link name="end"/>
      <link name="bar"><collision><origin xyz="0.5 0 0"/><geometry><box size="1 0.05 0.05"/></geometry></collision></link>
      <joint name="hinge" type="revolute"><parent link="post"/><child link="bar"/><origin xyz="0 0 0.1"/>
        <axis xyz="0 0 1"/><limit lower="-2" upper="2"/></joint>
      <joint name="tip" type="fixed"><parent link="bar"/><child link="end"/><origin xyz="1 0 0"/></joint>
    </robot>`;
    await drop(page, { "gate.urdf": gate });
    await eventually(() => tasksShown(page)).toContain("Searching for a path");
    expect(await page.isVisible("#cancel")).toBe(true);
    await page.keyboard.press("Escape");
    await textOf(page, "#verdict", /^No path: the search was cancelled/);
  });

  test.for([
    ["package://a/meshes/base.stl", ["ws/b/meshes/base.stl"], undefined],
    ["package://b/meshes/base.stl", ["ws/a/meshes/base.stl"], undefined],
    ["package://meshes/base.stl", ["ws/b/meshes/base.stl"], undefined],
    ["meshes/base.stl", ["ws/b/meshes/base.stl"], undefined],
    ["package://a/visual/base.stl", ["ws/a/collision/base.stl"], undefined],
    ["package://a/meshes/hand.stl", ["hand.stl"], undefined],
    ["package://a/meshes/base.stl", ["base.stl"], "base.stl"],
    ["package://b/meshes/base.stl", ["ws/a/meshes/base.stl", "ws/b/meshes/Base.STL"], "ws/b/meshes/Base.STL"],
    ["package://c/base.stl", ["ws/more/c-main/package.xml", "ws/more/c-main/base.stl"], "ws/more/c-main/base.stl"],
    ["../meshes/base.stl", ["ws/b/meshes/base.stl", "ws/a/meshes/base.stl"], "ws/a/meshes/base.stl"],
    ["file:///home/ws/a/meshes/base.stl", ["ws/a/meshes/base.stl"], "ws/a/meshes/base.stl"],
  ])("%s among %j is %s", async ([name, paths, expected]) => {
    const files = paths.map((path) => ({ path, content: new Blob(["<package><name>c</name></package>"]) }));
    const finder = await finderOf(files, "ws/a/urdf/a.urdf");
    expect(finder.mesh(name, [name, "package://gripper/meshes/hand.stl"])?.path).toBe(expected);
  });
});

describe.skipIf(!hasTestData)("real descriptions", () => {
  async function choose(path) {
    await page.selectOption("#description", path);
    await textOf(page, "#facts", new RegExp(path));
    await textOf(page, "#verdict", /^A (direct )?path/);
    return page.innerText("#facts");
  }

  test("the ABB has its COLLADA visuals and its SRDF", async () => {
    await page.setInputFiles("#folder", testDataPath("robots", "packages"));
    const facts = await choose("packages/abb_irb2400_support/urdf/irb2400.xacro");
    expect(facts).toMatch(/closed form \(OPW\)[\s\S]*abb_irb2400\.srdf, 15 pairs/);
    expect(await page.isVisible("#missing")).toBe(false);
    expect(await tasksShown(page)).toContain("Reading visual meshes");
    await screenshot(page, "robot-irb2400");
    await page.press("#states button", "Enter");
    await textOf(page, CHOSEN, /^(0°\s*){6}free/);
  });

  test.for([
    ["kuka_kr6_support", "kr6r700sixx.xacro"],
    ["fanuc_m20ia_support", "m20ia.xacro"],
  ])("%s lists its missing meshes, and takes neither the ABB's nor its SRDF", async ([folder, file]) => {
    expect(await choose(`packages/${folder}/urdf/${file}`)).toMatch(/SRDF\s+none[\s\S]*rods stand in/);
    const missing = await page.locator("#missing li").allInnerTexts();
    expect(missing).toHaveLength(14);
    expect(missing.filter((name) => !name.startsWith(`package://${folder}/`))).toEqual([]);
  });

  test("the UR's xacro opens once it has its argument", async () => {
    await page.selectOption("#description", "packages/ur_description/urdf/ur.urdf.xacro");
    await textOf(page, "#error", /ur5x/);
    await page.fill("#args", "ur_type:=ur5e");
    await page.press("#args", "Enter");
    await textOf(page, "#facts", /ur\.urdf\.xacro[\s\S]*closed form \(UR\)/);
    await textOf(page, "#summary", /^8 solutions,/);
    await textOf(page, "#torque-peak", /\d/);
  });

  test("the Panda is planned for as its SRDF's arm", async () => {
    await page.setInputFiles("#folder", testDataPath("planning", "panda"));
    await textOf(page, "#facts", /panda\/panda\.urdf[\s\S]*7 joints to panda_link8[\s\S]*panda\.srdf/);
    await textOf(page, "#torque-peak", /\d/);
    expect(await page.locator("#states button").allInnerTexts()).toEqual(["ready", "extended", "transport"]);
    await screenshot(page, "robot-panda");
  });
});
