import { Isometry3, type Isometry3Like, type Mesh } from "@orthant/geometry";
import { InvalidValueError, LimitError } from "@orthant/linalg-core";
import { Printable, readOptions } from "@orthant/linalg-core/support";
import type { Shape } from "@orthant/query";
import type { SerialChain } from "../chain/serial-chain.js";
import type { Joints } from "../kinematics.js";
import { checkArray, checkFinite, checkNonNegative, checkNumbers, checkObject, refuse } from "../shared/checks.js";
import { checkPose } from "../shared/poses.js";
import type { UrdfModel } from "../urdf/model.js";
import { chainOf, checkModel, checkName, movesAlongAxis } from "../urdf/tree.js";
import type { ChainEnds } from "../urdf/types.js";
import { withBase } from "../wrappers/base.js";
import { areNested, distanceWithin, type Part, partsOf, partsOfLink } from "./parts.js";
import { Rig } from "./rig.js";
import { gapOf, type Pair, type Placement, placementAt, staysApart } from "./sweep.js";

const MOST_PAIRS = 1_000_000;

/**
 * A shape in the robot's surroundings, or one that it carries.
 * @category Planning
 */
export interface Obstacle {
  readonly shape: Shape;
  /** In the world, or in the frame of `link`. Default identity. */
  readonly pose?: Isometry3Like;
  /** The link that carries it, as with a tool or a workpiece. It then counts as part of the robot. */
  readonly link?: string;
}

/**
 * Options of {@link CollisionScene}.
 * @category Planning
 */
export interface CollisionSceneOptions extends ChainEnds {
  /** The base link's pose in the world, as given to `withBase`. Default identity. */
  readonly basePose?: Isometry3Like;
  /** Each mesh that the model names, by its file name. An empty mesh leaves that geometry out. */
  readonly meshes?: ReadonlyMap<string, Mesh>;
  /** By name. */
  readonly obstacles?: Readonly<Record<string, Obstacle>>;
  /** The robot must stay farther than this from its surroundings. Default 0. */
  readonly safetyDistance?: number;
  /** The robot's parts must stay farther than this from each other. Default 0. */
  readonly selfSafetyDistance?: number;
  /** Names of links or obstacles that may touch each other. */
  readonly allowedPairs?: readonly (readonly [string, string])[];
  /** Where joints outside the chain stand, by name. Default: zero, or the limit nearest to it. */
  readonly jointValues?: Readonly<Record<string, number>>;
}

/**
 * Two links or obstacles that are too close.
 * @category Planning
 */
export interface Collision {
  /** A link comes before an obstacle. */
  readonly pair: readonly [string, string];
  /** Zero where they touch or overlap. */
  readonly distance: number;
}

function keyOf(a: string, b: string): string {
  return JSON.stringify(a < b ? [a, b] : [b, a]);
}

function heldValues(operation: string, model: UrdfModel, chain: SerialChain, values: object): Map<string, number> {
  const others = model.joints.filter(
    (joint) => movesAlongAxis(joint) && !joint.mimic && !chain.jointNames.includes(joint.name),
  );
  const names = others.map(({ name }) => name);
  return new Map(
    Object.entries(checkObject(operation, "jointValues", values)).map(([name, value]) => [
      checkName(operation, "a joint outside the chain", name, names),
      checkFinite(operation, name, value),
    ]),
  );
}

/**
 * A URDF's robot among obstacles. Every link of the model is checked against the obstacles and the other links, except
 * for links that a joint connects and for things that no joint of the chain moves against each other.
 *
 * @example
 * ```ts
 * import { Isometry3 } from "@orthant/geometry";
 * import { CollisionScene } from "@orthant/kinematics/planning";
 * import { readUrdf } from "@orthant/kinematics/urdf";
 * import { Ball } from "@orthant/query";
 *
 * const model = readUrdf(`<robot name="gate">
 *   <link name="post"/>
 *   <link name="bar"><collision><origin xyz="0.5 0 0"/><geometry><box size="1 0.1 0.1"/></geometry></collision></link>
 *   <joint name="hinge" type="continuous"><parent link="post"/><child link="bar"/><axis xyz="0 0 1"/></joint>
 * </robot>`);
 * const scene = new CollisionScene(model, { safetyDistance: 0.02 });
 * scene.setObstacle("stone", { shape: new Ball(0.1), pose: Isometry3.fromTranslation(0, 0.8, 0) });
 * console.log(scene.isFree([0]), scene.isFree([3]), scene.isMotionFree([0], [3])); // true true false
 * console.log(scene.collisions([Math.PI / 2])); // the bar and the stone
 * ```
 * @category Planning
 */
export class CollisionScene extends Printable {
  /** The chain whose joint values the scene takes, with its poses in the world. */
  readonly chain: SerialChain;
  readonly safetyDistance: number;
  readonly selfSafetyDistance: number;
  readonly #rig: Rig;
  readonly #links: readonly string[];
  readonly #base: string;
  readonly #worldToBase: Isometry3;
  readonly #allowed = new Set<string>();
  /** By the name of their link or obstacle. */
  readonly #parts = new Map<string, readonly Part[]>();
  #pairs: readonly Pair[] = [];

  constructor(model: UrdfModel, options?: CollisionSceneOptions) {
    super();
    const operation = "CollisionScene";
    const settings = readOptions(operation, options, [
      "tip",
      "base",
      "basePose",
      "meshes",
      "obstacles",
      "safetyDistance",
      "selfSafetyDistance",
      "allowedPairs",
      "jointValues",
    ]);
    const {
      tip,
      base = checkModel(operation, model).root,
      meshes = new Map(),
      obstacles = {},
      allowedPairs = [],
    } = settings;
    const { basePose = Isometry3.identity(), safetyDistance = 0, selfSafetyDistance = 0, jointValues = {} } = settings;
    const mount = checkPose(operation, "basePose", basePose);
    this.chain = withBase(chainOf(operation, checkModel(operation, model), { tip, base }), mount);
    this.safetyDistance = checkNonNegative(operation, "safetyDistance", safetyDistance);
    this.selfSafetyDistance = checkNonNegative(operation, "selfSafetyDistance", selfSafetyDistance);
    this.#rig = new Rig(model, this.chain, heldValues(operation, model, this.chain, jointValues));
    this.#links = model.links.map(({ name }) => name);
    this.#base = base;
    this.#worldToBase = mount.inverse();

    for (const pair of checkArray(operation, "allowedPairs", allowedPairs)) {
      if (!Array.isArray(pair) || pair.length !== 2 || pair.some((name) => typeof name !== "string")) {
        refuse(operation, "each of allowedPairs to be two names", pair);
      }
      this.#allowed.add(keyOf(pair[0], pair[1]));
    }
    if (typeof meshes?.get !== "function")
      refuse(operation, "meshes to be a Map, as loadCollisionMeshes gives once awaited", meshes);
    const shaped = model.links.filter(({ collisions }) => collisions.length > 0);
    const shapedNames = new Set(shaped.map(({ name }) => name));
    for (const { name } of shaped) {
      // A link without geometry, such as the cross of a gimbal, does not part its neighbors.
      let above = this.#rig.parentOf(name);
      while (above !== undefined && !shapedNames.has(above)) above = this.#rig.parentOf(above);
      if (above !== undefined) this.#allowed.add(keyOf(name, above));
    }
    for (const link of shaped) this.#setParts(operation, link.name, partsOfLink(operation, link, meshes));
    if (Object.prototype.toString.call(obstacles) !== "[object Object]")
      refuse(operation, "obstacles to be an object of obstacles by name", obstacles);
    for (const [name, obstacle] of Object.entries(obstacles)) this.setObstacle(name, obstacle);
    if (![...this.#parts.values()].flat().some(({ kind }) => kind !== "surroundings")) {
      throw new InvalidValueError(
        operation,
        "expected a <collision> in the model or an obstacle on a link, got a robot that nothing can hit",
      );
    }
  }

  /** Adds an obstacle, or replaces the one of that name. */
  setObstacle(name: string, obstacle: Obstacle): void {
    const operation = "CollisionScene.setObstacle";
    if (typeof name !== "string" || this.#links.includes(name)) refuse(operation, "a name that no link has", name);
    const { shape, pose = Isometry3.identity(), link } = readOptions(operation, obstacle, ["shape", "pose", "link"]);
    if (typeof shape?.bounds !== "function" || typeof shape.kind !== "string")
      refuse(operation, "a shape of @orthant/query", shape);
    const given = checkPose(operation, "pose", pose);
    const parts =
      link === undefined
        ? partsOf({ owner: name, kind: "surroundings", link: this.#base }, shape, this.#worldToBase.compose(given))
        : partsOf(
            { owner: name, kind: "carried", link: checkName(operation, "link", link, this.#links) },
            shape,
            given,
          );
    this.#setParts(operation, name, parts);
  }

  /** Removes an obstacle, and tells whether there was one of that name. */
  deleteObstacle(name: string): boolean {
    if (this.#links.includes(name) || !this.#parts.has(name)) return false;
    this.#setParts("CollisionScene.deleteObstacle", name, []);
    return this.#parts.delete(name);
  }

  /** Each pair that is no farther apart than its safety distance, closest first. The limits play no part. */
  collisions(joints: Joints): Collision[] {
    const place = this.#place("CollisionScene.collisions", joints);
    const found = new Map<string, Collision>();
    for (const { a, b, margin } of this.#pairs) {
      const distance = areNested(a, place(a), b, place(b)) ? 0 : distanceWithin(a, place(a), b, place(b), margin);
      if (distance > margin) continue;
      const key = keyOf(a.owner, b.owner);
      if (distance < (found.get(key)?.distance ?? Infinity)) found.set(key, { pair: [a.owner, b.owner], distance });
    }
    return [...found.values()].sort((first, second) => first.distance - second.distance);
  }

  /** Whether these joints are within the limits and bring no collision. */
  isFree(joints: Joints): boolean {
    const place = this.#place("CollisionScene.isFree", joints);
    return (
      this.chain.isWithinLimits(joints) &&
      this.#pairs.every((pair) => gapOf(pair, place, 0) > 0) &&
      !this.#hasNesting(place)
    );
  }

  /**
   * Whether every position on the straight line between two sets of joints is free. This is proved, not sampled, so
   * that no obstacle is too thin to be noticed. A move that only scrapes past may count as blocked.
   */
  isMotionFree(from: Joints, to: Joints): boolean {
    const operation = "CollisionScene.isMotionFree";
    const { chain } = this;
    checkNumbers(operation, "from", from, chain.jointCount);
    checkNumbers(operation, "to", to, chain.jointCount);
    if (!chain.isWithinLimits(from) || !chain.isWithinLimits(to)) return false;
    return staysApart(this.#rig, this.#pairs, from, to) && !this.#hasNesting(placementAt(this.#rig, from));
  }

  /** The chain, and the number of pairs of shapes that are checked. */
  override toString(): string {
    return `CollisionScene(${this.chain}, ${this.#pairs.length} pairs)`;
  }

  #place(operation: string, joints: Joints): Placement {
    return placementAt(this.#rig, checkNumbers(operation, "joints", joints, this.chain.jointCount));
  }

  #hasNesting(place: Placement): boolean {
    return this.#pairs.some(({ a, b }) => (a.isSolidMesh || b.isSolidMesh) && areNested(a, place(a), b, place(b)));
  }

  #setParts(operation: string, name: string, parts: readonly Part[]): void {
    const pairs = this.#parts.has(name)
      ? this.#pairs.filter(({ a, b }) => a.owner !== name && b.owner !== name)
      : [...this.#pairs];
    for (const [other, others] of this.#parts) {
      if (other === name || this.#allowed.has(keyOf(name, other))) continue;
      if (others[0]?.kind === "surroundings" && parts[0]?.kind === "surroundings") continue;
      for (const a of others) {
        for (const b of parts) {
          const rates = this.#rig.ratesBetween(operation, a, b);
          const isSelf = a.kind !== "surroundings" && b.kind !== "surroundings";
          if (rates) pairs.push({ a, b, rates, margin: isSelf ? this.selfSafetyDistance : this.safetyDistance });
        }
        if (pairs.length > MOST_PAIRS)
          throw new LimitError(operation, `expected at most ${MOST_PAIRS} pairs of shapes, got more`);
      }
    }
    this.#parts.set(name, parts);
    this.#pairs = pairs;
  }
}
