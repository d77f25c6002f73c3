import { Isometry3 } from "@orthant/geometry";
import { Printable, readOptions } from "@orthant/linalg-core/support";
import type { SerialChain } from "../chain/serial-chain.js";
import { checkFinite, checkObject } from "../shared/checks.js";
import { clamp } from "../shared/limits.js";
import { chainOf, checkName, findDefaultTip, jointsFromRoot, movesAlongAxis, poseAcross } from "./tree.js";
import type { ChainEnds, UrdfJoint, UrdfLink } from "./types.js";

/**
 * A robot's tree of links and joints, as `readUrdf` and `readXacro` give it.
 * @category Robot files
 */
export class UrdfModel extends Printable {
  readonly name: string;
  /** The name of the link that no joint carries. */
  readonly root: string;
  /** In the order of the file. */
  readonly links: readonly UrdfLink[];
  /** In the order of the file. */
  readonly joints: readonly UrdfJoint[];
  /** The link at which a chain ends unless another is named. */
  readonly defaultTip: string;

  /** @internal */
  constructor(name: string, root: string, links: readonly UrdfLink[], joints: readonly UrdfJoint[]) {
    super();
    this.name = name;
    this.root = root;
    this.links = links;
    this.joints = joints;
    this.defaultTip = findDefaultTip(this);
  }

  /** The serial chain between any two links. Fixed joints are folded into their neighbors. */
  chain(ends?: ChainEnds): SerialChain {
    const operation = "UrdfModel.chain";
    return chainOf(operation, this, readOptions(operation, ends, ["tip", "base"]));
  }

  /**
   * The pose of every link in the root's frame, by name, for values of the free joints by name. A joint left out rests
   * at zero, or at its limit nearest to zero.
   */
  linkPoses(values: Readonly<Record<string, number>> = {}): Map<string, Isometry3> {
    const operation = "UrdfModel.linkPoses";
    const free = this.joints.filter((joint) => movesAlongAxis(joint) && !joint.mimic);
    const positions = new Map(free.map(({ name, limit }) => [name, clamp(0, limit.min, limit.max)]));
    for (const [name, value] of Object.entries(checkObject(operation, "values", values))) {
      if (!positions.has(name)) checkName(operation, "a joint's name", name, [...positions.keys()]);
      positions.set(name, checkFinite(operation, name, value));
    }
    const poses = new Map([[this.root, Isometry3.identity()]]);
    for (const joint of jointsFromRoot(this)) {
      const { joint: leader = joint.name, multiplier = 1, offset = 0 } = joint.mimic ?? {};
      const across = poseAcross(joint, multiplier * (positions.get(leader) ?? 0) + offset);
      poses.set(joint.child, (poses.get(joint.parent) as Isometry3).compose(across));
    }
    return poses;
  }

  /** The name, and the numbers of links and joints. */
  override toString(): string {
    return `UrdfModel(${this.name}, ${this.links.length} links, ${this.joints.length} joints)`;
  }
}
