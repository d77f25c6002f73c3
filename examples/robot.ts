// Reads a URDF or xacro file, tells whether its arm has a closed-form solution, solves a pose, and plans around a box.
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Isometry3, Mesh, Vector3 } from "@orthant/geometry";
import type { Kinematics } from "@orthant/kinematics";
import { CollisionScene, loadCollisionMeshes, planPath } from "@orthant/kinematics/planning";
import { NotOpwError, opwFromUrdf, readXacro, type UrdfModel } from "@orthant/kinematics/urdf";
import { writeOpwYaml } from "@orthant/kinematics/yaml";
import { Matrix, OrthantError } from "@orthant/linalg-core";
import { writeCsv } from "@orthant/linalg-core/io";
import { Ball, Cuboid } from "@orthant/query";
import { writeOutput } from "./output.js";

const SAMPLE = fileURLToPath(new URL("samples/arm.urdf", import.meta.url));

const say = (label: string, text: string): void => console.log(`${label.padEnd(11)}${text}`);
const figures = (values: readonly number[]): string => values.map((value) => Number(value.toFixed(3))).join(", ");

/** Looks for `package://NAME/…` in a folder NAME beside the description's folder, or beside any above it. */
function readNear(file: string, name: string): Uint8Array | undefined {
  const inPackage = /^package:\/\/(.*)/.exec(name)?.[1];
  const candidates = inPackage ? [] : [resolve(dirname(file), name.replace(/^file:\/\//, ""))];
  for (let folder = dirname(file); inPackage && folder !== dirname(folder); folder = dirname(folder)) {
    candidates.push(join(dirname(folder), inPackage));
  }
  const found = candidates.find((path) => existsSync(path));
  return found === undefined ? undefined : readFileSync(found);
}

function chooseSolver(model: UrdfModel): Kinematics<unknown> {
  try {
    const robot = opwFromUrdf(model);
    const { a1, a2, b, c1, c2, c3, c4 } = robot.parameters;
    say("OPW", `yes: a1, a2, b, c1, c2, c3, c4 = ${figures([a1, a2, b, c1, c2, c3, c4])}`);
    say("parameters", writeOutput("opw_parameters.yaml", writeOpwYaml({ ...robot.parameters, limits: robot.limits })));
    const isBare = [robot.base, robot.tool].every((pose) => pose.approxEquals(Isometry3.identity()));
    if (!isBare) say("", "They leave out this URDF's base and tool frames, so their poses differ from those below.");
    say("solver", `${writeOutput("robot.json", JSON.stringify(robot))}, which robotFromJSON restores`);
    return robot;
  } catch (error) {
    if (!(error instanceof NotOpwError)) throw error;
    say("OPW", `no, so it is solved numerically: ${error.reasons.join("; ")}`);
    return model.chain();
  }
}

async function readMeshes(model: UrdfModel, file: string): Promise<Map<string, Mesh>> {
  try {
    return await loadCollisionMeshes(model, (name) => readNear(file, name));
  } catch (error) {
    if (!(error instanceof OrthantError)) throw error;
    say("meshes", `left out, so the plan does NOT cover their links (${error.message})`);
    const geometries = model.links.flatMap(({ collisions }) => collisions.map(({ geometry }) => geometry));
    return new Map(geometries.flatMap((shape) => (shape.type === "mesh" ? [[shape.filename, new Mesh([], [])]] : [])));
  }
}

/** A bent posture inside the limits, with the first joint swung to one side. */
function posture(robot: Kinematics<unknown>, swing: number): number[] {
  return robot.limits.map(({ min, max }, i) => {
    const inset = Math.min((max - min) / 4, 1);
    return Math.min(Math.max([swing, 0.5, 0, 0, 0.7][i] ?? 0, min + inset), max - inset);
  });
}

export async function run([given]: string[]): Promise<void> {
  const file = resolve(given ?? SAMPLE);
  const model = await readXacro(readFileSync(file), { path: file, readFile: (name) => readNear(file, name) });
  say("robot", `${basename(file)}: ${model.chain().jointCount} joints from ${model.root} to ${model.defaultTip}`);
  if (model.chain().jointCount === 0) return say("path", "none, as nothing moves");
  const robot = chooseSolver(model);

  const start = posture(robot, -0.9);
  const target = robot.forward(posture(robot, 0.9));
  const solutions = robot.inverseContinuing(target, start);
  say("target", `x, y, z = ${figures(target.translation.toArray())}`);
  for (const joints of solutions) say("solution", figures(joints));

  // The box stands where the tool would pass if the arm simply swung across.
  const midway = robot.forward(posture(robot, 0));
  const size = midway.translation.distanceTo(target.translation) / 8 || 0.01;
  const meshes = await readMeshes(model, file);
  const tool = { "the tool": { shape: new Ball(size / 10), link: model.defaultTip } };
  const touching = new CollisionScene(model, { meshes, obstacles: tool }).collisions(start).map(({ pair }) => pair);
  if (touching.length > 0)
    say("allowed", `${touching.map((pair) => pair.join(" with ")).join(", ")}, which touch at the start`);
  const box = { shape: new Cuboid(new Vector3(size, size, size)), pose: midway };
  const scene = new CollisionScene(model, {
    meshes,
    obstacles: { ...tool, "the box": box },
    allowedPairs: touching,
    safetyDistance: size / 10,
  });
  say("box", `${figures([2 * size])} wide, at ${figures(midway.translation.toArray())}`);

  const goal = solutions.find((joints) => scene.isFree(joints));
  const path = goal && scene.isFree(start) ? planPath(scene, start, goal, { seed: 1, maxIterations: 1000 }) : undefined;
  if (path === undefined) return say("path", "none found: this arm seems to have no way around the box");
  const csv = writeCsv(Matrix.fromRows(path), { columns: [...scene.chain.jointNames] });
  say("path", `${path.length} waypoints, in ${writeOutput("path.csv", csv)}`);
}
