// Pose graphs by `levenbergMarquardt` with a sparse Jacobian, beside Ceres. `ORTHANT_CERES` names the folder that Ceres is
// installed in, such as one made by `micromamba create -p FOLDER ceres-solver eigen`. The peer is compiled on first use.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { hasTestData, readTestData, testDataPath } from "../../.config/test-data.js";
import { root } from "../../.config/workspace.js";
import { readG2o } from "../../examples/g2o.js";
import { fitPoseGraph } from "../../examples/pose-graph-fit.js";
import { compare, isSelected, report, type SelfTimed } from "../harness.js";

function ceresOn(path: string): SelfTimed | undefined {
  const prefix = process.env.ORTHANT_CERES;
  if (!prefix) return undefined;
  const source = join(root, "bench", "ceres-pose-graph.cc");
  const program = join(prefix, "bin", "orthant-pose-graph");
  if (!existsSync(program) || statSync(program).mtimeMs < statSync(source).mtimeMs) {
    const [include, lib] = [join(prefix, "include"), join(prefix, "lib")];
    const flags = [
      "-std=c++17",
      "-O3",
      "-DNDEBUG",
      "-DGLOG_USE_GLOG_EXPORT",
      `-I${include}`,
      `-I${join(include, "eigen3")}`,
    ];
    mkdirSync(dirname(program), { recursive: true });
    execFileSync("c++", [...flags, source, "-o", program, `-L${lib}`, `-Wl,-rpath,${lib}`, "-lceres", "-lglog"]);
  }
  const env = { ...process.env, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1" };
  return {
    timeCalls: (calls) => Number.parseFloat(execFileSync(program, [path, `${calls}`], { env, encoding: "utf8" })),
  };
}

const expected: { file: string; cost: number }[] = hasTestData
  ? JSON.parse(new TextDecoder().decode(readTestData("pose-graphs", "expected.json"))).files
  : [];
for (const { file, cost } of expected) {
  const title = `pose graph, ${file.replace(".g2o", "")}`;
  if (!isSelected(title)) continue;
  const graph = readG2o(readTestData("pose-graphs", file));
  const ceres = graph.dimensions === 2 ? ceresOn(testDataPath("pose-graphs", file)) : undefined;
  // The first few calls are mostly compilation, and the harness would stop warming up after one.
  for (let call = 0; call < (ceres ? 4 : 0); call++) fitPoseGraph(graph);
  compare(title, { ours: () => fitPoseGraph(graph), peers: { Ceres: ceres }, goals: { Ceres: 0.5 } });
  report(`${title}: cost`, fitPoseGraph(graph).cost / cost, "× the known least", { atMost: 1.000001 });
}
