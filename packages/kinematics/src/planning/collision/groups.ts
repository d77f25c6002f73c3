// Parts that move as one, gathered for the sweep: either a tree of spheres or, on the ground, one solid.
import { Vector3 } from "@orthant/geometry";
import type { JointLimit } from "../../kinematics.js";
import { POSE_SIZE } from "../../shared/poses.js";
import { leversOf } from "../../tree/levers.js";
import { GROUND, type KinematicTree } from "../../tree/tree.js";
import { type Part, type PlacedForm, treeOf } from "./parts.js";
import { distanceToSolid, matrixOf, moveSolid, SOLID_SIZE, scaleOfSolid, solidOf } from "./solids.js";
import { buildSphereTree, CHILDREN, FIRST_CHILD, INNER, NODE_SIZE, OUTER, PART } from "./sphere-tree.js";

/** Bounds the error of float32, as a fraction of the lengths involved, for one joint or one change of frame. */
export const ROUNDING = 2e-6;
/** The squares of lengths outside this range are not to be trusted in float32. */
const SHORTEST = 1e-17;
const LONGEST = 1e17;

type Moving = Pick<Part, "body" | "levers">;

export interface Group extends Moving {
  readonly parts: readonly Part[];
  readonly solid: readonly number[] | undefined;
  /** The most by which float32 can misjudge a distance to it, but for what slides add. */
  readonly slack: number;
  /** Whether all its levers are finite. */
  readonly isBounded: boolean;
  /** A ball in the base's frame that it never leaves. */
  readonly home: Vector3;
  readonly reach: number;
  /** Its tree in the body's frame, once it has been asked for. */
  nodes: Float32Array | undefined;
}

/** A tree, with the limits of its variables. */
export interface Mechanism {
  readonly tree: KinematicTree;
  readonly limits: readonly JointLimit[];
}

function carries({ parents }: KinematicTree, body: number, carried: number): boolean {
  let at = carried;
  while (at > body) at = parents[at];
  return at === body;
}

/** A bound on how fast a body's joint changes the distance between two things. One that moves both does not. */
export function leverBetween(tree: KinematicTree, a: Moving, b: Moving, body: number): number {
  const movesA = carries(tree, body, a.body);
  return movesA === carries(tree, body, b.body) ? 0 : (movesA ? a : b).levers[body];
}

export function partOf({ tree, limits }: Mechanism, owner: string, body: number, { form, pose }: PlacedForm): Part {
  if (body === GROUND) return { form, pose, owner, body, levers: [] };
  const levers = leversOf(tree, limits, body, Vector3.from(pose.transformPoint(form.center)), form.radius);
  return { form, pose, owner, body, levers };
}

/** The most by which float32 can misjudge lengths of this scale behind so many joints. */
export function slackOf(scale: number, depth: number): number {
  return scale < LONGEST ? ROUNDING * (depth + 2) * scale + SHORTEST : Infinity;
}

function sphereGroup({ tree, limits }: Mechanism, parts: readonly Part[]): Group {
  const { body } = parts[0];
  const centers = parts.map(({ form, pose }) => Vector3.from(pose.transformPoint(form.center)));
  let home = body === GROUND ? centers[0] : Vector3.zero();
  let length = parts.reduce((most, { form }, i) => Math.max(most, centers[i].distanceTo(home) + form.radius), 0);
  let [slid, depth] = [0, 0];
  for (let at = body; at !== GROUND; at = tree.parents[at], depth++) {
    length += home.norm();
    home = Vector3.fromArray(tree.origins, POSE_SIZE * at);
    if (!tree.slides[at]) continue;
    const { min, max } = limits[tree.variables[at]];
    slid += Math.abs(tree.offsets[at]) + (tree.multipliers[at] && Math.abs(tree.multipliers[at]) * Math.max(-min, max));
  }
  const levers = Array.from(parts[0].levers, (_, i) => parts.reduce((most, part) => Math.max(most, part.levers[i]), 0));
  const slack = slackOf(length + home.norm(), depth);
  return {
    body,
    levers,
    isBounded: levers.every(Number.isFinite),
    parts,
    solid: undefined,
    slack,
    home,
    reach: length + slid,
    nodes: undefined,
  };
}

/** The groups of parts that are all on one body. */
export function groupsOf(mechanism: Mechanism, parts: readonly Part[]): Group[] {
  const groups: Group[] = [];
  const others: Part[] = [];
  for (const part of parts) {
    const solid = part.body === GROUND ? solidOf(part) : undefined;
    if (!solid) {
      others.push(part);
      continue;
    }
    const slack = slackOf(scaleOfSolid(solid), 0);
    const home = Vector3.zero();
    groups.push({
      body: GROUND,
      levers: [],
      isBounded: true,
      parts: [part],
      solid,
      slack,
      home,
      reach: Infinity,
      nodes: undefined,
    });
  }
  if (others.length > 0) groups.push(sphereGroup(mechanism, others));
  return groups;
}

/** Whether a moving group can ever come within `margin` of another. */
export function mayReach({ home, reach, slack }: Group, other: Group, margin: number): boolean {
  const { solid } = other;
  const gap = solid
    ? distanceToSolid(solid, 0, home.x, home.y, home.z) - solid[OUTER]
    : home.distanceTo(other.home) - other.reach;
  return !(gap > reach + margin + slack + other.slack);
}

/** Copies a node into a body's frame, and marks it as a part's. */
function placeNode(
  nodes: Float64Array,
  from: number,
  matrix: number[],
  part: number,
  out: Float32Array,
  at: number,
): void {
  for (let k = 0; k < 3; k++) {
    const row = 4 * k;
    out[at + k] =
      matrix[row] * nodes[from] +
      matrix[row + 1] * nodes[from + 1] +
      matrix[row + 2] * nodes[from + 2] +
      matrix[row + 3];
  }
  for (let k = OUTER; k < PART; k++) out[at + k] = nodes[from + k];
  out[at + PART] = part;
}

/** A tree over the parts, whose leaves are the roots of the parts' own trees. */
function joinTrees(parts: readonly Part[]): Float32Array {
  const trees = parts.map(treeOf);
  const top = buildSphereTree(
    trees.flatMap((tree, i) => {
      const { x, y, z } = parts[i].pose.transformPoint({ x: tree[0], y: tree[1], z: tree[2] });
      return [x, y, z, tree[OUTER], tree[INNER]];
    }),
  );
  const nodes = new Float32Array(trees.reduce((sum, tree) => sum + tree.length - NODE_SIZE, top.length));
  nodes.set(top);
  let end = top.length;
  for (let leaf = 0; leaf < top.length; leaf += NODE_SIZE) {
    if (top[leaf + CHILDREN] > 0) continue;
    const part = top[leaf + PART];
    const [tree, matrix] = [trees[part], matrixOf(parts[part].pose)];
    placeNode(tree, 0, matrix, part, nodes, leaf);
    nodes[leaf + FIRST_CHILD] = (end - leaf) / NODE_SIZE;
    const shift = end - NODE_SIZE;
    let from = NODE_SIZE;
    for (; tree[from + CHILDREN] >= 0; from += NODE_SIZE) placeNode(tree, from, matrix, part, nodes, shift + from);
    for (const back = matrixOf(parts[part].pose.inverse()); from < tree.length; from += SOLID_SIZE) {
      moveSolid(tree, from, back, nodes, shift + from);
      nodes[shift + from + PART] = part;
    }
    end = shift + tree.length;
  }
  return nodes;
}

/** What the sweep reads of a group. */
export function numbersOf(group: Group): ArrayLike<number> {
  if (group.solid) return group.solid;
  group.nodes ??= joinTrees(group.parts);
  return group.nodes;
}
