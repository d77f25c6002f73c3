// Dynamics beside Pinocchio called from Python, the UR solver beside the OPW one, timing and curves.
import { Isometry3, Point3, UnitQuaternion } from "@orthant/geometry";
import { type Kinematics, OpwRobot, opwPresets, withTool } from "@orthant/kinematics";
import { forwardDynamics, inverseDynamics, massMatrix, RigidBodyTree } from "@orthant/kinematics/dynamics";
import { planCurve } from "@orthant/kinematics/planning";
import { timePath } from "@orthant/kinematics/trajectory";
import { opwFromUrdf, readUrdf, urFromUrdf } from "@orthant/kinematics/urdf";
import { Random } from "@orthant/linalg-core";
import { hasTestData, readTestData, testDataPath } from "../../.config/test-data.js";
import { compare, isSelected, measure, report } from "../harness.js";
import { pythonWith } from "../python.js";

const random = new Random(1);
const draw = (count: number, most = 1): number[] => Array.from({ length: count }, () => random.uniform(-most, most));

/** Each call solves the next of many poses. */
function solving(robot: Kinematics): () => unknown {
  const poses = Array.from({ length: 1024 }, () => robot.forward(draw(6, 3)));
  let next = 0;
  return () => robot.inverse(poses[next++ & 1023]);
}

if (hasTestData) {
  const panda = ["planning", "panda", "panda.urdf"];
  const tree = new RigidBodyTree(readUrdf(readTestData(...panda)));
  const [q, v, a] = [2, 1, 1].map((most) => draw(tree.jointCount, most));
  const into = { out: massMatrix(tree, q) };
  const python = pythonWith("pinocchio");
  const setup = `
import numpy as np, pinocchio as pin
from pinocchio import aba, crba, rnea
model = pin.buildModelFromUrdf(${JSON.stringify(testDataPath(...panda))})
data = model.createData()
q, v, a = map(np.array, ${JSON.stringify([q, v, a])})`;
  const rows: [string, () => unknown, string, number][] = [
    ["inverse dynamics", () => inverseDynamics(tree, q, v, a), "rnea(model, data, q, v, a)", 1.5],
    ["mass matrix", () => massMatrix(tree, q), "crba(model, data, q)", 1.5],
    ["mass matrix into an out", () => massMatrix(tree, q, into), "crba(model, data, q)", 1.5],
    ["forward dynamics", () => forwardDynamics(tree, q, v, a), "aba(model, data, q, v, a)", 2],
  ];
  for (const [name, ours, call, most] of rows) {
    const peers = { "Pinocchio from Python": python?.timed(setup, call) };
    compare(`${name}, Panda`, { ours, peers, goals: { "Pinocchio from Python": 1 / most } });
  }

  const read = (file: string) => readUrdf(readTestData("robots", "packages", file));
  const ur5e = read("ur_description/urdf/ur5e.urdf");
  const { parameters } = opwFromUrdf(read("abb_irb2400_support/urdf/irb2400.urdf"));
  compare("UR inverse, UR5e", {
    ours: solving(urFromUrdf(ur5e)),
    peers: { "a bare OpwRobot": solving(new OpwRobot(parameters)) },
    goals: { "a bare OpwRobot": 0.5 },
  });

  const corners = Array.from({ length: 10 }, () => draw(6));
  const loaded = { robot: ur5e.chain(), accelerations: 50, blend: 0.1, tree: new RigidBodyTree(ur5e), toolSpeed: 1 };
  compare("timePath, 10 waypoints, torques and tool speed", { ours: () => timePath(corners, loaded) });
}

const limits = { velocities: [2, 2, 3, 4, 4, 6], accelerations: [5, 4, 8, 15, 15, 20] };
if (isSelected("timePath, straight moves, worst time over the optimum")) {
  const ratios = Array.from({ length: 1000 }, (_, trial) => {
    const move = draw(6, trial % 2 ? 3 : 0.2);
    const [speed, change] = [limits.velocities, limits.accelerations].map((most) =>
      Math.min(...move.map((way, i) => most[i] / Math.abs(way))),
    );
    const optimum = speed ** 2 < change ? 1 / speed + speed / change : 2 / Math.sqrt(change);
    return timePath([move.map(() => 0), move], limits).duration / optimum;
  });
  report("timePath, straight moves, worst time over the optimum", Math.max(...ratios), "×", { atMost: 1.01 });
}

const [few, many] = [100, 1000].map((count) => {
  const path = Array.from({ length: count }, () => draw(6));
  return () => timePath(path, { ...limits, blend: 0.1 });
});
compare("timePath, 100 blended corners", { ours: few });
if (isSelected("timePath, growth at 10× the waypoints")) {
  const [short, long] = measure(few, many);
  report("timePath, growth at 10× the waypoints", long / short, "×", { atMost: 12 });
}

const torch = withTool(new OpwRobot(opwPresets.abbIrb2400_10), Isometry3.fromTranslation(0, 0, 0.3));
const seam = Array.from({ length: 200 }, (_, i) => {
  const angle = (i * Math.PI) / 100;
  const point = new Point3(1 + 0.1 * Math.cos(angle), 0.1 * Math.sin(angle), 0.4);
  return new Isometry3(point, UnitQuaternion.fromEuler(0, Math.PI + 0.5, angle));
});
compare("planCurve, 200 poses, free roll", {
  ours: () => planCurve(torch, [0, 0, 0, 0, 1, 0], seam, { freeRoll: true }),
});
