// A robot on a floor, beside a box.
import { Isometry3, Point3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { CollisionScene, type Obstacle, planMotion } from "@orthant/kinematics/planning";
import { Random } from "@orthant/linalg-core";
import { Capsule, Cuboid, HalfSpace } from "@orthant/query";
import type { Description } from "./description.js";
import { firstTask, reachOf } from "./first-task.js";
import {
  BOX,
  ENDS,
  type End,
  FLOOR,
  type Limits,
  type Pose,
  type Posture,
  type RobotSetup,
  type Route,
  type Stance,
  type Triple,
} from "./messages.js";
import { linkShapes, poseOf, rodsOf, tripleOf } from "./shapes.js";
import { solverOf } from "./solvers.js";
import { timerOf } from "./timing.js";

const TRIALS = 40;

export interface Cell {
  readonly setup: RobotSetup;
  moveBox(position: Triple): void;
  place(joints: number[]): Posture;
  solve(tool: Pose, previous: number[]): Posture[];
  /** A route, why there can be none, or `undefined` if the time ran out. */
  plan(ends: Record<End, number[]>, limits: Limits, seed: number, maxMilliseconds: number): Route | string | undefined;
}

/** The end of the SRDF's group that carries an end effector, or of its first chain. */
function tipOf({ model, srdf }: Description): string {
  const chains = srdf?.groups.filter(({ ends, jointNames }) => ends && jointNames.length > 0) ?? [];
  const arm = chains.find(({ name }) => srdf?.endEffectors.some(({ parentGroup }) => parentGroup === name));
  const hands = srdf?.endEffectors.map(({ group }) => group) ?? [];
  return (arm ?? chains.find(({ name }) => !hands.includes(name)))?.ends?.tip ?? model.defaultTip;
}

/** Coarse collision shapes often overlap whatever the joints do. */
function alwaysTouching(scene: CollisionScene): (readonly [string, string])[] {
  const random = new Random(1);
  const anywhere = (): number[] =>
    scene.chain.limits.map(({ min, max }) =>
      random.uniform(Math.max(min, Math.min(max, 0) - 3), Math.min(max, Math.max(min, 0) + 3)),
    );
  const [first, ...others] = Array.from({ length: TRIALS }, () => scene.collisions(anywhere()));
  return first
    .map(({ pair }) => pair)
    .filter(([a, b]) => others.every((found) => found.some(({ pair }) => pair.includes(a) && pair.includes(b))));
}

export function createCell(description: Description): Cell {
  const { model, meshes, srdf } = description;
  const tip = tipOf(description);
  const chain = model.chain({ tip });
  const { jointNames } = chain;
  if (jointNames.length === 0)
    throw new Error(`expected a joint that moves between ${model.root} and ${tip}, got none`);
  const solver = solverOf(model, tip);
  const reach = reachOf(chain);

  const rods = new Map(rodsOf(description, reach / 50).map((rod, i) => [`rod ${i} of ${rod.link}`, rod]));
  const obstacles: Record<string, Obstacle> = { [FLOOR]: { shape: new HalfSpace(new Vector3(0, 0, 1)) } };
  for (const [name, { link, end, radius }] of rods) {
    obstacles[name] = { shape: Capsule.fromEndpoints(Point3.origin(), Point3.from(end), radius), link };
  }
  const linkOf = (name: string): string => rods.get(name)?.link ?? name;
  const scene = new CollisionScene(model, { tip, meshes, obstacles, allowedPairs: srdf?.allowedPairs });
  const touching = alwaysTouching(scene);
  for (const pair of touching) scene.allowPair(...pair);
  const touchingLinks = touching.filter((pair) => !pair.some((name) => rods.has(name)));

  const { start, goal, box } = firstTask(scene, solver, reach);
  const shape = new Cuboid(box.size.scale(0.5));
  const timer = timerOf(model, scene);
  const stanceOf = (joints: number[]): Stance => ({ joints, tool: poseOf(chain.forward(joints)) });
  const slides = (name: string): boolean =>
    model.joints.some((joint) => joint.name === name && joint.type === "prismatic");

  const place = (joints: number[]): Posture => {
    const poses = model.linkPoses(Object.fromEntries(jointNames.map((name, i) => [name, joints[i]])));
    return {
      joints,
      poses: model.links.map(({ name }) => poseOf(poses.get(name) as Isometry3)),
      collisions: scene.collisions(joints).map(({ pair: [a, b] }) => [linkOf(a), linkOf(b)]),
    };
  };

  return {
    setup: {
      links: linkShapes(description, [...rods.values()]),
      joints: jointNames.map((name) => ({ name, slides: slides(name) })),
      reach,
      ends: { start: stanceOf(start), goal: stanceOf(goal) },
      states: (srdf?.states ?? [])
        .filter(({ values }) => jointNames.every((name) => name in values))
        .map(({ name, values }) => ({ name, ...stanceOf(jointNames.map((joint) => values[joint])) })),
      box: { position: tripleOf(box.center), size: tripleOf(box.size) },
      isExhaustive: solver.isExhaustive,
      missing: description.missing,
      facts: {
        Robot: `${model.name}, ${jointNames.length} joint${jointNames.length > 1 ? "s" : ""} to ${tip}`,
        Solver: solver.description,
        ...description.facts,
        ...timer.facts,
        ...(rods.size > 0 && { Shapes: "rods stand in for the links that have no collision shape" }),
        ...(touchingLinks.length > 0 && { "May touch": touchingLinks.map((pair) => pair.join(" and ")).join("; ") }),
      },
    },
    moveBox: (position) => scene.setObstacle(BOX, { shape, pose: Isometry3.fromTranslation(...position) }),
    place,
    solve({ position, quaternion }, previous) {
      const target = new Isometry3(new Vector3(...position), UnitQuaternion.fromXyzw(...quaternion));
      return solver.solve(target, previous).map(place);
    },
    plan(ends, limits, seed, maxMilliseconds) {
      for (const end of ENDS) {
        const [hit] = place(ends[end]).collisions;
        if (hit) return `at the ${end}, ${hit.join(" hits ")}`;
      }
      const began = performance.now();
      const plan = planMotion(scene, ends.start, ends.goal, { seed, maxMilliseconds });
      const milliseconds = performance.now() - began;
      if (plan.kind === "gaveUp") return undefined;
      if (plan.kind === "noFreeGoal") return "the goal is outside the joint limits";
      return { waypointCount: plan.path.length, milliseconds, ...timer.time(plan.path, limits) };
    },
  };
}
