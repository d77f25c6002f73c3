import { manipulability, robotFromJSON, withTool } from "@orthant/kinematics";
import { NotUrError, readUrdf, urFromUrdf } from "@orthant/kinematics/urdf";
import { ParseError, Random } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { hasTestData } from "#test-data";
import { expectValid, near, placed, randomJoints, robotFile, sameAngles, sampleUrdf, serialUrdf } from "../support.js";

const QUARTER = Math.PI / 2;

/** An arm with three parallel axes, with reversed axes, sideways offsets and a bent zero. */
function armUrdf({ side = 0.11, forearm = 0.35, most = 7, tilt = 0 } = {}) {
  const joints = [
    ["0.2 -0.1 0.1", "0.3 0.2 1", "0 0 -1"],
    [`${side / 2} 0.1 0.15`, `${tilt} 0 0`, "0 1 0"],
    ["0 -0.1 0.4", "0 0 0", "0 -1 0"],
    [`${forearm} 0 0`, "0 0 0", "0 1 0"],
    [`${side / 5} ${side} 0`, "0 0 0", "0 0 -1"],
    ["0 0.08 -0.1", "0 0 0", "0 1 0"],
  ].map(([xyz, rpy, axis]) => [
    "revolute",
    `<origin xyz="${xyz}" rpy="${rpy}"/><axis xyz="${axis}"/><limit lower="${-most}" upper="${most}" velocity="2"/>`,
  ]);
  return serialUrdf([...joints, ["fixed", `<origin xyz="0 0.05 0" rpy="${-QUARTER} 0 0"/>`]]);
}
const armOf = (options) => urFromUrdf(readUrdf(armUrdf(options)));

const POSTURES = {
  random: (random) => random.uniform(-3, 3),
  square: (random) => QUARTER * Math.floor(random.uniform(-2, 3)),
  mixed: (random) => (random.uniform(0, 1) < 0.6 ? QUARTER * Math.floor(random.uniform(-1, 2)) : random.uniform(-3, 3)),
  "nearly square": (random) => POSTURES.square(random) + random.uniform(-1, 1) * 10 ** random.uniform(-11, -2),
};

function expectRoundTrips(robot, draw, count, continuesWithin = 2e-3) {
  const random = new Random(1);
  for (let trial = 0; trial < count; trial++) {
    const joints = robot.limits.map(() => draw(random));
    if (!robot.isWithinLimits(joints)) continue;
    const pose = robot.forward(joints);
    const [all, continuing] = [robot.inverse(pose), robot.inverseContinuing(pose, joints)];
    expectValid(robot, pose, [...all, ...continuing]);
    const isRepeated = all.some((a, i) => all.slice(0, i).some((b) => sameAngles(a, b, 1e-7)));
    if (
      all.length === 0 ||
      all.length > 8 ||
      isRepeated ||
      !sameAngles(continuing[0] ?? [9], joints, continuesWithin)
    ) {
      expect.fail(`${joints} gave ${all.length} solutions, and continued at ${continuing[0]}`);
    }
  }
}

describe.each(Object.entries(POSTURES))("%s postures", (_, draw) => {
  it.each([
    ["an oblique arm", {}],
    ["an arm with tight limits", { most: QUARTER }],
    ["an arm without offsets, whose links fold onto each other", { side: 0, forearm: 0.4 }],
  ])("are solved on %s", (_, options) => expectRoundTrips(armOf(options), draw, 300, options.side === 0 ? 9 : 2e-3));

  it.skipIf(!hasTestData).each(["ur5", "ur5e"])("are solved on the %s", (name) => {
    const robot = urFromUrdf(readUrdf(robotFile(`packages/ur_description/urdf/${name}.urdf`)));
    expect(robot.deviation).toBeLessThan(1e-9);
    expectRoundTrips(robot, draw, 300, 0.02);
  });
});

describe("urFromUrdf", () => {
  const robot = armOf();
  const joints = [0.4, -0.5, 0.9, 0.3, 1.1, -0.7];
  const pose = robot.forward(joints);

  it("gives the solutions that a numerical search finds", () => {
    const chain = readUrdf(armUrdf()).chain();
    const random = new Random(2);
    const counts = Array.from({ length: 12 }, () => {
      const target = robot.forward(randomJoints(robot, random));
      const [closed, searched] = [robot.inverse(target), chain.inverseAll(target, { maxRestarts: 150 })];
      expectValid(chain, target, searched, 1e-7);
      expect(searched).toHaveLength(closed.length);
      expect(closed.every((a) => searched.some((b) => sameAngles(a, b, 1e-4)))).toBe(true);
      return closed.length;
    });
    expect(counts).toContain(8);
    expect(robot.inverse(placed(9, 0, 0))).toEqual([]);
  });

  it("moves a free joint only as far as a limit asks", () => {
    const tight = armOf({ most: 1 });
    const singular = tight.forward([0, 0.2, 0.3, 0.9, 0, 0.9]);
    const solutions = tight.inverse(singular);
    expectValid(tight, singular, solutions);
    expect(solutions[0].some((angle) => Math.abs(Math.abs(angle) - 1) < 1e-9)).toBe(true);
  });

  it("refines against a file whose right angles are rounded", () => {
    const rough = armOf({ tilt: 4e-6 });
    expect(rough.deviation).toBeGreaterThan(1e-6);
    expectRoundTrips(rough, POSTURES.random, 30);
  });

  it("holds the sixth joint, with a tool on its axis or off it", () => {
    for (const held of [robot, withTool(robot, placed(0.05, 0, 0.1, 0.3))]) {
      const solutions = held.inverse(held.forward(joints).compose(placed(0, 0, 0, 0, 0, 1)), { j6: -0.7 });
      expectValid(held, held.forward(joints), solutions, 1e-8, true);
      expect(solutions).toContainEqual(near(joints, 6));
    }
  });

  it("names its singularities", () => {
    expect(robot.singularities(joints)).toEqual([]);
    const upright = armOf({ side: 0 });
    for (const [arm, at, name] of [
      [robot, joints.with(4, 0), "wrist"],
      [robot, joints.with(2, QUARTER), "elbow"],
      [upright, [0, Math.atan2(-0.35, 0.3), 0, 0, 1, 0], "shoulder"],
    ]) {
      expect(arm.singularities(at)).toEqual([name]);
      expect(manipulability(arm, at)).toBeLessThan(1e-12);
    }
  });

  it("is stored, and says why another arm is none", () => {
    const form = JSON.parse(JSON.stringify(robot));
    expect(robotFromJSON(form).inverse(pose).flat()).toEqual(near(robot.inverse(pose).flat(), 12));
    expect(robotFromJSON(form).velocityLimits).toEqual([2, 2, 2, 2, 2, 2]);
    const other = readUrdf(sampleUrdf);
    expect(() => robotFromJSON({ ...form, chain: other.chain().toJSON() })).toThrow(ParseError);
    expect(() => urFromUrdf(other)).toThrow(NotUrError);
    expect(() => urFromUrdf(other)).toThrow(/axes 3 and 4 .* from parallel/);
    expect(() => urFromUrdf(other, { tip: "wrist" })).toThrow(/5 moving joints/);
  });
});
