// Reads a URDF or xacro file, tells whether its arm has a closed-form solution, solves a pose, plans around a box,
// and times the path and finds its peak torques.
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Isometry3, Mesh, Vector3 } from "@orthant/geometry";
import type { Kinematics } from "@orthant/kinematics";
import { inverseDynamics, RigidBodyTree } from "@orthant/kinematics/dynamics";
import { CollisionScene, loadCollisionMeshes, planPath } from "@orthant/kinematics/planning";
import { timePath, writeTrajectoryCsv } from "@orthant/kinematics/trajectory";
import { NotOpwError, NotUrError, opwFromUrdf, readXacro, type UrdfModel, urFromUrdf } from "@orthant/kinematics/urdf";
import { writeOpwYaml } from "@orthant/kinematics/yaml";
import { InvalidValueError, Matrix, OrthantError } from "@orthant/linalg-core";
import { writeCsv } from "@orthant/linalg-core/io";
import { Ball, Cuboid } from "@orthant/query";
import { writeOutput } from "./output.js";

const SAMPLE = fileURLToPath(new URL("samples/arm.urdf", import.meta.url));
const RAMP_SECONDS = 0.5;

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

/** The solver, or the reasons why the arm is not of its kind. */
function attempt<Robot>(derive: () => Robot): Robot | string {
  try {
    return derive();
  } catch (error) {
    if (error instanceof NotOpwError || error instanceof NotUrError) return error.reasons.join("; ");
    throw error;
  }
}

function chooseSolver(model: UrdfModel): Kinematics<unknown> {
  const robot = attempt(() => opwFromUrdf(model));
  if (typeof robot === "string") {
    say("OPW", `no: ${robot}`);
    const other = attempt(() => urFromUrdf(model));
    say("UR", typeof other === "string" ? "no, so it is solved numerically" : "yes: three of its axes are parallel");
    return typeof other === "string" ? model.chain() : other;
  }
  const { a1, a2, b, c1, c2, c3, c4 } = robot.parameters;
  say("OPW", `yes: a1, a2, b, c1, c2, c3, c4 = ${figures([a1, a2, b, c1, c2, c3, c4])}`);
  say("parameters", writeOutput("opw_parameters.yaml", writeOpwYaml({ ...robot.parameters, limits: robot.limits })));
  const isBare = [robot.base, robot.tool].every((pose) => pose.approxEquals(Isometry3.identity()));
  if (!isBare) say("", "They leave out this URDF's base and tool frames, so their poses differ from those below.");
  say("solver", `${writeOutput("robot.json", JSON.stringify(robot))}, which robotFromJSON restores`);
  return robot;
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

function timeAndWeigh(model: UrdfModel, scene: CollisionScene, path: number[][]): void {
  const { jointNames, velocityLimits } = scene.chain;
  // A URDF gives no accelerations, and not always speeds.
  const velocities = velocityLimits.map((limit) => (limit < Infinity ? limit : 1));
  const accelerations = velocities.map((limit) => limit / RAMP_SECONDS);
  const trajectory = timePath(path, { velocities, accelerations, blend: 0.1, scene });
  const file = writeOutput("trajectory.csv", writeTrajectoryCsv(trajectory));
  say("trajectory", `${figures([trajectory.duration])} s, if full speed takes ${RAMP_SECONDS} s to reach, in ${file}`);
  try {
    const tree = new RigidBodyTree(model, { jointNames, floating: false });
    const torques = trajectory
      .sample(trajectory.duration / 2000 || 1)
      .map((point) => inverseDynamics(tree, point.joints, point.velocities, point.accelerations));
    const peaks = jointNames.map((_, i) => Math.max(...torques.map((row) => Math.abs(row[i]))));
    say("torques", `peaks of ${figures(peaks)}, beside limits of ${figures(tree.effortLimits)}`);
  } catch (error) {
    if (!(error instanceof InvalidValueError)) throw error;
    say("torques", `unknown (${error.message})`);
  }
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
  timeAndWeigh(model, scene, path);
}
