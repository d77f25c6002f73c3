import { Isometry3, Vector3 } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import type { SerialChain } from "../chain/serial-chain.js";
import type { Joints } from "../kinematics.js";
import { clamp } from "../shared/limits.js";
import type { UrdfModel } from "../urdf/model.js";
import { jointsFromRoot, movesAlongAxis, poseAcross } from "../urdf/tree.js";
import type { UrdfJoint } from "../urdf/types.js";
import type { Part } from "./parts.js";

/** A joint whose value is `multiplier × joints[variable] + offset`, or just `offset` where `variable` is −1. */
interface Drive {
  readonly joint: UrdfJoint;
  readonly variable: number;
  readonly multiplier: number;
  readonly offset: number;
}

/** The greatest speed that a unit rate of one joint gives any point of a part. */
interface Lever {
  readonly drive: Drive;
  readonly speed: number;
}

/** A model's whole tree, moved by the variables of one chain. */
export class Rig {
  private readonly root: string;
  private readonly chain: SerialChain;
  /** By child link, parents first. */
  private readonly drives = new Map<string, Drive>();
  private readonly levers = new WeakMap<Part, Lever[]>();

  /** @param held The values of joints outside the chain. */
  constructor(model: UrdfModel, chain: SerialChain, held: ReadonlyMap<string, number>) {
    this.root = model.root;
    this.chain = chain;
    const limits = new Map(model.joints.map(({ name, limit }) => [name, limit]));
    for (const joint of jointsFromRoot(model)) {
      const { joint: leader = joint.name, multiplier = 1, offset = 0 } = joint.mimic ?? {};
      const variable = movesAlongAxis(joint) ? chain.jointNames.indexOf(leader) : -1;
      const { min, max } = limits.get(leader) ?? joint.limit;
      const rest = variable < 0 ? (held.get(leader) ?? clamp(0, min, max)) : 0;
      this.drives.set(joint.child, { joint, variable, multiplier, offset: offset + multiplier * rest });
    }
  }

  parentOf(link: string): string | undefined {
    return this.drives.get(link)?.joint.parent;
  }

  /** Each link's pose in the root's frame. */
  posesAt(joints: Joints): Map<string, Isometry3> {
    const poses = new Map([[this.root, Isometry3.identity()]]);
    for (const { joint, variable, multiplier, offset } of this.drives.values()) {
      const across = poseAcross(joint, variable < 0 ? offset : multiplier * joints[variable] + offset);
      poses.set(joint.child, (poses.get(joint.parent) as Isometry3).compose(across));
    }
    return poses;
  }

  /**
   * For each variable, a bound on how fast a unit rate of it changes the distance between two parts, anywhere within
   * the limits. `undefined` where no joint lies between them.
   */
  ratesBetween(operation: string, a: Part, b: Part): Float64Array | undefined {
    const [first, second] = [this.leversOf(a), this.leversOf(b)];
    let shared = 0;
    while (shared < first.length && first[shared].drive === second[shared]?.drive) shared++;
    const between = [...first.slice(shared), ...second.slice(shared)];
    if (between.length === 0) return undefined;
    const rates = new Float64Array(this.chain.jointCount);
    for (const { drive, speed } of between) {
      if (!Number.isFinite(speed)) {
        throw new InvalidValueError(
          operation,
          `expected joint "${drive.joint.name}" to turn only bounded shapes and bounded slides`,
        );
      }
      rates[drive.variable] += Math.abs(drive.multiplier) * speed;
    }
    return rates;
  }

  /** From the root down. Going up, a ball is kept around every place where the joints below can put the part. */
  private leversOf(part: Part): Lever[] {
    const known = this.levers.get(part);
    if (known) return known;
    const levers: Lever[] = [];
    let center = Vector3.from(part.pose.transformPoint(part.center));
    let { radius } = part;
    for (let drive = this.drives.get(part.link); drive; drive = this.drives.get(drive.joint.parent)) {
      const { joint, variable, multiplier, offset } = drive;
      if (variable >= 0 && joint.type === "prismatic") {
        const { min, max } = this.chain.limits[variable];
        levers.push({ drive, speed: 1 });
        radius += Math.abs(multiplier) * Math.max(-min, max);
      } else if (variable >= 0) {
        const onAxis = joint.axis.scale(center.dot(joint.axis));
        radius += center.distanceTo(onAxis);
        center = onAxis;
        levers.push({ drive, speed: radius });
      }
      center = Vector3.from(poseAcross(joint, offset).transformPoint(center));
    }
    this.levers.set(part, levers.reverse());
    return levers;
  }
}
