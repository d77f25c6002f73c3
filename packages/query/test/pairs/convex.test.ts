import { Isometry3, UnitQuaternion } from "@orthant/geometry";
import { Random } from "@orthant/linalg-core";
import { castShapes, closestPoints, contact, distance, intersects } from "@orthant/query";
import { describe, expect, it } from "vitest";
import {
  expectNear,
  heightOf,
  KIND_PAIRS,
  randomConvex,
  randomPose,
  randomVector,
  tidyConvex,
  tidyPose,
  v,
  vec,
} from "../support.js";

const ROUNDS = Number(process.env.ORTHANT_ROUNDS ?? 12);

function nudged(random, scale) {
  const pose = tidyPose(random, scale);
  const size = 10 ** -random.uniform(3, 14);
  return pose.compose(
    new Isometry3(randomVector(random, size * scale), UnitQuaternion.fromScaledAxis(randomVector(random, size))),
  );
}

const SCENES = {
  random: [randomConvex, (random, scale) => randomPose(random, 0.6 * scale)],
  tidy: [tidyConvex, tidyPose],
  "nearly tidy": [tidyConvex, nudged],
};

function makeScene(name, kinds, seed, scale = 1) {
  const random = new Random(seed);
  const [makeShape, makePose] = SCENES[name];
  const [a, b] = kinds.map((kind) => makeShape(kind, random, scale));
  const [pose1, pose2] = [makePose(random, scale), makePose(random, scale)];
  const gapAlong = (n) => -heightOf(a, pose1, n) - heightOf(b, pose2, n.negate());
  const tolerance = a.corners && b.corners ? 1e-9 : 1e-6;
  return {
    a,
    b,
    pose1,
    pose2,
    gapAlong,
    tolerance,
    random,
    args: [pose1, a.shape, pose2, b.shape],
    label: `${name} ${seed}`,
  };
}

function* scenes(kinds) {
  for (const name of Object.keys(SCENES))
    for (let seed = 0; seed < ROUNDS; seed++) yield { ...makeScene(name, kinds, seed), name, seed };
}

/** The widest gap along any direction is the signed distance. This climbs from many starts, so it is a lower bound. */
function searchGap(gapAlong, random, hint) {
  const starts = Array.from({ length: 60 }, () => randomVector(random).normalize());
  starts.sort((m, n) => gapAlong(n) - gapAlong(m));
  return Math.max(
    ...[hint, starts[0], starts[1]].map((start) => {
      let [best, gap] = [start, gapAlong(start)];
      for (let step = 0.3; step > 1e-5; step *= 0.9) {
        const trial = best.add(randomVector(random, step)).normalize();
        const trialGap = gapAlong(trial);
        if (trialGap > gap) [best, gap] = [trial, trialGap];
      }
      return gap;
    }),
  );
}

describe.each(KIND_PAIRS)("%s and %s", (...kinds) => {
  it("gives a contact whose normal attains the distance, and no direction does better", () => {
    for (const { a, b, pose1, pose2, args, gapAlong, tolerance, random, label } of scenes(kinds)) {
      const found = contact(...args, Infinity);
      expectNear(gapAlong(found.normal), found.distance, tolerance, `gap, ${label}`);
      expect(searchGap(gapAlong, random, found.normal), label).toBeLessThan(found.distance + tolerance);
      expectNear(found.point1.addScaled(found.normal, found.distance), found.point2, tolerance, label);
      expectNear(vec(found.point1).dot(found.normal), heightOf(a, pose1, found.normal), tolerance, `point1, ${label}`);
      expectNear(
        a.shape.projectPoint(found.point1, { pose: pose1 }).distance,
        0,
        tolerance,
        `point1 on shape, ${label}`,
      );
      expectNear(
        b.shape.projectPoint(found.point2, { pose: pose2 }).distance,
        0,
        tolerance,
        `point2 on shape, ${label}`,
      );
    }
  });

  it("agrees across the queries, and touches once moved by the depth", () => {
    for (const { a, b, pose1, pose2, args, tolerance, label } of scenes(kinds)) {
      const found = contact(...args, Infinity);
      expectNear(distance(...args), Math.max(found.distance, 0), tolerance, label);
      if (Math.abs(found.distance) > 1e-10 || found.distance === 0) {
        expect(intersects(...args), label).toBe(found.distance <= 0);
        expect(closestPoints(...args).kind, label).toBe(found.distance <= 0 ? "intersecting" : "withinMargin");
      }
      const moved = pose2.appendTranslation(found.normal.scale(-found.distance));
      expectNear(contact(pose1, a.shape, moved, b.shape, 1).distance, 0, tolerance, `moved, ${label}`);
    }
  });

  it("does not depend on the order, on a common motion, or on the scale", () => {
    for (const { a, b, pose1, pose2, args, tolerance, random, label, name, seed } of scenes(kinds)) {
      const found = contact(...args, Infinity);
      const swapped = contact(pose2, b.shape, pose1, a.shape, Infinity);
      expectNear(swapped.distance, found.distance, 1e-12, `swapped, ${label}`);
      if (name === "random") expectNear(swapped.point1, found.point2, 1e-12, `swapped, ${label}`);
      const motion = randomPose(random, 10);
      const moved = contact(motion.compose(pose1), a.shape, motion.compose(pose2), b.shape, Infinity);
      expectNear(moved.distance, found.distance, tolerance, `moved, ${label}`);
      for (const scale of [1e-3, 1e3]) {
        const scaled = contact(...makeScene(name, kinds, seed, scale).args, Infinity);
        expectNear(scaled.distance / scale, found.distance, tolerance, `scale ${scale}, ${label}`);
      }
    }
  });

  it("casts to the first time of contact", () => {
    for (const { a, b, pose1, pose2, tolerance, random, label, name } of scenes(kinds)) {
      const velocity = name === "random" ? randomVector(random).normalize() : v(1, 0, 0);
      const poseAt = (time) => pose2.appendTranslation(velocity.scale(time - 8));
      const gapAt = (time) => contact(pose1, a.shape, poseAt(time), b.shape, Infinity).distance;
      const impact = castShapes(pose1, v(0, 0, 0), a.shape, poseAt(0), velocity, b.shape);
      if (impact) {
        expectNear(gapAt(impact.time), 0, tolerance, label);
        expect(gapAt(impact.time - 1e-3), label).toBeGreaterThan(-1e-11);
        expectNear(impact.point1, impact.point2, tolerance, label);
        expectNear(a.shape.projectPoint(impact.point1, { pose: pose1 }).distance, 0, tolerance, label);
      } else {
        for (let time = 6; time <= 10; time += 0.5) expect(gapAt(time), label).toBeGreaterThan(-1e-11);
      }
    }
  });
});
