import { Rotation3 } from "@orthant/geometry";
import {
  OpwRobot,
  opwPresets,
  robotFromJSON,
  withBase,
  withFrame,
  withParallelogram,
  withTool,
} from "@orthant/kinematics";
import { opwFromUrdf, readUrdf } from "@orthant/kinematics/urdf";
import { LimitError, ParseError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { missOf, near, placed, sampleUrdf } from "./support.js";

const joints = [0.4, 0.2, -0.3, 0.5, 0.9, -1];
const offset = placed(0.1, -0.2, 0.3, 0.4, 0.5, 0.6);
const bare = new OpwRobot(opwPresets.abbIrb2400_10);
const model = readUrdf(sampleUrdf);
const robots = Object.entries({
  bare,
  chain: model.chain(),
  derived: opwFromUrdf(model),
  "derived from a rounded file": opwFromUrdf(readUrdf(sampleUrdf.replace('"0 1 0"', '"0 1 0.00001"'))),
  nested: withFrame(withBase(withTool(withParallelogram(bare, { ratio: 0.5 }), offset), offset), offset),
  "wrapped chain": withParallelogram(model.chain(), { limit: { min: -1, max: 0 } }),
});
const stored = (robot) => JSON.parse(JSON.stringify(robot));

describe.each(robots)("a %s robot", (_, robot) => {
  const pose = robot.forward(joints);

  it("comes back from JSON", () => {
    const copy = robotFromJSON(stored(robot));
    expect([String(copy), copy.limits]).toEqual([String(robot), robot.limits]);
    expect(missOf(copy.forward(joints), pose)).toBeLessThan(1e-14);
    expect(copy.inverseContinuing(pose, joints)[0]).toEqual(near(joints, 7));
  });

  it("refuses a form that lacks any field, or is newer", () => {
    for (const key of Object.keys(stored(robot)))
      expect(() => robotFromJSON({ ...stored(robot), [key]: null }), key).toThrow(ParseError);
    expect(() => robotFromJSON({ ...stored(robot), version: 2 })).toThrow(/newer release/);
  });

  it("takes any object with a translation and a rotation as a pose", () => {
    const plain = { translation: { ...pose.translation }, rotation: Rotation3.from(pose.rotation) };
    expect(robot.inverseContinuing(plain, joints)[0]).toEqual(near(joints, 7));
  });

  it("cannot be changed behind its solver", () => {
    expect(() => Object.assign(robot.limits[2], { max: 0 })).toThrow(TypeError);
    expect(() => Object.assign(robot.limits, [{ min: 0, max: 0 }])).toThrow(TypeError);
    if (robot.parameters) expect(() => Object.assign(robot.parameters.offsets, [1])).toThrow(TypeError);
  });
});

it("shares nothing with a stored form, or with a pose that its owner changes", () => {
  const tool = { translation: { x: 0, y: 0, z: 0.3 }, rotation: { x: 0, y: 0, z: 0, w: 1 }, compose() {} };
  const robot = withTool(bare, tool);
  tool.translation.z = 9;
  robot.toJSON().robot.parameters.offsets[1] = 1;
  expect(robot.forward([0, 0, 0, 0, 0, 0]).translation.x).toBeCloseTo(1.24, 12);
});

it("refuses what is no robot, and wrappers without end", () => {
  for (const json of [undefined, null, 3, "{}", {}, offset.toJSON()])
    expect(() => robotFromJSON(json)).toThrow(ParseError);
  const loop = stored(withTool(bare, offset));
  loop.robot = loop;
  expect(() => robotFromJSON(loop)).toThrow(LimitError);
});
