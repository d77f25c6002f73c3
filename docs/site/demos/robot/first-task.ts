// The task that a robot opens with: to pass from one side of a box to the other.
import { Isometry3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import type { SerialChain } from "@orthant/kinematics";
import type { CollisionScene } from "@orthant/kinematics/planning";
import type { Solver } from "./solvers.js";

export interface Task {
  readonly start: number[];
  readonly goal: number[];
  readonly box: { readonly center: Vector3; readonly size: Vector3 };
}

/** How far the arm turns to either side of the box. */
const SWING = 0.8;
/** The tool's distance and height, as shares of the reach, in order of preference. */
const PLACES = [0.2, 0.35, 0.5].flatMap((height) => [0.46, 0.36, 0.26].map((distance) => [distance, height]));

/** Bent postures, away from singularities and inside the limits. */
function trialPostures({ limits }: SerialChain, swing = -SWING): number[][] {
  const wishes = [0.4, 0.1, -0.3, -1].flatMap((shoulder) =>
    [0, -0.4, 0.5, 1.2].map((elbow) => [swing, shoulder, elbow, 0.4, 0.8]),
  );
  return wishes.map((wish) =>
    limits.map(({ min, max }, i) => {
      const inset = Math.min((max - min) / 5, 1);
      return Math.min(Math.max(wish[i] ?? 0, min + inset), max - inset);
    }),
  );
}

export function reachOf(chain: SerialChain): number {
  const [joints] = trialPostures(chain);
  const places = [Isometry3.identity(), ...chain.linkPoses(joints), chain.forward(joints)].map(
    (pose) => pose.translation,
  );
  return places.slice(1).reduce((sum, place, i) => sum + place.distanceTo(places[i]), 0) || 1;
}

/** `scene` is still without the box. */
export function firstTask(scene: CollisionScene, solver: Solver, reach: number): Task {
  const { chain } = scene;
  const [starts, goals] = [trialPostures(chain), trialPostures(chain, SWING)];
  const boxAt = (distance: number, height: number): Task["box"] => {
    const size = new Vector3(0.22, 0.09, height + 0.1).scale(reach);
    return { center: new Vector3((distance + 0.04) * reach, 0, size.z / 2), size };
  };
  // An arm looks at ease with its elbow up and its joints little turned.
  const ease = (joints: number[]): number =>
    chain.linkPoses(joints).reduce((sum, pose) => sum + pose.translation.z / reach, 0) - Math.hypot(...joints) / 10;

  for (const [distance, height] of PLACES) {
    const ahead = new Isometry3(new Vector3(distance, 0, height).scale(reach), UnitQuaternion.fromEuler(0, Math.PI, 0));
    const freeAt = (swing: number, near: number[]): number[][] =>
      solver
        .solve(Isometry3.fromRotation(UnitQuaternion.fromEuler(0, 0, swing)).compose(ahead), near)
        .filter((joints) => scene.isFree(joints));
    const [start] = freeAt(-SWING, starts[0]).sort((a, b) => ease(b) - ease(a));
    const [goal] = start ? freeAt(SWING, [start[0] + 2 * SWING, ...start.slice(1)]) : [];
    if (goal) return { start, goal, box: boxAt(distance, height) };
  }
  const free = starts.findIndex((start, i) => scene.isFree(start) && scene.isFree(goals[i]));
  return { start: starts[Math.max(free, 0)], goal: goals[Math.max(free, 0)], box: boxAt(0.8, 0.2) };
}
