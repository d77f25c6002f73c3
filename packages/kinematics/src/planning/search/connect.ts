// Kuffner and LaValle, "RRT-Connect: An Efficient Approach to Single-Query Path Planning" (2000), with edges that are
// proved only when a path needs them, as in Bohlin and Kavraki, "Path Planning Using Lazy PRM" (2000).
import type { Random } from "@orthant/linalg-core";
import type { Explorer } from "./explorer.js";
import { type Node, SearchTree } from "./search-tree.js";

/** So many of the steps move only some of the joints, which is how an arm gets out of many a corner. */
const SHARE_OF_FEW_JOINTS = 0.25;
/** Steps are of random length, so that some suit any passage. This is the root of the shortest's share of the longest. */
const SHORTEST_STEP = 0.5;
/** A tree whose steps keep failing is in a tight place, and may halve them. Each success forgets some of the misses. */
const MISSES_A_HALVING = 30;
const MOST_HALVINGS = 6;
const MISSES_REMEMBERED = 0.9;
const LEAST_WEIGHT = 0.05;
/** One attempt to join the trees takes no more steps than this, however short they are. */
const MOST_CONNECTING_STEPS = 200;

/** The two nodes at which the trees meet: that of the start's, then that of the goals'. */
export type Meeting = readonly [Node, Node];

function wayToRoot(node: Node): Node[] {
  const way: Node[] = [];
  for (let at: Node | undefined = node; at; at = at.parent) way.push(at);
  return way;
}

export function pathThrough([fromStart, fromGoal]: Meeting): number[][] {
  return [...wayToRoot(fromStart).reverse(), ...wayToRoot(fromGoal).slice(1)].map(({ joints }) => joints);
}

/**
 * Nodes are near if the robot fills much the same space at both. Were all joints to count alike, a tree that is caught
 * in a narrow place would spend its growth on turning the wrist.
 */
function scalesOf({ space: { units }, validator }: Explorer): number[] {
  const levers = validator.levers()?.map((lever, i) => lever * units[i]);
  const longest = Math.max(0, ...(levers ?? []));
  return units.map((unit, i) => (levers && longest > 0 ? Math.max(levers[i] / longest, LEAST_WEIGHT) : 1) / unit);
}

export class Connector {
  private readonly trees: readonly [SearchTree, SearchTree];
  /** For each tree, the steps that have failed of late. */
  private readonly misses = [0, 0];

  /** @param step The longest edge. */
  constructor(
    private readonly explorer: Explorer,
    private readonly random: Random,
    private readonly step: number,
    start: number[],
  ) {
    const scales = scalesOf(explorer);
    this.trees = [new SearchTree(scales), new SearchTree(scales)];
    this.trees[0].add({ joints: start, parent: undefined, isProved: true });
  }

  addGoal(joints: number[]): void {
    this.trees[1].add({ joints, parent: undefined, isProved: true });
  }

  /** Grows the smaller tree, which is the one that is hemmed in, toward a random position, and the other toward it. */
  iterate(): Meeting | undefined {
    const { trees, random } = this;
    const { space } = this.explorer;
    const turn = trees[0].nodes.length <= trees[1].nodes.length ? 0 : 1;
    const sample = space.box.map(({ min, max }) => random.uniform(min, max));
    const parent = trees[turn].nearest(sample);
    if (random.uniform() < SHARE_OF_FEW_JOINTS) {
      const moved = random.integer(sample.length);
      for (let i = 0; i < sample.length; i++) if (i !== moved && random.uniform() < 0.5) sample[i] = parent.joints[i];
    }
    const halvings = Math.min(Math.floor(this.misses[turn] / MISSES_A_HALVING), MOST_HALVINGS);
    const reach = (this.step * random.uniform(SHORTEST_STEP, 1) ** 2) / 2 ** (halvings && random.integer(halvings + 1));
    const grown = this.extend(trees[turn], parent, sample, reach, true);
    this.misses[turn] = grown ? MISSES_REMEMBERED * this.misses[turn] : this.misses[turn] + 1;
    const met = grown && this.connect(trees[1 - turn], grown.joints);
    return met && (turn === 0 ? [grown, met] : [met, grown]);
  }

  /** Proves the edges of a path, and cuts off the trees at those that fail. */
  proveOrCut(meeting: Meeting): boolean {
    const verdicts = meeting.map((end, side) =>
      wayToRoot(end)
        .reverse()
        .every((node) => {
          const ends = [node.parent?.joints as number[], node.joints];
          node.isProved ||= this.explorer.validator.staysFree(ends[side], ends[1 - side]);
          if (!node.isProved) this.trees[side].cut(node);
          return node.isProved;
        }),
    );
    return verdicts[0] && verdicts[1];
  }

  private extend(tree: SearchTree, parent: Node, target: number[], reach: number, isSample: boolean): Node | undefined {
    const joints = this.explorer.stepToward(parent.joints, target, reach, isSample);
    return joints && this.explorer.passes(parent.joints, joints)
      ? tree.add({ joints, parent, isProved: false })
      : undefined;
  }

  private connect(tree: SearchTree, target: number[]): Node | undefined {
    let node: Node | undefined = tree.nearest(target);
    for (let steps = 0; node && steps < MOST_CONNECTING_STEPS; steps++) {
      node = this.extend(tree, node, target, this.step, false);
      if (node?.joints === target) return node;
    }
    return undefined;
  }
}
