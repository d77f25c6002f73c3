// This reads a model's public fields only, so that one from another copy of the package works.
import { Isometry3 } from "@orthant/geometry";
import { clamp } from "../shared/limits.js";
import type { UrdfModel } from "../urdf/model.js";
import { movesAlongAxis } from "../urdf/tree.js";
import type { UrdfJoint } from "../urdf/types.js";
import { GROUND, KinematicTree, type TreeLink, type TreeMotion } from "./tree.js";

export interface UrdfTreeOptions {
  /** The link that stands still. The tree hangs from it, wherever it is in the model. Default: the root. */
  readonly base?: string;
  /** Its pose on the ground. Default identity. */
  readonly basePose?: Isometry3;
  /** Where joints that are no variables stand, by name. Default: zero, or the limit nearest to it. */
  readonly held?: ReadonlyMap<string, number>;
  /** Whether every body's axis is to be its z. */
  readonly alongZ?: boolean;
}

/** The joints that move along an axis and follow no other, in the order of the file. */
export function freeJointsOf({ joints }: Pick<UrdfModel, "joints">): UrdfJoint[] {
  return joints.filter((joint) => movesAlongAxis(joint) && !joint.mimic);
}

/** Every link of a model, breadth first from the base, moved by the free joints that `variables` names. */
export function treeOfUrdf(
  model: Pick<UrdfModel, "joints" | "root">,
  variables: readonly string[],
  { base = model.root, basePose = Isometry3.identity(), held, alongZ }: UrdfTreeOptions = {},
): KinematicTree {
  const indices = new Map(variables.map((name, i) => [name, i]));
  const limits = new Map(model.joints.map(({ name, limit }) => [name, limit]));
  const motionOf = (joint: UrdfJoint, isReversed: boolean): TreeMotion | undefined => {
    if (!movesAlongAxis(joint)) return undefined;
    const { joint: leader = joint.name, multiplier = 1, offset = 0 } = joint.mimic ?? {};
    const variable = indices.get(leader) ?? -1;
    const { min, max } = limits.get(leader) ?? joint.limit;
    const rest = variable < 0 ? (held?.get(leader) ?? clamp(0, min, max)) : 0;
    const axis = isReversed ? joint.axis.negate() : joint.axis;
    return { slides: joint.type === "prismatic", axis, variable, multiplier, offset: offset + multiplier * rest };
  };

  const touching = new Map<string, UrdfJoint[]>();
  for (const joint of model.joints) {
    for (const link of [joint.parent, joint.child]) if (!touching.get(link)?.push(joint)) touching.set(link, [joint]);
  }
  const links: TreeLink[] = [{ name: base, parent: GROUND, origin: basePose }];
  const crossed = new Set<UrdfJoint>();
  for (let parent = 0; parent < links.length; parent++) {
    for (const joint of touching.get(links[parent].name) ?? []) {
      if (crossed.has(joint)) continue;
      crossed.add(joint);
      const isReversed = joint.child === links[parent].name;
      const placement = isReversed
        ? { name: joint.parent, origin: Isometry3.identity(), end: joint.origin.inverse() }
        : { name: joint.child, origin: joint.origin };
      links.push({ ...placement, parent, motion: motionOf(joint, isReversed) });
    }
  }
  return new KinematicTree(links, alongZ);
}
