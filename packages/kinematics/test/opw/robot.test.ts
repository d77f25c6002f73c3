import { inspect } from "node:util";
import { Isometry3 } from "@orthant/geometry";
import { OpwRobot, opwPresets, SerialChain } from "@orthant/kinematics";
import { InvalidValueError, ParseError, Random, ShapeError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { degrees, expectValid, missOf, near, placed, randomJoints, range, sameAngles } from "../support.js";

const irb = new OpwRobot(opwPresets.abbIrb2400_10);
const ZEROS = [0, 0, 0, 0, 0, 0];
const free = { min: -Infinity, max: Infinity };
const limited = (limits, preset = opwPresets.abbIrb2400_10) =>
  new OpwRobot(preset, { limits: ZEROS.map((_, i) => limits[i] ?? free) });

function randomParameters(random) {
  const [a1, a2, b] = [0, 0, 0].map(() => (random.uniform() < 0.3 ? 0 : random.uniform(-0.2, 0.2)));
  const [c1, c2, c3, c4] = [0, 0, 0, 0].map(() => random.uniform(0.2, 1));
  return {
    a1,
    a2,
    b,
    c1,
    c2,
    c3,
    c4,
    offsets: ZEROS.map(() => random.uniform(-3, 3)),
    signs: ZEROS.map(() => 2 * random.integer(2) - 1),
  };
}

function randomLimit(random) {
  const min = random.uniform(-7, 1);
  return [free, { min, max: min + random.uniform(2, 13) }, { min: random.uniform(1, 3), max: random.uniform(-3, 0.5) }][
    random.integer(3)
  ];
}

describe("forward", () => {
  it("agrees with a product of elementary motions, link by link", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 50; trial++) {
      const p = randomParameters(random);
      const robot = new OpwRobot(p);
      const joints = randomJoints(robot, random);
      const origins = [
        [0, 0, p.c1],
        [p.a1, p.b, 0],
        [0, 0, p.c2],
        [p.a2, 0, 0],
        [0, 0, p.c3],
        [0, 0, p.c4],
      ];
      let frame = Isometry3.identity();
      robot.linkPoses(joints).forEach((link, i) => {
        const angle = joints[i] * p.signs[i] - p.offsets[i];
        frame = frame.compose(
          "zyyzyz"[i] === "y" ? placed(...origins[i], 0, angle, 0) : placed(...origins[i], 0, 0, angle),
        );
        expect(missOf(link, frame)).toBeLessThan(1e-13);
      });
      expect(missOf(robot.forward(joints), frame)).toBeLessThan(1e-13);
    }
  });
});

describe("inverse", () => {
  it("finds the joints of any arm within any limits, singular or not", () => {
    const random = new Random(2);
    for (let trial = 0; trial < 4000; trial++) {
      const p = randomParameters(random);
      const robot = new OpwRobot(p, { limits: ZEROS.map(() => randomLimit(random)) });
      const joints = randomJoints(robot, random);
      if (trial % 4 === 1) joints[4] = (p.offsets[4] + Math.PI * random.integer(2)) * p.signs[4];
      const { min, max } = robot.limits[trial % 6];
      if (trial % 4 === 2 && Number.isFinite(min)) joints[trial % 6] = trial % 8 === 2 ? min : max;
      if (!robot.isWithinLimits(joints)) continue;
      const pose = robot.forward(joints);
      const all = robot.inverse(pose);
      const continuing = robot.inverseContinuing(pose, joints);
      const elsewhere = robot.inverseContinuing(pose, randomJoints(robot, random));
      expectValid(robot, pose, [...all, ...continuing, ...elsewhere]);
      for (const found of [all, elsewhere]) {
        expect(
          found.some((ours) => sameAngles(ours.slice(0, trial % 4 === 1 ? 3 : 6), joints)),
          `trial ${trial}`,
        ).toBe(true);
      }
      expect(continuing[0]).toEqual(near(joints, 6));
    }
  });

  it("gives eight distinct solutions, and none out of reach", () => {
    const solutions = irb.inverse(irb.forward([0.4, 0.2, 0.3, 0.5, 0.9, -1]));
    expect(new Set(solutions.map(String)).size).toBe(8);
    expect(irb.inverse(placed(3, 0, 0))).toEqual([]);
    expect(irb.inverse(placed(1e300, 1e300, 0))).toEqual([]);
  });

  it("keeps the singular branch: all zeros", () => {
    expect(irb.inverse(placed(0.94, 0, 1.455, 0, Math.PI / 2))).toContainEqual(near(ZEROS));
  });

  it.each([1e-9, -1e-9, 1e-12, 1e-7, 0, Math.PI, Math.PI - 1e-9])(
    "reaches the pose with the wrist bent by %d",
    (bend) => {
      for (const offset of [0, 0.7]) {
        const robot = new OpwRobot({ ...opwPresets.abbIrb2400_10, offsets: [0, 0, 0, 0, offset, 0] });
        const joints = [0.3, 0.1, 0.8, 0.3, bend + offset, 0.5];
        const pose = robot.forward(joints);
        for (const found of [robot.inverse(pose), robot.inverseContinuing(pose, ZEROS)]) {
          expectValid(robot, pose, found, 1e-9);
          expect(found.some((ours) => sameAngles(ours.slice(0, 3), joints))).toBe(true);
        }
        expect(robot.singularities(joints)).toEqual(["wrist"]);
      }
    },
  );

  it("reaches full stretch, and nothing beyond", () => {
    const joints = [0.2, Math.PI / 2, Math.atan2(0.135, 0.755) - Math.PI / 2, 0.3, 0.6, 0.1];
    const pose = irb.forward(joints);
    expect(irb.singularities(joints)).toEqual(["elbow"]);
    expect(irb.inverse(pose)).toContainEqual(near(joints, 6));
    expectValid(irb, pose, irb.inverse(pose));
    expect(irb.inverse(pose.appendTranslation({ x: 1e-7, y: 0, z: 0 }))).toEqual([]);
  });

  it("leaves J1 where it was when the wrist center is on its axis", () => {
    const pose = placed(0, 0, 1.6, 0.3, 0.4, 0.5).compose(placed(0, 0, 0.085));
    const [first] = irb.inverseContinuing(pose, [0.7, -0.8, 0, 0, 0, 0]).filter((joints) => joints[0] === 0.7);
    expect(irb.singularities(first)).toEqual(["shoulder"]);
    expect(irb.inverse(pose)).toHaveLength(8);
    expectValid(irb, pose, [first, ...irb.inverse(pose)]);
    expect(irb.singularities([0, 0.2, 0.1, 0, 0.5, 0])).toEqual([]);
  });

  it("finds tidy postures of every preset again, where singularities and limits coincide", () => {
    const random = new Random(4);
    for (const preset of Object.values(opwPresets)) {
      for (let trial = 0; trial < 200; trial++) {
        const joints = ZEROS.map(() => (trial === 0 ? 0 : degrees(45 * random.integer(9) - 180)));
        const limits = joints.map((angle) => (trial % 2 === 0 ? free : { min: angle, max: angle + 2 }));
        const robot = new OpwRobot(preset, { limits });
        const pose = robot.forward(joints);
        expect(robot.inverseContinuing(pose, joints)[0], `${robot} at ${joints}`).toEqual(near(joints, 6));
        expect(robot.inverse(pose).length, `${robot} at ${joints}`).toBeGreaterThan(0);
        expectValid(robot, pose, robot.inverse(pose));
      }
    }
  });

  it("works in millimeters", () => {
    const robot = new OpwRobot({ a1: 100, a2: -135, b: 0, c1: 615, c2: 705, c3: 755, c4: 85 });
    const joints = [0.4, 0.2, 1.3, 0.5, 0.9, -1];
    expect(robot.inverse(robot.forward(joints))).toContainEqual(near(joints));
  });
});

describe("inverseContinuing", () => {
  const singular = irb.forward([0, 0.1, 0.2, 0.3, 0, 0.5]);

  it("shares a singular wrist's turn between J4 and J6", () => {
    expect(irb.inverseContinuing(singular, ZEROS)[0]).toEqual(near([0, 0.1, 0.2, 0.4, 0, 0.4]));
    expect(irb.inverseContinuing(singular, [0, 0.11, 0.22, 0.8, 0.1, 0])[0]).toEqual(near([0, 0.1, 0.2, 0.8, 0, 0]));
    const tight = limited({ 3: { min: -0.1, max: 0.1 } });
    expect(tight.inverseContinuing(singular, ZEROS)[0]).toEqual(near([0, 0.1, 0.2, 0.1, 0, 0.7]));
  });

  it("starts from the centers of the limits without previous joints", () => {
    const robot = limited({ 3: { min: 0, max: 2 }, 5: { min: -2, max: 0 } });
    expect(robot.inverseContinuing(singular)[0]).toEqual(near([0, 0.1, 0.2, 1.4, 0, -0.6]));
  });

  it("unwraps toward the previous joints, nearest first", () => {
    const previous = [0.4 + 2 * Math.PI, 0.2, 0.3, 0.5 - 4 * Math.PI, 0.9, 100];
    const solutions = irb.inverseContinuing(irb.forward(previous), previous);
    expect(solutions[0]).toEqual(near(previous));
    const travels = solutions.map((joints) => joints.reduce((sum, angle, i) => sum + Math.abs(angle - previous[i]), 0));
    expect(travels).toEqual(travels.toSorted((a, b) => a - b));
  });

  it("weighs the previous joints against the centers", () => {
    const robot = limited(ZEROS.map(() => range(-180, 180)));
    const flipped = [0.1, 0.2, 0.1, 3, -0.5, 3];
    const pose = robot.forward(flipped);
    expect(robot.inverseContinuing(pose, flipped, { centerWeight: 0.2 })[0]).toEqual(near(flipped));
    expect(robot.inverseContinuing(pose, flipped, { centerWeight: 1 })[0]).toEqual(
      near([0.1, 0.2, 0.1, 3 - Math.PI, 0.5, 3 - Math.PI]),
    );
  });

  it("refuses an angle so large that rounding would miss the pose", () => {
    expect(() => irb.inverseContinuing(singular, [0, 0, 0, 0, 0, 1e12])).toThrow(/joint 6/);
  });
});

describe("limits", () => {
  it("returns −190° where the range goes to −200°", () => {
    const robot = limited({ 2: range(-200, 70) });
    const joints = [0.1, 0.2, degrees(-190), 0.3, 0.4, 0.5];
    expect(robot.inverse(robot.forward(joints))).toContainEqual(near(joints));
  });

  it("never unwraps across a stop", () => {
    const robot = limited({ 0: range(-170, 170) });
    const joints = [degrees(-100), 0.2, 0.1, 0.3, 0.4, 0.5];
    const found = robot.inverseContinuing(robot.forward(joints), [degrees(170), ...joints.slice(1)]);
    expect(found).toContainEqual(near(joints));
    expect(Math.max(...found.map(([first]) => first))).toBeLessThan(degrees(170));
  });

  it("wraps a range whose start is above its end", () => {
    const allows = (limit, angle) => {
      const robot = limited({ 0: limit });
      const joints = [degrees(angle), 0.2, 0.1, 0.3, 0.4, 0.5];
      const isFound = robot.inverse(robot.forward(joints)).some((ours) => sameAngles(ours, joints));
      expect(robot.isWithinLimits(joints)).toBe(isFound);
      return isFound;
    };
    const angles = [0, 1, 4, 5, 6, 8, 11, 15, 16, 100, 180, 359];
    expect(angles.filter((angle) => allows(range(5, 15), angle))).toEqual([5, 6, 8, 11, 15]);
    expect(angles.filter((angle) => allows(range(15, 5), angle))).toEqual([0, 1, 4, 5, 15, 16, 100, 180, 359]);
  });
});

describe("five joints", () => {
  const joints = [0.4, 0.2, 0.3, 0.5, 0.9];

  it("solves a five-axis arm for the position and the tool's axis", () => {
    const robot = new OpwRobot({ ...opwPresets.abbIrb2400_10, dof: 5 });
    const pose = irb.forward([...joints, 2]);
    expect(robot.inverse(pose)).toHaveLength(8);
    expectValid(robot, pose, robot.inverse(pose));
    expect(robot.inverseContinuing(pose, joints)[0]).toEqual(near(joints));
    expect(missOf(robot.forward([...joints, 2]), pose)).toBeLessThan(1e-14);
  });

  it("holds J6 of a six-axis arm, given or inherited", () => {
    const pose = irb.forward([...joints, 2]);
    expect(irb.inverse(pose, { j6: 77 })).toContainEqual(near([...joints, 77]));
    expect(irb.inverseContinuing(pose, [...joints, -1], { j6: "previous" })[0]).toEqual(near([...joints, -1]));
    expect(limited({ 5: range(-10, 10) }).inverse(pose, { j6: 1 })).toEqual([]);
  });
});

describe("batches", () => {
  it("take and give five values for a five-axis arm", () => {
    const robot = new OpwRobot({ ...opwPresets.abbIrb2400_10, dof: 5 });
    const joints = [0.4, 0.2, 0.3, 0.5, 0.9];
    const { solutions } = robot.inverseBatch(robot.forwardBatch([...joints, ...joints]));
    expect([...solutions.subarray(40)]).toEqual(near(robot.inverse(robot.forward(joints)).flat()));
  });

  it("equal the single calls, also into an output that overlaps the input", () => {
    const random = new Random(3);
    const robot = limited({ 1: range(-100, 110), 3: range(20, -20) });
    const joints = Array.from({ length: 40 }, () => randomJoints(irb, random));
    const shared = new Float64Array(7 * 40);
    shared.set(joints.flat());
    const poses = robot.forwardBatch(shared.subarray(0, 240), shared);
    const out = { solutions: new Float64Array(48 * 40), counts: new Uint8Array(40) };
    expect(robot.inverseBatch(poses, out)).toBe(out);
    joints.forEach((position, p) => {
      const pose = robot.forward(position);
      expect([...poses.subarray(7 * p, 7 * p + 7)]).toEqual(
        near([...pose.translation.toArray(), ...pose.rotation.toArray()], 14),
      );
      const single = robot.inverse(pose).flat();
      expect(out.counts[p]).toBe(single.length / 6);
      expect([...out.solutions.subarray(48 * p, 48 * p + 48)]).toEqual([
        ...near(single),
        ...Array(48 - single.length).fill(Number.NaN),
      ]);
    });
  });
});

describe("values and errors", () => {
  it("round-trips through JSON, open limits included", () => {
    const robot = limited({ 1: range(10, -10) });
    const copy = OpwRobot.fromJSON(JSON.parse(JSON.stringify(robot)));
    expect([copy.parameters, copy.limits]).toEqual([robot.parameters, robot.limits]);
    expect(inspect(copy)).toMatch(/^OpwRobot\(a1 0.1,/);
    expect(() => OpwRobot.fromJSON({ ...robot.toJSON(), parameters: {} })).toThrow(ParseError);
    expect(() => OpwRobot.fromJSON(new SerialChain([]).toJSON())).toThrow(ParseError);
  });

  const preset = opwPresets.staubliRx160;
  const pose = irb.forward(ZEROS);
  it.each([
    [InvalidValueError, () => new OpwRobot(undefined)],
    [InvalidValueError, () => new OpwRobot({ ...preset, a1: "0.1" })],
    [InvalidValueError, () => new OpwRobot({ ...preset, signs: [1, 1, 0, 1, 1, 1] })],
    [InvalidValueError, () => new OpwRobot({ ...preset, sign_corrections: [1, 1, -1, 1, 1, 1] })],
    [InvalidValueError, () => new OpwRobot(preset, { limit: [] })],
    [InvalidValueError, () => limited({ 0: { min: Number.NaN, max: 1 } })],
    [InvalidValueError, () => limited({ 0: [-1, 1] })],
    [ShapeError, () => new OpwRobot(preset, { limits: [free] })],
    [ShapeError, () => irb.forward([0, 0, 0, 0, 0])],
    [InvalidValueError, () => irb.forward([0, 0, 0, 0, 0, Number.NaN])],
    [InvalidValueError, () => irb.inverse(undefined)],
    [InvalidValueError, () => irb.inverse({ translation: { x: Number.NaN, y: 0, z: 0 }, rotation: pose.rotation })],
    [InvalidValueError, () => irb.inverse(pose, { j6: "previous" })],
    [InvalidValueError, () => irb.inverseContinuing(pose, ZEROS, { centerWeight: 2 })],
    [ShapeError, () => irb.inverseBatch([1, 2, 3])],
    [InvalidValueError, () => irb.inverseBatch([1, 0, 1, 0, 0, 0, 0])],
  ])("refuses bad input %#", (error, call) => {
    expect(call).toThrow(error);
  });
});
