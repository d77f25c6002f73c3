import { Isometry3, type Isometry3Like, type Mesh } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { Printable, readOptions } from "@orthant/linalg-core/support";
import type { SerialChain } from "../chain/serial-chain.js";
import type { Joints } from "../kinematics.js";
import { checkFinite, checkNonNegative, checkNumbers, refuse } from "../shared/checks.js";
import { checkPose, POSE_SIZE, toIsometry } from "../shared/poses.js";
import { freeJointsOf } from "../tree/from-urdf.js";
import { newBodyPoses, placeBodies, placeLink } from "../tree/place.js";
import { GROUND } from "../tree/tree.js";
import type { UrdfModel } from "../urdf/model.js";
import { checkModel, checkName } from "../urdf/tree.js";
import type { ChainEnds } from "../urdf/types.js";
import { withBase } from "../wrappers/base.js";
import { Allowances } from "./allowances.js";
import { Checker, type Gap } from "./collision/checker.js";
import { turningValues } from "./collision/curve.js";
import type { Pair } from "./collision/layout.js";
import { type Member, memberOf, pairsOf } from "./collision/members.js";
import { memberOnLink, type Robot, robotOf, shapesOf } from "./collision/robot.js";
import { type CloudObstacle, moveForms, type Obstacle, type Placed, readObstacle } from "./obstacles.js";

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
  readonly obstacles?: Readonly<Record<string, Obstacle | CloudObstacle>>;
  /** The robot must stay farther than this from its surroundings. Default 0. */
  readonly safetyDistance?: number;
  /** The robot's parts must stay farther than this from each other. Default 0. */
  readonly selfSafetyDistance?: number;
  /** Names of links or obstacles that may touch each other. An obstacle may be set later; a misspelled name is refused. */
  readonly allowedPairs?: readonly (readonly [string, string])[];
  /** Where joints outside the chain stand, by name. Default: zero, or the limit nearest to it. */
  readonly jointValues?: Readonly<Record<string, number>>;
}

/**
 * Two links or obstacles, and how close they are.
 * @category Planning
 */
export interface Collision {
  /** A link comes before an obstacle. */
  readonly pair: readonly [string, string];
  /** Zero where they touch or overlap. */
  readonly distance: number;
}

/**
 * Options of {@link CollisionScene.isMotionFree}.
 * @category Planning
 */
export interface MotionOptions {
  /** Makes the motion the parabola `(1 − t)² from + 2 t (1 − t) via + t² to`, which rounds a corner at `via`. */
  readonly via?: Joints;
}

/** A `Map` or an array would pass for an object with nothing in it. */
function entriesOf<T>(operation: string, name: string, record: Readonly<Record<string, T>>): [string, T][] {
  if (Object.prototype.toString.call(record) !== "[object Object]") {
    refuse(operation, `${name} to be an object of values by name`, record);
  }
  return Object.entries(record);
}

const checkers = /* @__PURE__ */ new WeakMap<CollisionScene, () => Checker>();

/** `undefined` for a scene that answers in its own way: one of a subclass, or from another copy of the package. */
export function checkerOf(scene: CollisionScene): Checker | undefined {
  const { isFree, isMotionFree } = CollisionScene.prototype;
  return scene.isFree === isFree && scene.isMotionFree === isMotionFree ? checkers.get(scene)?.() : undefined;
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
  readonly #model: UrdfModel;
  readonly #ends: ChainEnds;
  readonly #links: readonly string[];
  readonly #worldToBase: Isometry3;
  readonly #allowances = new Allowances();
  readonly #obstacles = new Map<string, Placed & { readonly member: Member }>();
  #held: ReadonlyMap<string, number> = new Map();
  #robot: Robot;
  /** Made again by the first question after a change. */
  #current: Checker | undefined;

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
    const { tip, base, basePose, meshes = new Map(), obstacles = {}, allowedPairs = [], jointValues } = settings;
    const { safetyDistance = 0, selfSafetyDistance = 0 } = settings;
    this.#model = checkModel(operation, model);
    this.#links = model.links.map(({ name }) => name);
    if (tip !== undefined) checkName(operation, "tip", tip, this.#links);
    if (base !== undefined) checkName(operation, "base", base, this.#links);
    this.#ends = { tip, base };
    this.safetyDistance = checkNonNegative(operation, "safetyDistance", safetyDistance);
    this.selfSafetyDistance = checkNonNegative(operation, "selfSafetyDistance", selfSafetyDistance);
    if (typeof meshes?.get !== "function") {
      refuse(operation, "meshes to be a Map, as loadCollisionMeshes gives once awaited", meshes);
    }
    this.#robot = robotOf(operation, model, this.#ends, this.#held, shapesOf(operation, model, meshes));
    const mount = basePose === undefined ? undefined : checkPose(operation, "basePose", basePose);
    this.chain = mount ? withBase(this.#robot.chain, mount) : this.#robot.chain;
    this.#worldToBase = mount?.inverse() ?? Isometry3.identity();
    if (jointValues !== undefined) this.#hold(operation, jointValues);
    const named = entriesOf(operation, "obstacles", obstacles);
    this.#allowances.allowAll(operation, allowedPairs, this.#links, Object.keys(obstacles));
    for (const [name, obstacle] of named) this.setObstacle(name, obstacle);
    if (!this.#members().some(({ isRobot, groups }) => isRobot && groups.length > 0)) {
      throw new InvalidValueError(
        operation,
        "expected a <collision> in the model or an obstacle on a link, got a robot that nothing can hit",
      );
    }
    this.#checker();
    checkers.set(this, () => this.#checker());
  }

  /** Adds an obstacle, or replaces the one of that name. */
  setObstacle(name: string, obstacle: Obstacle | CloudObstacle): void {
    const operation = "CollisionScene.setObstacle";
    if (typeof name !== "string" || this.#links.includes(name)) refuse(operation, "a name that no link has", name);
    this.#put(name, readObstacle(operation, obstacle, this.#links, this.#worldToBase));
  }

  /** Removes an obstacle, and tells whether there was one of that name. */
  deleteObstacle(name: string): boolean {
    this.#current = undefined;
    return this.#obstacles.delete(name);
  }

  /** Fixes an obstacle to a link, just where it is when the robot stands at `joints`. */
  attach(name: string, link: string, joints: Joints): void {
    const operation = "CollisionScene.attach";
    this.#hand(operation, name, checkName(operation, "link", link, this.#links), joints);
  }

  /** Leaves a carried obstacle in the surroundings, just where it is when the robot stands at `joints`. */
  detach(name: string, joints: Joints): void {
    this.#hand("CollisionScene.detach", name, undefined, joints);
  }

  /** Lets two links or obstacles touch. */
  allowPair(first: string, second: string): void {
    this.#rule("CollisionScene.allowPair", first, second, true);
  }

  /** Has two links or obstacles checked, even links that a joint connects. */
  forbidPair(first: string, second: string): void {
    this.#rule("CollisionScene.forbidPair", first, second, false);
  }

  /** Moves joints outside the chain, such as a gripper's, by name. The others stay where they are. */
  setJointValues(values: Readonly<Record<string, number>>): void {
    this.#hold("CollisionScene.setJointValues", values);
  }

  /** Each pair that is no farther apart than its safety distance, closest first. The limits play no part. */
  collisions(joints: Joints): Collision[] {
    const gaps = this.#checker().contacts(this.#checkJoints("CollisionScene.collisions", joints));
    const rank = this.#ranking();
    const found = new Map<string, Collision>();
    for (const collision of gaps.map((gap) => this.#name(gap, rank))) {
      const key = JSON.stringify(collision.pair);
      if (collision.distance < (found.get(key)?.distance ?? Infinity)) found.set(key, collision);
    }
    return [...found.values()].sort(
      (a, b) => a.distance - b.distance || rank(a.pair[1]) - rank(b.pair[1]) || rank(a.pair[0]) - rank(b.pair[0]),
    );
  }

  /**
   * The closest of the pairs that are checked, or of those with the link or obstacle `name` in them. The safety
   * distances are not taken off. `undefined` where there is no such pair.
   */
  clearance(joints: Joints, name?: string): Collision | undefined {
    const operation = "CollisionScene.clearance";
    if (name !== undefined) this.#checkKnown(operation, name);
    const gap = this.#checker().closest(
      this.#checkJoints(operation, joints),
      (a, b) => name === undefined || a.owner === name || b.owner === name,
    );
    return gap && this.#name(gap, this.#ranking());
  }

  /** Whether these joints are within the limits and bring no collision. */
  isFree(joints: Joints): boolean {
    return (
      this.chain.isWithinLimits(this.#checkJoints("CollisionScene.isFree", joints)) && this.#checker().isFree(joints)
    );
  }

  /**
   * Whether every position on the straight line between two sets of joints is free. This is proved, not sampled, so
   * that no obstacle is too thin to be noticed. A move that only scrapes past may count as blocked.
   */
  isMotionFree(from: Joints, to: Joints, options?: MotionOptions): boolean {
    const operation = "CollisionScene.isMotionFree";
    const { chain } = this;
    checkNumbers(operation, "from", from, chain.jointCount);
    checkNumbers(operation, "to", to, chain.jointCount);
    const { via } = readOptions(operation, options, ["via"]);
    if (via !== undefined) checkNumbers(operation, "via", via, chain.jointCount);
    if (via && !chain.isWithinLimits(turningValues({ from, to, via }))) return false;
    if (!chain.isWithinLimits(from) || !chain.isWithinLimits(to)) return false;
    const checker = this.#checker();
    return checker.staysFree(from, to, via) && !checker.hasNesting(from);
  }

  /** The chain, and the number of pairs of shapes that are checked. */
  override toString(): string {
    const count = this.#checker().pairs.reduce((sum, { a, b }) => sum + a.parts.length * b.parts.length, 0);
    return `CollisionScene(${this.chain}, ${count} pairs)`;
  }

  #checkJoints(operation: string, joints: Joints): Joints {
    return checkNumbers(operation, "joints", joints, this.chain.jointCount);
  }

  #checkKnown(operation: string, name: string): string {
    return checkName(operation, "a link or an obstacle", name, [...this.#obstacles.keys(), ...this.#links]);
  }

  /** Links in the order of the file, then obstacles in the order in which they were set. */
  #ranking(): (name: string) => number {
    const ranks = new Map([...this.#links, ...this.#obstacles.keys()].map((name, i) => [name, i]));
    return (name) => ranks.get(name) as number;
  }

  #name({ a, b, distance }: Gap, rank: (name: string) => number): Collision {
    return { pair: rank(a.owner) < rank(b.owner) ? [a.owner, b.owner] : [b.owner, a.owner], distance };
  }

  #members(): Member[] {
    const others = Array.from(this.#obstacles.values(), ({ member }) => member);
    return this.#robot.members.concat(
      others.filter(({ isRobot }) => isRobot),
      others.filter(({ isRobot }) => !isRobot),
    );
  }

  #pairsOf(members: readonly Member[]): Pair[] {
    const { safetyDistance, selfSafetyDistance } = this;
    const { neighbors } = this.#robot;
    const mayTouch = (a: string, b: string): boolean =>
      this.#allowances.get(a, b) ?? (neighbors.get(a) === b || neighbors.get(b) === a);
    return pairsOf(this.#robot, members, { safetyDistance, selfSafetyDistance, mayTouch });
  }

  #checker(): Checker {
    this.#current ??= new Checker(this.#robot.tree, this.#pairsOf(this.#members()));
    return this.#current;
  }

  #memberOf(name: string, { forms, link }: Placed): Member {
    const robot = this.#robot;
    return link === undefined ? memberOf(robot, name, GROUND, false, forms) : memberOnLink(robot, name, link, forms);
  }

  #put(name: string, placed: Placed): void {
    const member = this.#memberOf(name, placed);
    // What the next question would refuse is refused now, while the scene is still whole.
    if (!member.groups.every(({ isBounded }) => isBounded)) {
      this.#pairsOf([member, ...this.#members().filter(({ names }) => names[0] !== name)]);
    }
    this.#obstacles.delete(name);
    this.#obstacles.set(name, { forms: placed.forms, link: placed.link, member });
    this.#current = undefined;
  }

  /** Hands an obstacle to a link, or to the surroundings, without moving it. */
  #hand(operation: string, name: string, to: string | undefined, joints: Joints): void {
    checkName(operation, "an obstacle", name, [...this.#obstacles.keys()]);
    const { forms, link: from } = this.#obstacles.get(name) as Placed;
    const { tree } = this.#robot;
    const poses = placeBodies(tree, this.#checkJoints(operation, joints), newBodyPoses(tree));
    const poseOf = (link: string | undefined): Isometry3 =>
      link === undefined
        ? Isometry3.identity()
        : toIsometry(placeLink(tree, poses, tree.linkNames.indexOf(link), new Float64Array(POSE_SIZE)));
    this.#put(name, { forms: moveForms(forms, poseOf(to).inverse().compose(poseOf(from))), link: to });
  }

  #rule(operation: string, first: string, second: string, mayTouch: boolean): void {
    this.#allowances.set(this.#checkKnown(operation, first), this.#checkKnown(operation, second), mayTouch);
    this.#current = undefined;
  }

  #hold(operation: string, values: Readonly<Record<string, number>>): void {
    const others = freeJointsOf(this.#model)
      .map(({ name }) => name)
      .filter((name) => !this.chain.jointNames.includes(name));
    const held = new Map(this.#held);
    for (const [name, value] of entriesOf(operation, "jointValues", values)) {
      held.set(checkName(operation, "a joint outside the chain", name, others), checkFinite(operation, name, value));
    }
    this.#held = held;
    this.#robot = robotOf(operation, this.#model, this.#ends, held, this.#robot.shapes);
    for (const [name, placed] of this.#obstacles) {
      if (placed.link !== undefined) this.#obstacles.set(name, { ...placed, member: this.#memberOf(name, placed) });
    }
    this.#current = undefined;
  }
}
