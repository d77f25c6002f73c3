import { readUrdf, UrdfModel } from "@orthant/kinematics/urdf";
import { InvalidValueError, ParseError } from "@orthant/linalg-core";
import { expect, it } from "vitest";
import { serialUrdf } from "../support.js";

const model = readUrdf(
  serialUrdf(
    [
      ["continuous", '<origin xyz="1 -0 3" rpy="0.1 0.2 0.3"/><axis xyz="1 2 3"/><limit velocity="inf"/>'],
      ["prismatic", '<limit lower="-1" upper="2" effort="3"/><mimic joint="j1" multiplier="2"/>'],
    ],
    [
      '<inertial><mass value="heavy"/></inertial><collision><geometry><capsule radius="1" length="2"/></geometry></collision>',
      `<inertial><mass value="2"/><inertia ixx="1" iyy="2" izz="3"/></inertial>
       <visual><geometry><mesh filename="a.dae"/></geometry><material name="m"><color rgba="1 0 0 1"/></material></visual>`,
    ],
  ),
);

it("stores a model whole, with its warnings", () => {
  const restored = UrdfModel.fromJSON(JSON.parse(JSON.stringify(model)));
  expect(restored).toStrictEqual(model);
  expect(restored.warnings).toEqual([expect.stringMatching(/^line \d+: expected value of <mass>.*"heavy"/)]);
  expect(restored.linkPoses({ j1: 0.3 })).toEqual(model.linkPoses({ j1: 0.3 }));
});

it("refuses a newer version, and a wrong kind of value anywhere", () => {
  const form = model.toJSON();
  expect(() => UrdfModel.fromJSON({ ...form, version: 2 })).toThrow(ParseError);
  expect(() => UrdfModel.fromJSON({ ...form, joints: [] })).toThrow(/one root/);
  expect(() => new UrdfModel()).toThrow(InvalidValueError);
  const visit = (holder) => {
    for (const [key, value] of Object.entries(holder)) {
      if (key === "root" || key === "defaultTip") continue;
      for (const wrong of [null, true]) {
        holder[key] = wrong;
        expect(() => UrdfModel.fromJSON(form), key).toThrow(ParseError);
      }
      holder[key] = value;
      if (typeof value === "object") visit(value);
    }
  };
  visit(form);
});

// Users have stored this form. It must never change.
it("opens version 1", () => {
  const value = (type, ...data) => ({ type, version: 1, data });
  const origin = value("Isometry3", 0, 0, 1, 0, 0, 0, 1);
  const geometry = { type: "box", size: value("Vector3", 1, 2, 3) };
  const inertial = { mass: 2, center: value("Point3", 0, 0, 1), inertia: value("Matrix3", 1, 0, 0, 0, 2, 0, 0, 0, 3) };
  const visuals = [{ origin, geometry, material: { name: "red", color: [1, 0, 0, 1] } }];
  const links = [
    { name: "a", collisions: [], visuals: [] },
    { name: "b", collisions: [{ origin, geometry }], visuals, inertial },
  ];
  const motion = { axis: value("Vector3", 1, 0, 0), limit: { min: 0, max: "Infinity" }, velocity: 2 };
  const joints = [{ name: "j", type: "prismatic", parent: "a", child: "b", origin, ...motion }];
  const form = { type: "UrdfModel", version: 1, name: "r", root: "a", links, joints, defaultTip: "b", warnings: [] };
  const stored = UrdfModel.fromJSON(form);
  expect([stored.chain().forward([5]).translation.toArray(), stored.toJSON()]).toEqual([[5, 0, 1], form]);
});
