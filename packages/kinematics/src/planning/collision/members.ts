// The links and obstacles of a scene, and the pairs of their groups that are checked.
import { InvalidValueError, LimitError } from "@orthant/linalg-core";
import { GROUND } from "../../tree/tree.js";
import { type Group, groupsOf, leverBetween, type Mechanism, partOf } from "./groups.js";
import type { Pair } from "./layout.js";
import type { PlacedForm } from "./parts.js";

const MOST_PAIRS = 1_000_000;

/** A link, an obstacle, or all the links of one body. */
export interface Member {
  readonly names: readonly string[];
  readonly body: number;
  /** Whether it is, or is carried by, a link. */
  readonly isRobot: boolean;
  readonly groups: readonly Group[];
  /** The links, if it stands for several. */
  readonly members?: readonly Member[];
}

export interface PairRules {
  readonly safetyDistance: number;
  readonly selfSafetyDistance: number;
  mayTouch(a: string, b: string): boolean;
}

/** @param forms In the body's frame. */
export function memberOf(
  mechanism: Mechanism,
  name: string,
  body: number,
  isRobot: boolean,
  forms: readonly PlacedForm[],
): Member {
  const parts = forms.map((form) => partOf(mechanism, name, body, form));
  return { names: [name], body, isRobot, groups: groupsOf(mechanism, parts) };
}

/** Links of one body, such as a wrist with its hand and fingers, share one bound wherever they have the same partners. */
export function joinLinks(mechanism: Mechanism, members: readonly Member[]): Member {
  if (members.length === 1) return members[0];
  const parts = members.flatMap(({ groups }) => groups.flatMap((group) => group.parts));
  const names = members.flatMap((member) => member.names);
  return { names, body: members[0].body, isRobot: true, groups: groupsOf(mechanism, parts), members };
}

function checkBounded({ tree }: Mechanism, a: Group, b: Group): void {
  if (a.isBounded && b.isBounded) return;
  for (let body = 0; body < tree.bodyCount; body++) {
    if (Number.isFinite(leverBetween(tree, a, b, body))) continue;
    const link = tree.linkNames[tree.linkBodies.indexOf(body)];
    throw new InvalidValueError(
      "CollisionScene",
      `expected the joint of link "${link}" to turn only bounded shapes and bounded slides`,
    );
  }
}

/** @param members Those of the robot come first. */
export function pairsOf(mechanism: Mechanism, members: readonly Member[], rules: PairRules): Pair[] {
  const pairs: Pair[] = [];
  const add = (first: Member, second: Member): void => {
    if (first.names.some((a) => second.names.some((b) => rules.mayTouch(a, b)))) {
      if (second.members) for (const member of second.members) add(first, member);
      else for (const member of first.members ?? []) add(member, second);
      return;
    }
    const margin = first.isRobot && second.isRobot ? rules.selfSafetyDistance : rules.safetyDistance;
    for (const a of first.groups) {
      for (const b of second.groups) {
        checkBounded(mechanism, a, b);
        pairs.push(first.body === GROUND ? { a: b, b: a, margin } : { a, b, margin });
      }
    }
    if (pairs.length > MOST_PAIRS) {
      throw new LimitError("CollisionScene", `expected at most ${MOST_PAIRS} pairs of shapes, got more`);
    }
  };
  for (let i = 0; members[i]?.isRobot; i++) {
    for (let k = i + 1; k < members.length; k++) if (members[i].body !== members[k].body) add(members[i], members[k]);
  }
  // The far end of an arm is the likeliest to hit something, and a sweep stops at the first hit.
  return pairs.reverse();
}
