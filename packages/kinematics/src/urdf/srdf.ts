// MoveIt's Semantic Robot Description Format.
import { LimitError } from "@orthant/linalg-core";
import type { FileContent } from "@orthant/linalg-core/io";
import { isMisspelling } from "../shared/spelling.js";
import { attributeOf, childrenNamed, ElementReader } from "./elements.js";
import type { UrdfModel } from "./model.js";
import { checkPlain } from "./read.js";
import { Names, readGroups, type SrdfGroup } from "./srdf-groups.js";
import { checkModel, movesAlongAxis } from "./tree.js";
import { type Element, readXml } from "./xml.js";

const OPERATION = "readSrdf";
const MOST_PAIRS = 1_000_000;
const SECTIONS = [
  "group",
  "group_state",
  "end_effector",
  "virtual_joint",
  "passive_joint",
  "disable_collisions",
  "enable_collisions",
  "disable_default_collisions",
];

/**
 * A named position of a group, such as "home".
 * @category Robot files
 */
export interface SrdfState {
  readonly name: string;
  readonly group: string;
  /** By joint name, as `model.linkPoses` takes them. Mimic joints and joints of several axes are left out. */
  readonly values: Readonly<Record<string, number>>;
}

/**
 * What an SRDF file says of a robot.
 * @category Robot files
 */
export interface Srdf {
  readonly name: string;
  /** The links that need no check against each other, for the option of that name of `CollisionScene`. */
  readonly allowedPairs: readonly (readonly [string, string])[];
  readonly groups: readonly SrdfGroup[];
  readonly states: readonly SrdfState[];
  /** Each is a `group` that hangs on the link `parentLink`. */
  readonly endEffectors: readonly {
    readonly name: string;
    readonly group: string;
    readonly parentLink: string;
    readonly parentGroup: string | undefined;
  }[];
  /** How the robot stands in the world. The `type` is "fixed", "floating" or "planar". */
  readonly virtualJoints: readonly {
    readonly name: string;
    readonly type: string;
    readonly parentFrame: string;
    readonly childLink: string;
  }[];
  /** The joints that no motor drives. */
  readonly passiveJoints: readonly string[];
  /** What was passed over, each with its line: above all, links and joints that the model lacks. */
  readonly warnings: readonly string[];
}

/**
 * Reads a MoveIt SRDF file, and checks its names against the robot's model. Throws `ParseError`, with the line.
 *
 * @example
 * ```ts
 * import { readSrdf, readUrdf } from "@orthant/kinematics/urdf";
 *
 * const model = readUrdf(`<robot name="gate">
 *   <link name="post"/> <link name="bar"/>
 *   <joint name="hinge" type="continuous"><parent link="post"/><child link="bar"/></joint>
 * </robot>`);
 * const srdf = readSrdf(`<robot name="gate">
 *   <group name="all"><chain base_link="post" tip_link="bar"/></group>
 *   <group_state name="open" group="all"><joint name="hinge" value="1.5"/></group_state>
 *   <disable_collisions link1="post" link2="bar" reason="Adjacent"/>
 * </robot>`, model);
 * console.log(srdf.allowedPairs.length, srdf.states[0].values.hinge); // 1 1.5
 * ```
 * @category Robot files
 */
export function readSrdf(input: FileContent, model: UrdfModel): Srdf {
  checkModel(OPERATION, model);
  const robot = checkPlain(OPERATION, readXml(OPERATION, input), "expected plain SRDF", "expand it with expandXacro");
  const reader = new ElementReader(OPERATION);
  if (robot.name.toLowerCase() !== "robot")
    reader.fail(robot, `expected the root element <robot>, got <${robot.name}>`);
  for (const element of robot.children) {
    const meant = SECTIONS.find((name) => isMisspelling(element.name, name));
    if (meant) reader.fail(element, `expected <${meant}>, got <${element.name}>`);
    if (element.name === "link")
      reader.fail(element, "expected SRDF, got a <link> of URDF; read this file with readUrdf");
  }
  const virtualJoints = childrenNamed(robot, "virtual_joint").map((element) => ({
    name: reader.text(element, "name"),
    type: reader.text(element, "type").toLowerCase(),
    parentFrame: reader.text(element, "parent_frame"),
    childLink: reader.text(element, "child_link"),
  }));
  const names = new Names(reader, model, virtualJoints);
  return {
    name: attributeOf(robot, "name") ?? "",
    allowedPairs: readAllowedPairs(robot, model, names),
    groups: readGroups(reader, robot, model, names),
    states: readStates(reader, robot, model, names),
    endEffectors: childrenNamed(robot, "end_effector").flatMap((element) => {
      const [name, group] = [reader.text(element, "name"), reader.text(element, "group")];
      const parentLink = names.link(element, "parent_link");
      return parentLink ? { name, group, parentLink, parentGroup: attributeOf(element, "parent_group") } : [];
    }),
    virtualJoints,
    passiveJoints: childrenNamed(robot, "passive_joint").flatMap((element) => names.joint(element) ?? []),
    warnings: reader.warnings,
  };
}

function readAllowedPairs(robot: Element, model: UrdfModel, names: Names): [string, string][] {
  const pairs = new Map<string, [string, string]>();
  const keyOf = (a: string, b: string): string => (a < b ? `${a}\0${b}` : `${b}\0${a}`);
  const listed = (section: string): [string, string][] =>
    childrenNamed(robot, section).flatMap((element) => {
      const [a, b] = [names.link(element, "link1"), names.link(element, "link2")];
      return a && b && a !== b ? [[a, b]] : [];
    });
  const exempt = childrenNamed(robot, "disable_default_collisions").flatMap((item) => names.link(item, "link") ?? []);
  if (exempt.length * model.links.length > MOST_PAIRS)
    throw new LimitError(OPERATION, `expected at most ${MOST_PAIRS} allowed pairs, got more`);
  // MoveIt's order: defaults, then the pairs that are enabled again, then those disabled by name.
  for (const a of exempt) for (const { name: b } of model.links) if (a !== b) pairs.set(keyOf(a, b), [a, b]);
  for (const element of childrenNamed(robot, "enable_collisions")) {
    // To pass over this one would leave a pair unchecked.
    const [a, b] = ["link1", "link2"].map((key) => names.requiredLink(element, key));
    pairs.delete(keyOf(a, b));
  }
  for (const pair of listed("disable_collisions")) pairs.set(keyOf(...pair), pair);
  return [...pairs.values()];
}

function readStates(reader: ElementReader, robot: Element, model: UrdfModel, names: Names): SrdfState[] {
  const free = new Set(model.joints.filter((joint) => movesAlongAxis(joint) && !joint.mimic).map(({ name }) => name));
  return childrenNamed(robot, "group_state").map((state) => {
    const values = reader.children(state, "joint").flatMap((element) => {
      const name = names.joint(element);
      return name && free.has(name) ? [[name, reader.requiredNumbers(element, "value", 1)[0]] as const] : [];
    });
    return { name: reader.text(state, "name"), group: reader.text(state, "group"), values: Object.fromEntries(values) };
  });
}
