// Rapier computes in float32 and stops early, up to 0.005 short, so it confirms two digits.
import RAPIER from "@dimforge/rapier3d-compat";
import { Random } from "@orthant/linalg-core";
import { castShapes, contact } from "@orthant/query";
import { beforeAll, expect, it } from "vitest";
import { expectNear, heightOf, KIND_PAIRS, randomConvex, randomPose, v, vec } from "../support.js";

const PEERS = {
  ball: ({ radius }) => new RAPIER.Ball(radius),
  capsule: ({ b, radius }) => new RAPIER.Capsule(b.y, radius),
  cuboid: ({ halfExtents }) => new RAPIER.Cuboid(...halfExtents.toArray()),
  cylinder: ({ halfHeight, radius }) => new RAPIER.Cylinder(halfHeight, radius),
  cone: ({ halfHeight, radius }) => new RAPIER.Cone(halfHeight, radius),
  segment: ({ a, b }) => new RAPIER.Segment(a, b),
  triangle: ({ a, b, c }) => new RAPIER.Triangle(a, b, c),
  hull: ({ vertices }) => new RAPIER.ConvexPolyhedron(Float32Array.from(vertices)),
};
const ROUNDS = 40;

beforeAll(() => RAPIER.init());

it.each(KIND_PAIRS.filter((kinds) => kinds.every((kind) => kind in PEERS)))(
  "%s and %s agree with rapier",
  (...kinds) => {
    const random = new Random(11);
    for (let round = 0; round < ROUNDS; round++) {
      const [a, b] = kinds.map((kind) => randomConvex(kind, random));
      const [peer1, peer2] = [PEERS[kinds[0]](a.shape), PEERS[kinds[1]](b.shape)];
      const [pose1, pose2] = [randomPose(random, 0.7), randomPose(random, 0.7)];
      const ours = contact(pose1, a.shape, pose2, b.shape, 100);
      const theirs = peer1.contactShape(
        pose1.translation,
        pose1.rotation,
        peer2,
        pose2.translation,
        pose2.rotation,
        100,
      );
      expectNear(ours.distance, theirs.distance, 1e-2);
      // The exact gap along each normal shows that the difference is rapier's.
      const gapAlong = (normal) => -heightOf(a, pose1, normal) - heightOf(b, pose2, normal.negate());
      expectNear(gapAlong(ours.normal), ours.distance, 1e-9);
      expect(gapAlong(vec(theirs.normal1).normalize())).toBeLessThan(ours.distance + 1e-9);
      if (ours.distance < 0.01) continue;
      const [still, velocity] = [v(0, 0, 0), ours.normal.scale(-1)];
      const impact = castShapes(pose1, still, a.shape, pose2, velocity, b.shape);
      const peerImpact = peer1.castShape(
        pose1.translation,
        pose1.rotation,
        still,
        peer2,
        pose2.translation,
        pose2.rotation,
        velocity,
        0,
        100,
        true,
      );
      expectNear(impact.time, peerImpact.time_of_impact, 1e-2);
    }
  },
);
