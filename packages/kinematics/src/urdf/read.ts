import type { FileContent } from "@orthant/linalg-core/io";
import { attributeOf, childrenNamed, ElementReader } from "./elements.js";
import { readJoint } from "./joints.js";
import { readLinks } from "./links.js";
import { UrdfModel } from "./model.js";
import { checkCount, type Fail, findRoot, withFreeLeaders } from "./structure.js";
import { type Element, failAt, readXml } from "./xml.js";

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

export function buildModel(operation: string, robot: Element, messages: readonly [Element, string][] = []): UrdfModel {
  if (robot.name.toLowerCase() !== "robot")
    failAt(operation, robot, `expected the root element <robot>, got <${robot.name}>`);
  const linkElements = childrenNamed(robot, "link");
  const jointElements = childrenNamed(robot, "joint");
  checkCount(operation, linkElements, jointElements);
  if (linkElements.length === 0) failAt(operation, robot, "expected a <link>, got none");

  const reader = new ElementReader(operation);
  for (const [element, message] of messages) reader.warn(element, message);
  const links = readLinks(reader, robot, linkElements);
  const joints = jointElements.map((element) => readJoint(reader, element));
  const fail: Fail = (item, problem) =>
    failAt(
      operation,
      "type" in item ? jointElements[joints.indexOf(item)] : linkElements[links.indexOf(item)],
      problem,
    );
  const root = findRoot(links, joints, fail);
  return new UrdfModel(attributeOf(robot, "name") ?? "", root, links, withFreeLeaders(joints, fail), reader.warnings);
}
