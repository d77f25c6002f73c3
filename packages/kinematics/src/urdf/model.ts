import type { Isometry3 } from "@orthant/geometry";
import { Printable, readOptions } from "@orthant/linalg-core/support";
import type { SerialChain } from "../chain/serial-chain.js";
import { checkFinite, checkObject, refuse } from "../shared/checks.js";
import { clamp } from "../shared/limits.js";
import { POSE_SIZE, toIsometry } from "../shared/poses.js";
import { freeJointsOf, treeOfUrdf } from "../tree/from-urdf.js";
import { newBodyPoses, placeBodies, placeLink } from "../tree/place.js";
import type { KinematicTree } from "../tree/tree.js";
import { decodeModel, encodeModel, type UrdfModelJson } from "./json.js";
import { chainOf, checkName, findDefaultTip } from "./tree.js";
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
  /** What the reader passed over, each with its line: a faulty visual or inertial, a second `<origin>`. */
  readonly warnings: readonly string[];
  #tree: KinematicTree | undefined;

  /** @internal */
  constructor(
    name: string,
    root: string,
    links: readonly UrdfLink[],
    joints: readonly UrdfJoint[],
    warnings: readonly string[],
  ) {
    super();
    if (!Array.isArray(links)) refuse("UrdfModel", "to be made by readUrdf, readXacro or UrdfModel.fromJSON", links);
    this.name = name;
    this.root = root;
    this.links = links;
    this.joints = joints;
    this.defaultTip = findDefaultTip(this);
    this.warnings = warnings;
  }

  /** Reverses {@link toJSON}. Throws `ParseError` for anything else. */
  static fromJSON(json: unknown): UrdfModel {
    const { name, root, links, joints, warnings } = decodeModel(json);
    return new UrdfModel(name, root, links, joints, warnings);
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
    const free = freeJointsOf(this);
    const names = free.map(({ name }) => name);
    const positions = new Map(free.map(({ name, limit }) => [name, clamp(0, limit.min, limit.max)]));
    for (const [name, value] of Object.entries(checkObject(operation, "values", values))) {
      if (!positions.has(name)) checkName(operation, "a joint's name", name, names);
      positions.set(name, checkFinite(operation, name, value));
    }
    this.#tree ??= treeOfUrdf(this, names);
    const tree = this.#tree;
    const bodies = placeBodies(tree, [...positions.values()], newBodyPoses(tree));
    const pose = new Float64Array(POSE_SIZE);
    return new Map(tree.linkNames.map((name, link) => [name, toIsometry(placeLink(tree, bodies, link, pose))]));
  }

  /** Everything that was read, so that a worker or a page needs neither the files nor an expansion of xacro. */
  toJSON(): UrdfModelJson {
    return encodeModel(this);
  }

  /** The name, and the numbers of links and joints. */
  override toString(): string {
    return `UrdfModel(${this.name}, ${this.links.length} links, ${this.joints.length} joints)`;
  }
}
