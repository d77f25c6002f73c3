import { readUrdf } from "@orthant/kinematics/urdf";
import { describe, expect, it } from "vitest";
import { near, serialUrdf } from "../support.js";

const modelOf = (body, more = "") => readUrdf(`<robot>${more}<link name="a">${body}</link></robot>`);
const linkOf = (body, more) => modelOf(body, more).links[0];
const BALL = '<geometry><sphere radius="1"/></geometry>';

describe("an inertial", () => {
  it("is turned into the link's axes", () => {
    const { mass, center, inertia } = linkOf(`<inertial><origin xyz="1 2 3" rpy="0 0 ${Math.PI / 2}"/><mass value="2"/>
      <inertia ixx="4" iyy="5" izz="6" ixy="0.1" ixz="0.2" iyz="0.3"/></inertial>`).inertial;
    expect([mass, center.toArray()]).toEqual([2, [1, 2, 3]]);
    const { m00, m11, m22, m01, m02, m12 } = inertia;
    expect([m00, m11, m22, m01, m02, m12]).toEqual(near([5, 4, 6, -0.1, -0.3, 0.2], 14));
  });

  it("may be missing, a point mass or diagonal", () => {
    expect([linkOf("").inertial, linkOf("<inertial/>").inertial]).toEqual([undefined, undefined]);
    expect(linkOf('<inertial><mass value="2"/></inertial>').inertial).toMatchObject({ mass: 2, inertia: { m00: 0 } });
    const diagonal = '<inertial><mass value="2"/><inertia ixx="1" iyy="2" izz="3"/></inertial>';
    expect(linkOf(diagonal).inertial.inertia).toMatchObject({ m11: 2, m01: 0 });
  });

  it.each([
    '<inertial><mass value="2 kg"/></inertial>',
    '<inertial><mass value="2"/><inertia ixx="1" iyy="2" izz="3" iyx="1" ixz="0" iyz="0"/></inertial>',
    '<inertail><mass value="2"/></inertail>',
  ])("has no mass to go by in %s", (xml) => {
    expect(linkOf(xml).inertial.mass).toBeNaN();
  });
});

describe("visuals", () => {
  it("have their own material, or the one that they name", () => {
    const visual = (material) => `<visual>${BALL}${material}</visual>`;
    const materials = [
      '<material name="red"/>',
      '<material name="own"/>',
      '<material name="own"><color rgba="0 1 0"/><texture filename="t.png"/></material>',
      '<material name="none"/>',
      "",
    ];
    const { visuals } = linkOf(
      materials.map(visual).join(""),
      '<material name="red"><color rgba="1 0 0 0.5"/></material>',
    );
    const own = { name: "own", color: [0, 1, 0, 1], texture: "t.png" };
    expect(visuals.map(({ material }) => material)).toEqual([
      { name: "red", color: [1, 0, 0, 0.5] },
      own,
      own,
      { name: "none" },
      undefined,
    ]);
  });

  it("do not stop the model where they are faulty", () => {
    const { visuals } = linkOf(`<visual/><visual>${BALL}<material><color rgba="255 0 0 1"/></material></visual>`);
    expect(visuals).toMatchObject([{ geometry: { radius: 1 }, material: { color: undefined } }]);
  });
});

describe("litter that urdfdom passes over", () => {
  it.each([
    `<visual>${BALL}<material name="b"><xacro:blue/></material></visual><collision>${BALL}</collision>`,
    `<collision>${BALL}<xacro:material_yellow/></collision>`,
    '<collision><geometry><sphere radius="1"/><origin xyz="1 0 0"/></geometry></collision>',
    '<collision><geometry><origin xyz="1 0 0"/><sphere radius="1"/></geometry></collision>',
    `<collision><origin/>${BALL}<origin xyz="1 0 0"/></collision>`,
  ])("leaves the shape as it is in %s", (xml) => {
    expect(linkOf(xml).collisions).toEqual(linkOf(`<collision>${BALL}</collision>`).collisions);
  });

  it.each(['<axis xyz="0 0"/>', '<axis xyz=""/>', '<axis xyz="0 0 0"/>', '<limit effort="none"/>'])(
    "leaves a fixed joint as it is with %s",
    (xml) => {
      expect(readUrdf(serialUrdf([["fixed", xml]])).joints).toEqual(readUrdf(serialUrdf([["fixed", ""]])).joints);
    },
  );

  it("includes a joint's second origin, but no macro that could hold a shape", () => {
    const [joint] = readUrdf(serialUrdf([["fixed", '<origin xyz="1 0 0"/><origin xyz="2 0 0"/>']])).joints;
    expect(joint.origin.translation.x).toBe(1);
    expect(() => linkOf("<xacro:shapes/>")).toThrow(/readXacro/);
  });
});
