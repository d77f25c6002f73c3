// A robot on a floor, beside a box.
import { Isometry3, type Mesh, Point3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import type { SerialChain } from "@orthant/kinematics";
import { CollisionScene, type Obstacle } from "@orthant/kinematics/planning";
import type { UrdfModel } from "@orthant/kinematics/urdf";
import { Capsule, Cuboid, HalfSpace } from "@orthant/query";
import { BOX, FLOOR, type Pose, type RobotSetup, type Solution, type Triple } from "./messages.js";
import { linkShapes, poseOf, rodsOf, tripleOf } from "./shapes.js";
import { solverOf } from "./solvers.js";

export interface Cell {
  readonly setup: RobotSetup;
  solve(tool: Pose, box: Triple, previous: number[]): Solution[];
}

/** Bent postures, away from singularities and inside the limits. */
function postures({ limits }: SerialChain): number[][] {
  const wishes = [0.4, 0.1, -0.3, -1].flatMap((shoulder) =>
    [0, -0.4, 0.5, 1.2].map((elbow) => [-0.6, shoulder, elbow, 0.4, 0.8]),
  );
  return wishes.map((wish) =>
    limits.map(({ min, max }, i) => {
      const inset = Math.min((max - min) / 5, 1);
      return Math.min(Math.max(wish[i] ?? 0, min + inset), max - inset);
    }),
  );
}

function reachOf(chain: SerialChain, joints: number[]): number {
  const places = [Isometry3.identity(), ...chain.linkPoses(joints), chain.forward(joints)].map(
    (pose) => pose.translation,
  );
  return places.slice(1).reduce((sum, place, i) => sum + place.distanceTo(places[i]), 0) || 1;
}

export function createCell(model: UrdfModel, meshes: ReadonlyMap<string, Mesh>): Cell {
  const chain = model.chain();
  if (chain.jointCount === 0)
    throw new Error(`expected a joint that moves between ${model.root} and ${model.defaultTip}, got none`);
  const solver = solverOf(model);
  const reach = reachOf(chain, postures(chain)[0]);
  const rods = new Map(rodsOf(model, meshes, reach / 50).map((rod, i) => [`rod ${i} of ${rod.link}`, rod]));
  const obstacles: Record<string, Obstacle> = { [FLOOR]: { shape: new HalfSpace(new Vector3(0, 0, 1)) } };
  for (const [name, { link, end, radius }] of rods) {
    obstacles[name] = { shape: Capsule.fromEndpoints(Point3.origin(), Point3.from(end), radius), link };
  }
  const linkOf = (name: string): string => rods.get(name)?.link ?? name;
  const bare = new CollisionScene(model, { meshes, obstacles });

  // Start where the fewest things touch and the most solutions exist.
  const trials = postures(chain).map((joints) => ({
    joints,
    touching: bare.collisions(joints).map(({ pair }) => pair),
    solutions: solver.solve(chain.forward(joints), joints).length,
  }));
  const [home] = trials.sort((a, b) => a.touching.length - b.touching.length || b.solutions - a.solutions);
  // Coarse collision shapes often overlap whatever the joints do.
  const allowedPairs = home.touching.filter(([a, b]) =>
    trials.every(({ touching }) => touching.some((pair) => pair.includes(a) && pair.includes(b))),
  );
  const scene = new CollisionScene(model, { meshes, obstacles, allowedPairs });

  const size = new Vector3(0.15, 0.15, 0.39).scale(reach);
  const shape = new Cuboid(size.scale(0.5));
  // The box stands beside the tool, unless the arm would start inside it.
  const beside: Triple = [0.38 * reach, -0.22 * reach, size.z / 2];
  scene.setObstacle(BOX, { shape, pose: Isometry3.fromTranslation(...beside) });
  const isInTheWay = scene.collisions(home.joints).some(({ pair }) => pair.includes(BOX));
  const slides = (name: string): boolean =>
    model.joints.some((joint) => joint.name === name && joint.type === "prismatic");
  return {
    setup: {
      links: linkShapes(model, meshes, [...rods.values()]),
      joints: chain.jointNames.map((name) => ({ name, slides: slides(name) })),
      reach,
      home: home.joints,
      tool: poseOf(chain.forward(home.joints)),
      box: { position: isInTheWay ? [beside[0], -beside[1], beside[2]] : beside, size: tripleOf(size) },
      isExhaustive: solver.isExhaustive,
      facts: {
        Robot: `${model.name}, ${chain.jointCount} joints to ${model.defaultTip}`,
        Solver: solver.description,
        ...(rods.size > 0 && { Shapes: "rods stand in for the links that have none" }),
        ...(allowedPairs.length > 0 && {
          "May touch": allowedPairs.map((pair) => pair.map(linkOf).join(" and ")).join("; "),
        }),
      },
    },
    solve({ position, quaternion }, box, previous) {
      scene.setObstacle(BOX, { shape, pose: Isometry3.fromTranslation(...box) });
      const target = new Isometry3(new Vector3(...position), UnitQuaternion.fromXyzw(...quaternion));
      // A call that was sent while this robot loaded carries the joints of the one before.
      return solver.solve(target, previous.length === chain.jointCount ? previous : home.joints).map((joints) => {
        const poses = model.linkPoses(Object.fromEntries(chain.jointNames.map((name, i) => [name, joints[i]])));
        return {
          joints,
          poses: model.links.map(({ name }) => poseOf(poses.get(name) as Isometry3)),
          collisions: scene.collisions(joints).map(({ pair: [a, b] }) => [linkOf(a), linkOf(b)]),
        };
      });
    },
  };
}
