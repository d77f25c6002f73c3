import { LimitError } from "@orthant/linalg-core";
import type { FileContent } from "@orthant/linalg-core/io";
import { attributeOf, childrenNamed, ElementReader } from "./elements.js";
import { readJoint } from "./joints.js";
import { readLinks } from "./links.js";
import { UrdfModel } from "./model.js";
import { movesAlongAxis } from "./tree.js";
import type { UrdfJoint, UrdfLink } from "./types.js";
import { type Element, failAt, readXml } from "./xml.js";

const MOST_LINKS = 10_000;

type Fail = (item: UrdfLink | UrdfJoint, problem: string) => never;

/**
 * Reads a URDF file: its tree of links and joints, with limits, masses, visuals and collision geometry. It opens no other file. Throws
 * `ParseError`, with the line, for what the specification does not allow.
 *
 * @example
 * ```ts
 * import { readUrdf } from "@orthant/kinematics/urdf";
 *
 * const model = readUrdf(`<robot name="lift">
 *   <link name="floor"/> <link name="platform"/>
 *   <joint name="height" type="prismatic">
 *     <parent link="floor"/> <child link="platform"/> <axis xyz="0 0 1"/> <limit lower="0" upper="2"/>
 *   </joint>
 * </robot>`);
 * console.log(model.chain({ tip: "platform" }).forward([1.5]).translation.z); // 1.5
 * ```
 * @category Robot files
 */
export function readUrdf(input: FileContent): UrdfModel {
  const operation = "readUrdf";
  const robot = checkPlain(
    operation,
    readXml(operation, input),
    "expected plain URDF",
    "read this file with readXacro",
  );
  return buildModel(operation, robot);
}

/** Refuses a file that has yet to be expanded. */
export function checkPlain(operation: string, robot: Element, expected: string, remedy: string): Element {
  const macro = findXacro(robot);
  if (macro) failAt(operation, macro, `${expected}, got <${macro.name}>; ${remedy}`);
  return robot;
}

/** A leftover macro is harmless where it can only stand for a color, or for part of an extension. */
function findXacro(element: Element): Element | undefined {
  for (const child of element.children) {
    if (child.name.startsWith("xacro:")) {
      if (element.name !== "collision" || !/material|colou?r/i.test(child.name)) return child;
    } else if (/^(link|joint|collision|inertial|group|group_state)$/i.test(child.name)) {
      const found = findXacro(child);
      if (found) return found;
    }
  }
  return undefined;
}

export function buildModel(operation: string, robot: Element): UrdfModel {
  if (robot.name.toLowerCase() !== "robot")
    failAt(operation, robot, `expected the root element <robot>, got <${robot.name}>`);
  const linkElements = childrenNamed(robot, "link");
  const jointElements = childrenNamed(robot, "joint");
  const count = Math.max(linkElements.length, jointElements.length);
  if (count > MOST_LINKS)
    throw new LimitError(operation, `expected at most ${MOST_LINKS} links and as many joints, got ${count}`);
  if (linkElements.length === 0) failAt(operation, robot, "expected a <link>, got none");

  const reader = new ElementReader(operation);
  const links = readLinks(reader, robot, linkElements);
  const joints = jointElements.map((element) => readJoint(reader, element));
  const fail: Fail = (item, problem) =>
    failAt(
      operation,
      "type" in item ? jointElements[joints.indexOf(item)] : linkElements[links.indexOf(item)],
      problem,
    );
  const root = findRoot(links, joints, fail);
  return new UrdfModel(attributeOf(robot, "name") ?? "", root, links, withFreeLeaders(joints, fail));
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
function findRoot(links: readonly UrdfLink[], joints: readonly UrdfJoint[], fail: Fail): string {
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
function withFreeLeaders(joints: readonly UrdfJoint[], fail: Fail): UrdfJoint[] {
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
