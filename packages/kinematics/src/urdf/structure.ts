// The checks that links and joints make a robot, whether they come from a file or from JSON.
import { LimitError } from "@orthant/linalg-core";
import { movesAlongAxis } from "./tree.js";
import type { UrdfJoint, UrdfLink } from "./types.js";

const MOST_LINKS = 10_000;
export const JOINT_TYPES = ["revolute", "continuous", "prismatic", "fixed", "floating", "planar"];

export type Fail = (item: UrdfLink | UrdfJoint, problem: string) => never;

export function checkCount(operation: string, links: readonly unknown[], joints: readonly unknown[]): void {
  const count = Math.max(links.length, joints.length);
  if (count > MOST_LINKS)
    throw new LimitError(operation, `expected at most ${MOST_LINKS} links and as many joints, got ${count}`);
}

function byName<T extends UrdfLink | UrdfJoint>(items: readonly T[], kind: string, fail: Fail): Map<string, T> {
  const named = new Map<string, T>();
  for (const item of items) {
    if (named.has(item.name)) fail(item, `expected one ${kind} named "${item.name}", got two`);
    named.set(item.name, item);
  }
  return named;
}

/** Checks that the joints make one tree of the links. */
export function findRoot(links: readonly UrdfLink[], joints: readonly UrdfJoint[], fail: Fail): string {
  const named = byName(links, "link", fail);
  const above = new Map<string, UrdfJoint>();
  for (const joint of joints) {
    for (const name of [joint.parent, joint.child]) {
      if (!named.has(name)) fail(joint, `expected joint "${joint.name}" to join links of the file, got "${name}"`);
    }
    if (above.has(joint.child)) fail(joint, `expected a tree, got two joints with the child "${joint.child}"`);
    above.set(joint.child, joint);
  }
  const [root, other] = links.filter(({ name }) => !above.has(name));
  if (other) fail(other, `expected one root link, got "${root.name}" and "${other.name}", which no joint connects`);
  const rooted = new Set<string>();
  for (const joint of joints) {
    const path = new Set<string>();
    for (let next: UrdfJoint | undefined = joint; next && !rooted.has(next.child); next = above.get(next.parent)) {
      if (path.has(next.child)) fail(next, `expected a tree, got a loop through joint "${next.name}"`);
      path.add(next.child);
    }
    for (const name of path) rooted.add(name);
  }
  return root.name;
}

/** The joints, with each mimic rewritten in terms of a joint that is no mimic. */
export function withFreeLeaders(joints: readonly UrdfJoint[], fail: Fail): UrdfJoint[] {
  const named = byName(joints, "joint", fail);
  const resolved = new Map<string, NonNullable<UrdfJoint["mimic"]>>();
  return joints.map((joint) => {
    if (!joint.mimic) return joint;
    let mimic = joint.mimic;
    for (let steps = 0; ; steps++) {
      const leader = named.get(mimic.joint);
      if (!leader || !movesAlongAxis(leader))
        fail(joint, `expected joint "${joint.name}" to mimic a moving joint, got "${mimic.joint}"`);
      if (!leader.mimic) break;
      if (steps > joints.length)
        fail(joint, `expected joint "${joint.name}" to mimic a free joint, got a loop of mimics`);
      const { joint: next, multiplier, offset } = resolved.get(leader.name) ?? leader.mimic;
      mimic = {
        joint: next,
        multiplier: mimic.multiplier * multiplier,
        offset: mimic.multiplier * offset + mimic.offset,
      };
    }
    resolved.set(joint.name, mimic);
    return { ...joint, mimic };
  });
}
