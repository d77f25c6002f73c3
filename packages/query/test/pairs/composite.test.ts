// Meshes and compounds against trying every piece.
import { Random } from "@orthant/linalg-core";
import { Compound, castShapes, contact, distance, HalfSpace, intersects, Triangle, TriMesh } from "@orthant/query";
import { expect, it } from "vitest";
import {
  at,
  boxMesh,
  bumpyTorus,
  cube,
  expectNear,
  identity,
  KINDS,
  randomConvex,
  randomPose,
  randomVector,
  trianglesOf,
  v,
} from "../support.js";

const whole = (shape) => ({ shape, pieces: [{ pose: identity, shape }] });

function meshOf(mesh) {
  const pieces = trianglesOf(mesh).map((corners) => ({ pose: identity, shape: new Triangle(...corners) }));
  return { shape: new TriMesh(mesh), pieces };
}

function compoundOf(members, random) {
  const parts = members.map(({ shape }) => ({ shape, pose: randomPose(random, 0.6) }));
  const pieces = members.flatMap((member, i) =>
    member.pieces.map(({ pose, shape }) => ({ pose: parts[i].pose.compose(pose), shape })),
  );
  return { shape: new Compound(parts), pieces };
}

const convex = (random, scale = 1) => whole(randomConvex(KINDS[random.integer(KINDS.length)], random, scale).shape);
const MAKERS = {
  convex,
  halfSpace: (random) => whole(new HalfSpace(randomVector(random), -1)),
  mesh: (random) => meshOf(bumpyTorus(5, 3).transform(randomPose(random, 0.5))),
  compound: (random) =>
    compoundOf(
      Array.from({ length: 6 }, () => convex(random, 0.5)),
      random,
    ),
  nested: (random) => compoundOf([MAKERS.compound(random), meshOf(boxMesh(0, 0.5)), convex(random)], random),
};
const PAIRS = ["mesh", "compound", "nested"].flatMap((first) => Object.keys(MAKERS).map((second) => [first, second]));

it.each(PAIRS)("a %s and a %s answer as their best pair of pieces", (first, second) => {
  const random = new Random(5);
  for (let round = 0; round < 12; round++) {
    const [a, b] = [MAKERS[first](random), MAKERS[second](random)];
    const [pose1, pose2] = [randomPose(random, 1.3), randomPose(random, 1.3)];
    const velocity = pose1.translation.sub(pose2.translation).add(randomVector(random));
    let [least, earliest] = [Infinity, Infinity];
    for (const one of a.pieces) {
      for (const two of b.pieces) {
        const [place1, place2] = [pose1.compose(one.pose), pose2.compose(two.pose)];
        least = Math.min(least, contact(place1, one.shape, place2, two.shape, Infinity).distance);
        earliest = Math.min(
          earliest,
          castShapes(place1, v(0, 0, 0), one.shape, place2, velocity, two.shape)?.time ?? Infinity,
        );
      }
    }
    const found = contact(pose1, a.shape, pose2, b.shape, Infinity);
    expectNear(found.distance, least, 1e-9);
    expectNear(found.point1.addScaled(found.normal, found.distance), found.point2, 1e-9);
    expect(
      a.shape.containsPoint(found.point1, { pose: pose1 }) ||
        a.shape.projectPoint(found.point1, { pose: pose1 }).distance < 1e-6,
    ).toBe(true);
    expectNear(contact(pose2, b.shape, pose1, a.shape, Infinity).normal, found.normal.negate(), 1e-6);
    expectNear(distance(pose2, b.shape, pose1, a.shape), Math.max(least, 0), 1e-9);
    expect(intersects(pose1, a.shape, pose2, b.shape)).toBe(least <= 0);
    for (const impact of [
      castShapes(pose1, v(0, 0, 0), a.shape, pose2, velocity, b.shape),
      castShapes(pose2, velocity, b.shape, pose1, v(0, 0, 0), a.shape),
    ]) {
      if (earliest === Infinity) expect(impact).toBeUndefined();
      else expectNear(impact.time, earliest, 1e-7);
    }
  }
});

it("treats a mesh as a surface", () => {
  expectNear(distance(identity, new TriMesh(boxMesh(-5, 5)), at(1, 0, 0), cube(1)), 3, 1e-12);
});

it("keeps its accuracy for a mesh whose own coordinates are far from the origin", () => {
  const far = new TriMesh(boxMesh(1e6, 1e6 + 1));
  expectNear(distance(identity, far, at(1e6 + 3, 1e6, 1e6), cube(1)), 1, 1e-9);
  expect(intersects(identity, far, at(1, 0, 0), far)).toBe(true);
});
