// The names that an SRDF file uses, and the groups that it makes of them.
import { LimitError } from "@orthant/linalg-core";
import { isMisspelling } from "../shared/spelling.js";
import { childrenNamed, type ElementReader } from "./elements.js";
import type { UrdfModel } from "./model.js";
import { jointsFromRoot, movesAlongAxis, routeOf } from "./tree.js";
import type { ChainEnds } from "./types.js";
import type { Element } from "./xml.js";

const MOST_MEMBERS = 1000;

/**
 * Joints and links that are planned for together, with those of its chains and subgroups.
 * @category Robot files
 */
export interface SrdfGroup {
  readonly name: string;
  /** The joints that take a value, parents before children. */
  readonly jointNames: readonly string[];
  readonly linkNames: readonly string[];
  /** For `model.chain` and `CollisionScene`, where the group's joints lie on one line down the tree. */
  readonly ends: Required<ChainEnds> | undefined;
}

/**
 * One SRDF file often serves a robot with and without its gripper, so a name that the model lacks is a warning, as in
 * MoveIt.
 */
export class Names {
  private readonly reader: ElementReader;
  private readonly links: ReadonlySet<string>;
  private readonly joints: ReadonlySet<string>;

  constructor(reader: ElementReader, model: UrdfModel, virtualJoints: readonly { name: string }[]) {
    this.reader = reader;
    this.links = new Set(model.links.map(({ name }) => name));
    this.joints = new Set([...model.joints, ...virtualJoints].map(({ name }) => name));
  }

  link(element: Element, key: string): string | undefined {
    return this.known(element, key, "link", this.links);
  }

  requiredLink(element: Element, key: string): string {
    const name = this.reader.text(element, key);
    return this.links.has(name) ? name : this.reader.fail(element, `expected a link of the model, got "${name}"`);
  }

  joint(element: Element): string | undefined {
    return this.known(element, "name", "joint", this.joints);
  }

  private known(element: Element, key: string, kind: string, names: ReadonlySet<string>): string | undefined {
    const name = this.reader.text(element, key);
    if (names.has(name)) return name;
    this.reader.warn(element, `expected a ${kind} of the model, got "${name}"`);
    return undefined;
  }
}

export function readGroups(reader: ElementReader, robot: Element, model: UrdfModel, names: Names): SrdfGroup[] {
  const groups = childrenNamed(robot, "group");
  const nested = groups.flatMap(({ children }) => children.filter(({ name }) => /^(chain|group)$/i.test(name)));
  if (groups.length + nested.length > MOST_MEMBERS)
    throw new LimitError("readSrdf", `expected at most ${MOST_MEMBERS} groups, subgroups and chains, got more`);
  const elements = new Map(groups.map((element) => [reader.text(element, "name"), element]));
  const childOf = new Map(model.joints.map(({ name, child }) => [name, child]));

  // A joint brings its child link and a link the joint above it, so a group is a set of links.
  const members = new Map<Element, Set<string> | undefined>();
  const linksOf = (group: Element): Set<string> => {
    if (members.has(group)) return members.get(group) ?? reader.fail(group, "expected subgroups without a loop");
    members.set(group, undefined);
    const links = new Set([
      ...childrenNamed(group, "link").flatMap((element) => names.link(element, "name") ?? []),
      ...childrenNamed(group, "joint").flatMap((element) => childOf.get(names.joint(element) ?? "") ?? []),
    ]);
    for (const element of group.children) {
      const meant = ["link", "joint", "chain", "group"].find((name) => isMisspelling(element.name, name));
      if (meant) reader.fail(element, `expected <${meant}>, got <${element.name}>`);
    }
    for (const chain of childrenNamed(group, "chain")) {
      const [base, tip] = [names.link(chain, "base_link"), names.link(chain, "tip_link")];
      if (base && tip) for (const { joint } of routeOf("readSrdf", model, { base, tip })) links.add(joint.child);
    }
    for (const element of childrenNamed(group, "group")) {
      const name = reader.text(element, "name");
      const subgroup = elements.get(name);
      if (subgroup) for (const link of linksOf(subgroup)) links.add(link);
      else reader.warn(element, `expected a group of this file, got "${name}"`);
    }
    members.set(group, links);
    return links;
  };

  const ordered = jointsFromRoot(model);
  const moving = ordered.filter((joint) => movesAlongAxis(joint) && !joint.mimic);
  const above = new Map(ordered.map(({ parent, child }) => [child, parent]));
  return Array.from(elements, ([name, element]) => {
    const links = linksOf(element);
    const joints = ordered.filter(({ child }) => links.has(child));
    const jointNames = moving.filter(({ child }) => links.has(child)).map((joint) => joint.name);
    const linkNames = [...(links.has(model.root) ? [model.root] : []), ...joints.map(({ child }) => child)];
    if (joints.length === 0) return { name, jointNames, linkNames, ends: undefined };
    const ends = { base: joints[0].parent, tip: joints[joints.length - 1].child };
    const line = new Set<string>();
    let link: string | undefined = ends.tip;
    for (; link !== undefined && link !== ends.base; link = above.get(link)) line.add(link);
    const isChain = link !== undefined && moving.every(({ child }) => line.has(child) === links.has(child));
    return { name, jointNames, linkNames, ends: isChain ? ends : undefined };
  });
}
