// The MotionBenchMaker problems (Chamzas and others, 2022), for today's build and for the released one.
import * as geometry from "@orthant/geometry";
import * as planning from "@orthant/kinematics/planning";
import * as urdf from "@orthant/kinematics/urdf";
import * as query from "@orthant/query";
import { importReleased } from "../.config/released.js";
import { readTestData } from "../.config/test-data.js";

type Triple = [number, number, number];

export interface Problem {
  readonly scenario: string;
  readonly start: Record<string, number>;
  readonly goal: Record<string, number>;
  readonly obstacles: readonly ({ name: string; position: Triple; orientation: [...Triple, number] } & (
    | { type: "box"; size: Triple }
    | { type: "cylinder"; length: number; radius: number }
  ))[];
}

export interface Arm {
  readonly title: string;
  readonly folder: string;
  readonly file: string;
  readonly tip: string;
  readonly hasMeshes?: boolean;
  /** Beyond the SRDF's. */
  readonly allowedPairs: readonly (readonly [string, string])[];
}

export const ARMS: readonly Arm[] = [
  { title: "Panda spheres", folder: "panda", file: "panda_spherized.urdf", tip: "panda_hand", allowedPairs: [] },
  {
    title: "UR5 spheres",
    folder: "ur5",
    file: "ur5_spherized.urdf",
    tip: "tool0",
    allowedPairs: [["wrist_2_link", "fts_robotside"]],
  },
  { title: "Panda meshes", folder: "panda", file: "panda.urdf", tip: "panda_hand", hasMeshes: true, allowedPairs: [] },
];

export const today = { geometry, planning, urdf, query };
export type Build = typeof today;

export async function releasedBuild(): Promise<Build> {
  return {
    geometry: await importReleased("geometry"),
    planning: await importReleased("kinematics/planning"),
    urdf: await importReleased("kinematics/urdf"),
    query: await importReleased("query"),
  };
}

export function problemsOf({ folder }: Arm): Problem[] {
  return JSON.parse(new TextDecoder().decode(readTestData("planning", folder, "problems.json")));
}

export interface Task {
  readonly scene: planning.CollisionScene;
  readonly start: number[];
  readonly goal: number[];
}

/** Reads an arm's files, and gives the function that builds a problem's scene, shapes and all. */
export async function taskMaker(build: Build, arm: Arm): Promise<(problem: Problem) => Task> {
  const { Isometry3, UnitQuaternion, Vector3 } = build.geometry;
  const { Cuboid, Cylinder } = build.query;
  const read = (name: string): Uint8Array => readTestData("planning", arm.folder, name.replace("package://", ""));
  const model = build.urdf.readUrdf(read(arm.file));
  const meshes = await build.planning.loadCollisionMeshes(model, read);
  const srdf = urdf.readSrdf(read(`${arm.folder}.srdf`), urdf.readUrdf(read(arm.file)));
  const allowedPairs = [...srdf.allowedPairs, ...arm.allowedPairs];
  // The problems' cylinders lie along z, and query's along y.
  const upright = UnitQuaternion.fromAxisAngle(new Vector3(1, 0, 0), Math.PI / 2);
  return (problem) => {
    const obstacles: Record<string, planning.Obstacle> = {};
    for (const own of problem.obstacles) {
      const [position, rotation] = [new Vector3(...own.position), UnitQuaternion.fromXyzw(...own.orientation)];
      obstacles[own.name] =
        own.type === "box"
          ? { shape: new Cuboid(new Vector3(...own.size).scale(0.5)), pose: new Isometry3(position, rotation) }
          : {
              shape: new Cylinder(own.length / 2, own.radius),
              pose: new Isometry3(position, rotation.compose(upright)),
            };
    }
    const scene = new build.planning.CollisionScene(model, { tip: arm.tip, meshes, obstacles, allowedPairs });
    const { jointNames } = scene.chain;
    return {
      scene,
      start: jointNames.map((name) => problem.start[name]),
      goal: jointNames.map((name) => problem.goal[name]),
    };
  };
}

export interface Outcome {
  readonly milliseconds: number;
  /** In radians. Infinity where no path was found. */
  readonly length: number;
}

/** Times one problem, from building its scene to the shortened path. */
export function solve(build: Build, makeTask: (problem: Problem) => Task, problem: Problem): Outcome {
  const began = performance.now();
  const { scene, start, goal } = makeTask(problem);
  const path = build.planning.planPath(scene, start, goal);
  const milliseconds = performance.now() - began;
  const steps = path?.slice(1).map((joints, i) => Math.hypot(...joints.map((value, k) => value - path[i][k])));
  return { milliseconds, length: steps?.reduce((sum, step) => sum + step, 0) ?? Infinity };
}
