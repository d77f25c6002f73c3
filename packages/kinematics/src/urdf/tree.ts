// Walks over a model's tree. These read public fields only, so that a model from another copy of the package works.
import { Isometry3 } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import type { ChainJoint } from "../chain/joint.js";
import { SerialChain } from "../chain/serial-chain.js";
import type { JointLimit } from "../kinematics.js";
import { refuse } from "../shared/checks.js";
import type { UrdfModel } from "./model.js";
import type { ChainEnds, UrdfJoint } from "./types.js";

const MOST_NAMES_SHOWN = 30;

export function checkModel(operation: string, model: UrdfModel): UrdfModel {
  if (!Array.isArray(model?.links) || !Array.isArray(model.joints) || typeof model.root !== "string") {
    refuse(operation, "a model from readUrdf, or an awaited one from readXacro", model);
  }
  return model;
}

export function checkName(operation: string, what: string, name: string, names: readonly string[]): string {
  if (names.includes(name)) return name;
  const shown = names.slice(0, MOST_NAMES_SHOWN).join(", ") + (names.length > MOST_NAMES_SHOWN ? ", …" : "");
  throw new InvalidValueError(operation, `expected ${what} to be one of ${shown}; got ${describeValue(name)}`);
}

export function movesAlongAxis({ type }: UrdfJoint): boolean {
  return type === "revolute" || type === "continuous" || type === "prismatic";
}

/** The joints, each after the one that carries its parent link. */
export function jointsFromRoot({ joints, root }: Pick<UrdfModel, "joints" | "root">): UrdfJoint[] {
  const below = new Map<string, UrdfJoint[]>();
  for (const joint of joints) {
    if (!below.get(joint.parent)?.push(joint)) below.set(joint.parent, [joint]);
  }
  const ordered = [...(below.get(root) ?? [])];
  for (const joint of ordered) ordered.push(...(below.get(joint.child) ?? []));
  return ordered;
}

/** The joints from the root down to a link. */
export function pathTo(model: UrdfModel, link: string): UrdfJoint[] {
  const above = new Map(model.joints.map((joint) => [joint.child, joint]));
  const path: UrdfJoint[] = [];
  for (let joint = above.get(link); joint; joint = above.get(joint.parent)) path.push(joint);
  return path.reverse();
}

/** ROS-Industrial's `tool0`, or else the last link shared by the leaves that lie behind the most moving joints. */
export function findDefaultTip(model: Pick<UrdfModel, "joints" | "links" | "root">): string {
  const tools = model.links.filter(({ name }) => name.endsWith("tool0"));
  if (tools.length === 1) return tools[0].name;
  const ordered = jointsFromRoot(model);
  const depths = new Map([[model.root, 0]]);
  for (const joint of ordered)
    depths.set(joint.child, (depths.get(joint.parent) ?? 0) + (movesAlongAxis(joint) ? 1 : 0));
  const deepest = Math.max(...depths.values());
  const waysDown = new Map<string, string[]>();
  for (const { parent, child } of ordered.reverse()) {
    if (depths.get(child) !== deepest && !waysDown.has(child)) continue;
    if (!waysDown.get(parent)?.push(child)) waysDown.set(parent, [child]);
  }
  let tip = model.root;
  for (let ways = waysDown.get(tip); ways?.length === 1; ways = waysDown.get(tip)) tip = ways[0];
  return tip;
}

/** The joints between two links, each with whether it is crossed from child to parent. */
export function routeOf(
  operation: string,
  model: UrdfModel,
  ends: ChainEnds,
): { joint: UrdfJoint; isReversed: boolean }[] {
  const names = model.links.map(({ name }) => name);
  const { tip = model.defaultTip, base = model.root } = ends;
  const down = pathTo(model, checkName(operation, "tip", tip, names));
  const up = pathTo(model, checkName(operation, "base", base, names));
  let shared = 0;
  while (shared < up.length && up[shared] === down[shared]) shared++;
  return [
    ...up
      .slice(shared)
      .reverse()
      .map((joint) => ({ joint, isReversed: true })),
    ...down.slice(shared).map((joint) => ({ joint, isReversed: false })),
  ];
}

/**
 * The part of a leader's range in which a mimic keeps its own limit. Many files give a mirrored finger its twin's limit,
 * which would leave no travel at all: such a limit cannot be meant, and is passed over.
 */
function narrowed(range: JointLimit, { limit, mimic }: UrdfJoint): JointLimit {
  if (!mimic?.multiplier) return range;
  const ends = [limit.min, limit.max].map((end) => (end - mimic.offset) / mimic.multiplier);
  const min = Math.max(range.min, Math.min(...ends));
  const max = Math.min(range.max, Math.max(...ends));
  return min < max ? { min: min + 0, max: max + 0 } : range;
}

export function chainOf(operation: string, model: UrdfModel, ends: ChainEnds): SerialChain {
  const named = new Map(model.joints.map((joint) => [joint.name, joint]));
  const joints: ChainJoint[] = [];
  let fixed = Isometry3.identity();
  const route = routeOf(operation, model, ends);
  for (const { joint, isReversed } of route) {
    const { name, type, origin, axis, mimic } = joint;
    if (type === "fixed") {
      fixed = fixed.compose(isReversed ? origin.inverse() : origin);
      continue;
    }
    if (!movesAlongAxis(joint)) {
      throw new InvalidValueError(
        operation,
        `expected joints of one axis, got the ${type} joint "${name}"; choose a base past it`,
      );
    }
    const leader = named.get(mimic?.joint ?? name) as UrdfJoint;
    const limit = route.reduce(
      (range, step) => (step.joint.mimic?.joint === leader.name ? narrowed(range, step.joint) : range),
      leader.limit,
    );
    // Read as a range that wraps, swapped ends would allow exactly the angles that the file means to forbid.
    if (limit.min > limit.max) {
      throw new InvalidValueError(
        operation,
        `expected lower ≤ upper on joint "${leader.name}", got ${limit.min} and ${limit.max}`,
      );
    }
    const placement = isReversed
      ? { origin: fixed, axis: axis.negate(), end: origin.inverse() }
      : { origin: fixed.compose(origin), axis };
    // Exporters write a velocity of zero where they know none.
    const speeds = [joint.velocity ?? 0, (leader.velocity ?? 0) * Math.abs(mimic?.multiplier ?? 1)];
    const velocity = Math.min(...speeds.filter((speed) => speed > 0));
    joints.push({ name, type: type === "prismatic" ? type : "revolute", limit, velocity, mimic, ...placement });
    fixed = Isometry3.identity();
  }
  return new SerialChain(joints, { tip: fixed });
}
