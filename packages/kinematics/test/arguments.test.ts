import * as main from "@orthant/kinematics";
import * as dynamics from "@orthant/kinematics/dynamics";
import { planCurve } from "@orthant/kinematics/planning";
import * as trajectory from "@orthant/kinematics/trajectory";
import { opwFromUrdf, readUrdf, urFromUrdf } from "@orthant/kinematics/urdf";
import { Matrix3, OrthantError } from "@orthant/linalg-core";
import { expect, it } from "vitest";
import { forkUrdf } from "./dynamics/fork.js";
import { placed, sampleUrdf } from "./support.js";

const STRAYS = [Symbol("stray"), 1n, Object.create(null), null, undefined, "text", Number.NaN, [], () => {}];

const model = readUrdf(sampleUrdf);
const fork = readUrdf(forkUrdf);
const opw = new main.OpwRobot(main.opwPresets.abbIrb2400_10);
const chain = model.chain();
const tree = new dynamics.RigidBodyTree(fork);
const joints = [0.1, 0.3, 0.2, 0.1, 0.9, 0];
const three = [0.1, 0.2, 0.3];
const xyz = { x: 0, y: 1, z: 0 };
const plain = ({ translation, rotation }) => ({ translation: { ...translation }, rotation: { ...rotation } });
const pose = plain(chain.forward(joints));
const limit = { min: -3, max: 3 };
const tilts = [placed(0, 0, 0), placed(1, 0, 0, 1), placed(0, 1, 0, 0, 1)];
const motion = { velocities: [1, 1, 1], accelerations: 1 };
const timed = trajectory.timePath([three], motion);
const method = (object, name) => [name, object[name].bind(object)];
const call = (f) => [f.name, f];
const make = (Class) => [Class.name, (...parts) => new Class(...parts)];

const robots = [opw, chain, opwFromUrdf(model), main.withParallelogram(main.withFrame(main.withTool(opw, pose), pose))];
const CALLS = [
  [make(main.OpwRobot), { ...opw.parameters }, { limits: joints.map(() => limit), tolerance: 1e-9 }],
  [
    make(main.SerialChain),
    [{ name: "a", axis: xyz, origin: pose, limit, velocity: 1, mimic: { joint: "b" } }],
    { tip: pose },
  ],
  [method(main.SerialChain, "fromDh"), [{ a: 1, type: "revolute", limit }], { base: pose, convention: "standard" }],
  ...robots.flatMap((robot) => [
    ...["forward", "linkPoses", "screwAxes", "isWithinLimits"].map((name) => [method(robot, name), joints]),
    [method(robot, "singularities"), joints, { tolerance: 0.1 }],
    [method(robot, "inverse"), pose, {}],
    [method(robot, "inverseContinuing"), pose, joints, { centerWeight: 0.5 }],
  ]),
  [method(chain, "inverseAll"), pose, { start: joints, seed: 1, j6: 0, maxSolutions: 1, separation: 1 }],
  [method(main.withRail(opw, { axis: xyz }), "inverseContinuing"), pose, [0, ...joints], { rail: 0, j6: 0 }],
  [method(opw, "forwardBatch"), joints, new Float64Array(7)],
  [method(opw, "inverseBatch"), [1, 0, 1, 0, 0, 0, 1], opw.inverseBatch([1, 0, 1, 0, 0, 0, 1])],
  ...[main.withTool, main.withBase, main.withFrame].map((wrap) => [call(wrap), opw, pose]),
  [call(main.withParallelogram), opw, { driving: 1, ratio: 1, limit }],
  [call(main.withRail), opw, { axis: xyz, limit }],
  [call(main.frameFromPoints), [xyz], [xyz], { tolerance: 1 }],
  [call(main.toolVelocity), opw, joints, joints],
  [call(main.jointVelocities), opw, joints, { linear: xyz }, { damping: 0 }],
  [call(main.jointTorques), opw, joints, joints],
  [call(main.calibrateTool), tilts, { minTilt: 0.1 }],
  [call(main.calibrateHandEye), tilts, tilts, { camera: "fixed" }],
  [call(main.robotFromJSON), main.withRail(robots[3], { axis: xyz }).toJSON()],
  [call(main.robotFromJSON), robots[2].toJSON()],
  [call(opwFromUrdf), model, { tip: "tool0", tolerance: 1e-4 }],
  [call(urFromUrdf), model, { base: "base_link", tolerance: 1e-4 }],
  [
    make(dynamics.RigidBodyTree),
    fork,
    {
      gravity: xyz,
      floating: true,
      jointNames: ["a"],
      jointValues: { b: 0 },
      payload: [{ mass: 1, link: "a", center: xyz, inertia: Matrix3.identity() }],
    },
  ],
  [call(dynamics.inverseDynamics), tree, three, three, three, { wrenches: { a: { force: xyz } } }],
  [call(dynamics.forwardDynamics), tree, three, three, three, {}],
  [call(dynamics.massMatrix), tree, three, { out: dynamics.massMatrix(tree, three) }],
  [call(dynamics.advanceJoints), tree, three, three, 1],
  [call(trajectory.timePath), [three], { ...motion, blend: 0, tree, torques: 900, scene: undefined }],
  [call(trajectory.timePath), [joints], { robot: chain, accelerations: 1, toolSpeed: 1 }],
  [call(trajectory.timeMove), three, three, { ...motion, jerks: 1 }],
  [call(trajectory.writeTrajectoryCsv), timed, { period: 1, delimiter: ";" }],
  [method(trajectory.Trajectory, "fromJSON"), timed.toJSON()],
  [method(timed, "at"), 0],
  [method(timed, "sample"), 1],
  [call(planCurve), chain, joints, [pose], { scene: undefined, freeRoll: false, step: 1, seed: 1 }],
];

/** Copies of a value with a stray in its place, or in that of any one plain part of it. */
function* spoiled(value, path = "") {
  for (const stray of path ? STRAYS : []) yield [path, stray];
  if (!Array.isArray(value) && value?.constructor !== Object) return;
  for (const key of Object.keys(value).slice(0, Array.isArray(value) && path ? 1 : undefined)) {
    for (const [place, part] of spoiled(value[key], `${path}/${key}`)) {
      yield [place, Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: part })];
    }
  }
}

it("meets a stray value anywhere in its arguments with a typed error, if with any", () => {
  const bare = new Set();
  for (const [[name, run], ...given] of CALLS) {
    for (const [place, parts] of spoiled(given)) {
      try {
        run(...parts);
      } catch (error) {
        if (!(error instanceof OrthantError)) bare.add(`${name} ${place}: ${error}`);
      }
    }
  }
  expect([...bare]).toEqual([]);
});

it("refuses an unknown option", () => {
  const takers = CALLS.filter(
    ([[name], ...given]) =>
      given.at(-1).constructor === Object && !given.at(-1).translation && !/JSON|Batch/.test(name),
  );
  expect(takers.length).toBeGreaterThan(30);
  for (const [[name, run], ...given] of takers) {
    expect(() => run(...given.with(-1, { ...given.at(-1), unheardOf: 1 })), name).toThrow(/unheardOf/);
  }
});
