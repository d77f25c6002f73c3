// Robot kinematics and planning. The unit of the solvers' goals is one call of Math.atan2 in the same run.
import { readFileSync } from "node:fs";
import { Isometry3, Vector3 } from "@orthant/geometry";
import { type Kinematics, OpwRobot, opwPresets, SerialChain } from "@orthant/kinematics";
import { CollisionScene, planLine, planPath } from "@orthant/kinematics/planning";
import { opwFromUrdf, readUrdf } from "@orthant/kinematics/urdf";
import { Random } from "@orthant/linalg-core";
import { Cuboid } from "@orthant/query";
import { hasTestData, readTestData } from "../../.config/test-data.js";
import { compare, isSelected, measure, report } from "../harness.js";
import { peakMegabytes } from "../memory.js";

const QUARTER = Math.PI / 2;
const random = new Random(1);

/** A processor learns the branches of `Math.atan2` for a short list of arguments, which makes that unit the smaller. */
const UNITS = [1024, 65_536].map((count) => {
  const source = new Random(count);
  const tangents = Float64Array.from({ length: 2 * count }, () => source.uniform(-1, 1));
  const arctangents = (): number => {
    let sum = 0;
    for (let i = 0; i < tangents.length; i += 2) sum += Math.atan2(tangents[i], tangents[i + 1]);
    return sum;
  };
  return { count, arctangents };
});

function reportCost(title: string, calls: number, body: () => unknown, atMost?: number): void {
  if (!isSelected(title)) return;
  const [ours, ...units] = measure(body, ...UNITS.map(({ arctangents }) => arctangents));
  UNITS.forEach(({ count }, i) => {
    const unit = units[i] / count;
    const name = `${title}, by atan2 of ${count.toLocaleString("en")} arguments`;
    report(name, ours / calls / unit, `calls of ${Math.round(1e6 * unit)} ns`, { atMost });
  });
}

function randomJoints({ limits }: Kinematics<unknown>): number[] {
  return limits.map(({ min, max }) => random.uniform(Math.max(min, -2 * Math.PI), Math.min(max, 2 * Math.PI)));
}

function countSolved<Input>(inputs: Input[], solve: (input: Input) => unknown): number {
  let solved = 0;
  for (const input of inputs) if (solve(input)) solved++;
  return solved;
}

const irb = new OpwRobot(opwPresets.abbIrb2400_10);
const flatPoses = (count: number): Float64Array =>
  irb.forwardBatch(Float64Array.from({ length: 6 * count }, () => random.uniform(-3, 3)));
if (isSelected("OPW inverseBatch, 100,000 poses, memory")) {
  const many = flatPoses(100_000);
  report(
    "OPW inverseBatch, 100,000 poses, memory",
    peakMegabytes(() => irb.inverseBatch(many)),
    "MB, of which 38.5 are the result",
  );
}

const positions = Array.from({ length: 1000 }, () => randomJoints(irb));
const poses = positions.map((joints) => irb.forward(joints));
reportCost("OPW forward", 1000, () => countSolved(positions, (joints) => irb.forward(joints)));
reportCost("OPW inverse", 1000, () => countSolved(poses, (pose) => irb.inverse(pose)), 200);
reportCost("OPW inverseContinuing", 1000, () =>
  countSolved(poses, (pose) => irb.inverseContinuing(pose, positions[0])),
);
const [few, many] = [1000, 10_000].map((count) => {
  const batch = flatPoses(count);
  const out = irb.inverseBatch(batch);
  return () => irb.inverseBatch(batch, out);
});
reportCost("OPW inverseBatch", 1000, few, 100);
if (isSelected("OPW inverseBatch, growth at 10× the poses")) {
  const [short, long] = measure(few, many);
  report("OPW inverseBatch, growth at 10× the poses", long / short, "×");
}

/** The makers' Denavit–Hartenberg tables as `a, alpha, d`, which stand in where the public URDFs are absent. */
function armOf(convention: "standard" | "modified", table: number[][]): SerialChain {
  const rows = table.map(([a, alpha, d, max, min = -max]) => ({ a, alpha, d, limit: { min, max } }));
  return SerialChain.fromDh(rows, { convention });
}

const arms = {
  UR5: armOf("standard", [
    [0, QUARTER, 0.089159, 2 * Math.PI],
    [-0.425, 0, 0, 2 * Math.PI],
    [-0.39225, 0, 0, Math.PI],
    [0, QUARTER, 0.10915, 2 * Math.PI],
    [0, -QUARTER, 0.09465, 2 * Math.PI],
    [0, 0, 0.0823, 2 * Math.PI],
  ]),
  iiwa: armOf("standard", [
    [0, -QUARTER, 0.36, 2.9668],
    [0, QUARTER, 0, 2.0942],
    [0, QUARTER, 0.42, 2.9668],
    [0, -QUARTER, 0, 2.0942],
    [0, -QUARTER, 0.4, 2.9668],
    [0, QUARTER, 0, 2.0942],
    [0, 0, 0.126, 3.0541],
  ]),
  Panda: armOf("modified", [
    [0, 0, 0.333, 2.8973],
    [0, -QUARTER, 0, 1.7628],
    [0, QUARTER, 0.316, 2.8973],
    [0.0825, QUARTER, 0, -0.0698, -3.0718],
    [-0.0825, -QUARTER, 0.384, 2.8973],
    [0, QUARTER, 0, 3.7525, -0.0175],
    [0.088, QUARTER, 0.107, 2.8973],
  ]),
};
const descriptions: Record<string, [file: string, tip: string]> = {
  UR5: ["ur_description/urdf/ur5.urdf", "tool0"],
  iiwa: ["kuka_lbr_iiwa_support/urdf/lbr_iiwa_14_r820.urdf", "tool0"],
  Panda: ["franka_description/robots/panda.urdf", "panda_link8"],
};
for (const [name, fromTable] of Object.entries(arms)) {
  const [file, tip] = descriptions[name];
  const arm = hasTestData ? readUrdf(readTestData("robots", "packages", file)).chain({ tip }) : fromTable;
  const title = `numerical inverse, ${name}${hasTestData ? "" : " from its table"}`;
  const targets = Array.from({ length: 10_000 }, () => arm.forward(randomJoints(arm)));
  const solve = (pose: Isometry3): unknown => arm.inverse(pose);
  if (isSelected(`${title}, solved`))
    report(`${title}, solved`, countSolved(targets, solve) / 100, "%", { atLeast: 99.9 });
  const timed = targets.slice(0, 2000);
  reportCost(title, timed.length, () => countSolved(timed, solve), 8000);
}

const text = readFileSync(new URL("../../examples/samples/arm.urdf", import.meta.url), "utf8");
const model = readUrdf(text);
const robot = opwFromUrdf(model);
const pillar = { shape: new Cuboid(new Vector3(0.25, 0.08, 0.5)), pose: Isometry3.fromTranslation(0.75, 0, 0.5) };
const scene = new CollisionScene(model, { obstacles: { pillar }, safetyDistance: 0.02 });
const [left, right] = [-0.9, 0.9].map((swing) => [swing, 0.5, 0, 0, 0.7, 0]);
let seed = 0;
compare("readUrdf and opwFromUrdf, sample arm", { ours: () => opwFromUrdf(readUrdf(text)) });
compare("collision check, sample arm", { ours: () => scene.isFree(left) });
compare("planLine, 1.3 m, sample arm", { ours: () => planLine(robot, left, robot.forward(right)) });
compare("planPath around a pillar, sample arm", { ours: () => planPath(scene, left, right, { seed: seed++ }) });
