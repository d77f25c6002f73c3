import { jointTorques } from "@orthant/kinematics";
import {
  advanceJoints,
  centerOfMass,
  forwardDynamics,
  gravityTorques,
  inverseDynamics,
  massMatrix,
  RigidBodyTree,
} from "@orthant/kinematics/dynamics";
import { readUrdf } from "@orthant/kinematics/urdf";
import { InvalidValueError, Matrix, Matrix3, ShapeError, SingularMatrixError, Vector } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { hasTestData } from "#test-data";
import { near, robotFile, robotJson, serialUrdf } from "../support.js";
import { forkUrdf } from "./fork.js";

const model = readUrdf(forkUrdf);
const fixed = new RigidBodyTree(model);
const floating = new RigidBodyTree(model, { floating: true });
const joints = [1, 2, 3, 0.1, 0.7, -0.5, 0.5, 0.4, -0.2, 0.6];
const velocities = [0.3, -0.2, 0.5, 0.7, 0.1, -0.6, 0.9, -0.4, 0.8];
const accelerations = [-0.5, 0.2, 0.1, 0.3, -0.9, 0.4, 0.6, 0.7, -0.3];
const [q, v, a] = [joints, velocities, accelerations].map((list) => list.slice(-3));
const minus = (first, second) => first.map((value, i) => value - second[i]);

it.skipIf(!hasTestData)("gives Pinocchio's torques and mass matrices for public robots", () => {
  for (const { file, jointNames, cases } of robotJson("dynamics-expected.json").robots) {
    const tree = new RigidBodyTree(readUrdf(robotFile(file)));
    expect(tree.jointNames).toEqual(jointNames);
    for (const { joints, velocities, accelerations, torques, massMatrix: rows } of cases) {
      expect(inverseDynamics(tree, joints, velocities, accelerations)).toEqual(near(torques, 10));
      expect(massMatrix(tree, joints).toArray()).toEqual(near(rows.flat(), 10));
      expect(forwardDynamics(tree, joints, velocities, torques)).toEqual(near(accelerations, 9));
    }
  }
});

describe("a tree with slides and mimics", () => {
  // From Pinocchio 3.8 with a free flyer and five free joints, projected on the three that the mimics follow.
  it("gives Pinocchio's values on a floating base", () => {
    expect(inverseDynamics(floating, joints, velocities, accelerations)).toEqual(
      near([
        -152.88280036153, -113.86865442892, -0.3392275061, 46.00200635462, -59.94561390721, -29.52868639647,
        -21.6025405761, -2.57585284457, 7.97245613168,
      ]),
    );
    expect(centerOfMass(floating, joints).toArray()).toEqual(near([1.10229338301, 1.59292344299, 2.76148842004]));
    expect(advanceJoints(floating, joints, velocities, 0.5)).toEqual(
      near([
        0.96489287904, 1.69663743117, 2.98945101846, 0.09236918766, 0.62180767081, -0.67988039479, 0.37760535281, 0.85,
        -0.4, 1,
      ]),
    );
  });

  it.each([
    ["fixed", fixed, q, v, a],
    ["floating", floating, joints, velocities, accelerations],
  ])("has three algorithms that agree on a %s base", (_, tree, q, v, a) => {
    const options = { wrenches: { d: [1, 2, 3, 4, 5, 6] } };
    const torques = inverseDynamics(tree, q, v, a, options);
    expect(forwardDynamics(tree, q, v, torques, options)).toEqual(near(a, 11));
    const mass = massMatrix(tree, q);
    const bias = inverseDynamics(tree, q, v, minus(a, a), options);
    expect(mass.matmul(Vector.from(a)).toArray()).toEqual(near(minus(torques, bias), 11));
    expect(mass.approxEquals(mass.transpose())).toBe(true);
    const out = Matrix.zeros(a.length, a.length).transpose();
    expect(massMatrix(tree, q, { out })).toBe(out);
    expect(out.equals(mass)).toBe(true);
  });

  it("has gravity torques that are the slope of the potential energy", () => {
    const energy = (i, step) => 9.81 * fixed.mass * centerOfMass(fixed, q.with(i, q[i] + step)).z;
    expect(gravityTorques(fixed, q)).toEqual(
      near(
        [0, 1, 2].map((i) => (energy(i, 1e-6) - energy(i, -1e-6)) / 2e-6),
        6,
      ),
    );
  });

  it("bears a wrench as the Jacobian says, and a payload as its weight", () => {
    const wrench = { force: { x: 1, y: -2, z: 3 }, torque: { x: 0.4, y: 0.5, z: -0.6 } };
    const borne = minus(gravityTorques(fixed, q), gravityTorques(fixed, q, { wrenches: { c: wrench } }));
    expect(borne).toEqual(near([...jointTorques(model.chain({ tip: "c" }), q.slice(0, 2), wrench), 0]));
    for (const [tree, at] of [
      [fixed, q],
      [floating, joints],
    ]) {
      const laden = new RigidBodyTree(model, { floating: tree.isFloating, payload: [{ mass: 2, link: "c" }] });
      expect(gravityTorques(laden, at)).toEqual(
        near(gravityTorques(tree, at, { wrenches: { c: [0, 0, -19.62, 0, 0, 0] } })),
      );
    }
  });

  it("holds the joints that are left out, and orders the others as asked", () => {
    const part = new RigidBodyTree(model, { jointNames: ["e", "a"], jointValues: { b: q[1] } });
    const [first, , last] = inverseDynamics(fixed, q, v.with(1, 0), a.with(1, 0));
    expect(inverseDynamics(part, [q[2], q[0]], [v[2], v[0]], [a[2], a[0]])).toEqual(near([last, first], 11));
    expect(part.effortLimits).toEqual([40, Infinity]);
  });
});

describe("refusals", () => {
  const massless = readUrdf(serialUrdf([["continuous", '<axis xyz="0 1 1"/>']]));

  it("names a model without mass, and a joint that moves none", () => {
    expect(() => new RigidBodyTree(massless)).toThrow(/<inertial>/);
    const onAxis = new RigidBodyTree(massless, { payload: { mass: 1, center: { x: 0, y: 0.3, z: 0.3 } } });
    expect(() => forwardDynamics(onAxis, [0.3], [0], [1])).toThrow(SingularMatrixError);
    const disk = new RigidBodyTree(massless, { payload: { mass: 1, inertia: Matrix3.identity().scale(0.5) } });
    expect(forwardDynamics(disk, [0.3], [0], [1])).toEqual(near([2]));
  });

  it("does not fix a floating joint without a word", () => {
    const loose = readUrdf(serialUrdf([["floating", ""]]));
    expect(() => new RigidBodyTree(loose)).toThrow(/floating joint "j1"/);
    const stone = new RigidBodyTree(loose, { floating: true, payload: { mass: 2, inertia: Matrix3.identity() } });
    const rest = [0, 0, 0, 0, 0, 0];
    expect(forwardDynamics(stone, [...rest, 1], rest, rest)).toEqual(near([0, 0, -9.81, 0, 0, 0]));
  });

  it("refuses bad arguments", () => {
    expect(() => inverseDynamics(floating, joints, joints, accelerations)).toThrow(ShapeError);
    expect(() => massMatrix(fixed, q, { out: Matrix.zeros(2, 2) })).toThrow(ShapeError);
    for (const call of [
      () => gravityTorques(model, q),
      () => gravityTorques(fixed, [0, Number.NaN, 0]),
      () => gravityTorques(floating, joints.with(6, 0)),
      () => gravityTorques(fixed, q, { wrenches: { hand: [0, 0, 0, 0, 0, 0] } }),
      () => gravityTorques(fixed, q, { wrenches: new Map() }),
      () => new RigidBodyTree(model, { jointNames: ["d"] }),
      () => new RigidBodyTree(model, { jointNames: ["a", "a"] }),
      () => new RigidBodyTree(model, { jointValues: { a: 1 } }),
      () => new RigidBodyTree(model, { payload: { mass: -1 } }),
      () => new RigidBodyTree(model, { payload: { mass: 1, inertia: new Matrix3(1, 5, 0, 5, 1, 0, 0, 0, 1) } }),
      () => new RigidBodyTree(model, { payload: { mass: 1, centre: { x: 0, y: 0, z: 1 } } }),
      () => new RigidBodyTree(model, { payload: { mass: 1, inertia: new Matrix3(1, 1, 0, 0, 1, 0, 0, 0, 1) } }),
    ]) {
      expect(call).toThrow(InvalidValueError);
    }
  });
});
