import type { Joints } from "../kinematics.js";
import { type CollisionScene, checkerOf } from "./scene.js";
import { interpolate } from "./search/space.js";

const HALVINGS = 30;

/** The links or obstacles that first stand in the way of a motion that starts free and is not. */
export function blockingPair(scene: CollisionScene, from: Joints, to: Joints): readonly [string, string] | undefined {
  let [free, blocked] = [from, to];
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = interpolate(free, blocked, 0.5);
    if (scene.isMotionFree(free, middle)) free = middle;
    else blocked = middle;
  }
  // A motion that only scrapes past has no collision, but it has a closest pair.
  return (scene.collisions(blocked)[0] ?? (checkerOf(scene) && scene.clearance(blocked)))?.pair;
}
