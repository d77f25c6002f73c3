import { Isometry3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { readUrdf } from "@orthant/kinematics/urdf";
import { Random } from "@orthant/linalg-core";
import { expect, test } from "vitest";
import { toIsometry } from "../../src/shared/poses.js";
import { treeOfUrdf } from "../../src/tree/from-urdf.js";
import { leversOf } from "../../src/tree/levers.js";
import { newBodyPoses, placeBodies, placeLink } from "../../src/tree/place.js";
import { forkUrdf } from "../dynamics/fork.js";
import { missOf, placed } from "../support.js";

const model = readUrdf(forkUrdf);

function composedPoses(values) {
  const poses = { root: Isometry3.identity() };
  for (const { name, type, parent, origin, axis, mimic } of model.joints) {
    const value = mimic ? mimic.multiplier * values[mimic.joint] + mimic.offset : (values[name] ?? 0);
    const motion =
      type === "prismatic"
        ? new Isometry3(axis.scale(value), UnitQuaternion.identity())
        : Isometry3.fromRotation(UnitQuaternion.fromAxisAngle(axis, value));
    poses[name] = poses[parent].compose(origin).compose(motion);
  }
  return poses;
}

test.each([false, true])("a tree hangs from any link, with held joints folded in (alongZ %s)", (alongZ) => {
  const expected = composedPoses({ a: 0.7, b: -0.4, e: 0.25 });
  const basePose = placed(1, 2, 3, 0.1, 0.2, 0.3);
  for (const { name: base } of model.links) {
    const tree = treeOfUrdf(model, ["b", "a"], { base, basePose, held: new Map([["e", 0.25]]), alongZ });
    const bodies = placeBodies(tree, [-0.4, 0.7], newBodyPoses(tree));
    expect([tree.bodyCount, tree.linkNames.length]).toEqual([4, 7]);
    tree.linkNames.forEach((name, link) => {
      const pose = toIsometry(placeLink(tree, bodies, link, new Float64Array(7)));
      expect(missOf(pose, basePose.compose(expected[base].inverse()).compose(expected[name]))).toBeLessThan(1e-14);
    });
  }
});

test("levers bound the speed of a carried point", () => {
  const tree = treeOfUrdf(model, ["a", "b", "e"]);
  const limits = [0, 1, 2].map(() => ({ min: -1, max: 1 }));
  const point = new Vector3(0.2, -0.1, 0.4);
  const random = new Random(1);
  for (let body = 0; body < tree.bodyCount; body++) {
    const levers = leversOf(tree, limits, body, point, 0);
    const at = (values) => toIsometry(placeBodies(tree, values, newBodyPoses(tree)), 7 * body).transformPoint(point);
    for (let trial = 0; trial < 60; trial++) {
      const from = limits.map(() => random.uniform(-1, 0.9));
      const bound = levers.reduce(
        (sum, lever, i) => (tree.variables[i] === trial % 3 ? sum + Math.abs(tree.multipliers[i]) * lever : sum),
        0,
      );
      const moved = at(from).distanceTo(at(from.map((value, i) => (i === trial % 3 ? value + 0.01 : value))));
      expect(moved).toBeLessThanOrEqual(0.01 * bound + 1e-15);
    }
  }
});
