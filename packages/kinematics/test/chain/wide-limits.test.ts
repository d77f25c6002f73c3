import { Vector3 } from "@orthant/geometry";
import { SerialChain, withRail } from "@orthant/kinematics";
import { readUrdf } from "@orthant/kinematics/urdf";
import { Random } from "@orthant/linalg-core";
import { expect, it } from "vitest";
import { expectValid, randomJoints, sampleUrdf } from "../support.js";

const arm = readUrdf(sampleUrdf).chain();
const axes = [Vector3.unitX(), Vector3.unitY(), Vector3.unitZ()];

function expectSolved(chain, draw) {
  const random = new Random(1);
  for (let trial = 0; trial < 20; trial++) {
    const pose = chain.forward(draw(random));
    const solution = chain.inverse(pose);
    expect(solution).toBeDefined();
    expectValid(chain, pose, [solution], 1e-7);
  }
}

it.each([
  [-999999, 999999, 2],
  [-999999, 999999, 9e5],
  [0, 999999, 2],
  [-1e16, 1e16, 50],
  [-60, 60, 60],
  [-Infinity, Infinity, 1e4],
])("solves an arm on a slide from %f to %f, up to %f along it", (min, max, far) => {
  const chain = withRail(arm, { axis: axes[0], limit: { min, max } });
  expectSolved(chain, (random) => [random.uniform(0, far), ...randomJoints(arm, random)]);
});

it("solves a gantry, a telescope and turning joints with such limits", () => {
  const limit = { min: -999999, max: 999999 };
  const slides = axes.map((axis, i) => ({ name: `slide_${i}`, type: "prismatic", axis, limit }));
  const wrist = arm.joints.slice(3);
  const turning = arm.joints.map((joint) => ({ ...joint, limit: { min: -1e16, max: 1e16 } }));
  for (const joints of [[...slides, ...wrist], [...arm.joints.slice(0, 2), slides[0], ...wrist], turning]) {
    expectSolved(new SerialChain(joints), (random) => joints.map(() => random.uniform(-1.5, 1.5)));
  }
});

it("samples a redundant arm's solutions, apart from each other", () => {
  const chain = withRail(arm, { axis: axes[1], limit: { min: -1, max: 1 } });
  const pose = chain.forward([0, 0.3, 0.4, 0.1, 0.5, 0.9, -1]);
  const solutions = chain.inverseAll(pose, { maxSolutions: 10, separation: 0.2 });
  expectValid(chain, pose, solutions, 1e-7);
  expect(solutions).toHaveLength(10);
  expect(solutions[0]).toEqual(chain.inverse(pose));
  const gaps = solutions.flatMap((a, i) => solutions.slice(0, i).map((b) => Math.hypot(...a.map((x, k) => x - b[k]))));
  expect(Math.min(...gaps)).toBeGreaterThan(0.1);
});
