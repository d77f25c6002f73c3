import { readSrdf, readUrdf } from "@orthant/kinematics/urdf";
import { InvalidValueError, ParseError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import { sampleUrdf } from "../support.js";

const model = readUrdf(sampleUrdf);
const read = (body) => readSrdf(`<robot name="r">\n${body}</robot>`, model);

describe("readSrdf", () => {
  it("gathers groups from chains, joints, links and subgroups", () => {
    const { groups } = read(`<group name="both"><group name="low"/><joint name="joint_2"/></group>
      <group name="low"><link name="turret"/></group>
      <group name="arm"><chain base_link="base_link" tip_link="tool0"/></group>
      <group name="gap"><joint name="joint_3"/><joint name="joint_1"/></group>`);
    expect(groups.map(({ jointNames }) => jointNames)).toEqual([
      ["joint_1", "joint_2"],
      ["joint_1"],
      model.chain().jointNames,
      ["joint_1", "joint_3"],
    ]);
    expect(groups.slice(1).map(({ ends }) => ends)).toEqual([
      { base: "base_link", tip: "turret" },
      { base: "base_link", tip: "tool0" },
      undefined,
    ]);
  });

  it("applies defaults, then enabled pairs, then disabled ones", () => {
    const { allowedPairs } = read(`<disable_collisions link1="elbow" link2="tool0"/>
      <enable_collisions link1="tool0" link2="elbow"/><enable_collisions link1="turret" link2="tool0"/>
      <disable_default_collisions link="tool0"/>`);
    const others = allowedPairs.flat().filter((name) => name !== "tool0");
    const expected = model.links.map(({ name }) => name).filter((name) => name !== "tool0" && name !== "turret");
    expect(others.sort()).toEqual(expected.sort());
  });

  it("warns of a link that the model lacks, which leaves its pairs checked", () => {
    expect(read('<disable_collisions link1="elbow" link2="gripper"/>')).toMatchObject({
      allowedPairs: [],
      warnings: ['line 2: expected a link of the model, got "gripper"'],
    });
  });

  it.each([
    ['<enable_collisions link1="elbow" link2="turet"/>', /line 2: .*"turet"/],
    ['<enable_collision link1="elbow" link2="turret"/>', /got <enable_collision>/],
    ['<disable_collisions link1="elbow"/>', /link2/],
    ['<group name="a"><group name="a"/></group>', /loop/],
    ['<group name="a"><chian/></group>', /<chain>/],
    ['<group_state name="s" group="a"><joint name="joint_1" value="1,5"/></group_state>', /with a point/],
    ["<xacro:arm/>", /expandXacro/],
    ['<link name="a"/>', /readUrdf/],
  ])("refuses %s", (body, message) => {
    expect(() => read(body)).toThrow(ParseError);
    expect(() => read(body)).toThrow(message);
  });

  it("needs a model", () => {
    expect(() => readSrdf("<robot/>")).toThrow(InvalidValueError);
  });

  it.skipIf(!hasTestData).each([
    ["planning/panda/panda.srdf", "planning/panda/panda.urdf", 7],
    ["planning/ur5/ur5.srdf", "planning/ur5/ur5_spherized.urdf", 6],
    [
      "robots/packages/abb_irb2400_moveit_config/config/abb_irb2400.srdf",
      "robots/packages/abb_irb2400_support/urdf/irb2400.urdf",
      6,
    ],
  ])("reads %s", (file, urdf, count) => {
    const robot = readUrdf(readTestData(urdf));
    const { allowedPairs, groups, states } = readSrdf(readTestData(file), robot);
    const text = new TextDecoder().decode(readTestData(file)).replace(/<!--.*?-->/gs, "");
    const written = Array.from(text.matchAll(/link1="(.*?)"\s+link2="(.*?)"/g), (match) => match.slice(1));
    const known = written.filter((pair) => pair.every((name) => robot.links.some((link) => link.name === name)));
    const keys = (pairs) => new Set(pairs.map((pair) => pair.toSorted().join()));
    expect(keys(allowedPairs)).toEqual(keys(known));
    expect(robot.chain(groups[0].ends).jointNames).toEqual(groups[0].jointNames);
    expect(groups[0].jointNames).toHaveLength(count);
    for (const { values } of states) expect(robot.linkPoses(values).size).toBe(robot.links.length);
  });
});
