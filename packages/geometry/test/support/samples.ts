import { Isometry2, Isometry3, Point2, Point3, UnitQuaternion, Vector2, Vector3 } from "@orthant/geometry";
import { Random } from "@orthant/linalg-core";

/** Zero, and both signs of every decade from 0.1 down to below rounding. */
export const NUDGES = [0, ...Array.from({ length: 18 }, (_, k) => [10 ** (-k - 1), -(10 ** (-k - 1))]).flat()];

/** Angles that crowd around no turn, a quarter turn and a half turn. */
export const HARD_ANGLES = [0, Math.PI / 2, Math.PI, -Math.PI].flatMap((angle) => NUDGES.map((nudge) => angle + nudge));

/** Seeded values of every kind. A third of the angles are hard ones, and a quarter of the axes are coordinate axes. */
export function sampler(seed) {
  const random = new Random(seed);
  const pick = (values) => values[random.integer(values.length)];
  const vector2 = () => new Vector2(random.normal(), random.normal());
  const vector3 = () => new Vector3(random.normal(), random.normal(), random.normal());
  const angle = () => (random.uniform() < 1 / 3 ? pick(HARD_ANGLES) : random.uniform(-Math.PI, Math.PI));
  const axis = () =>
    random.uniform() < 1 / 4 ? pick([Vector3.unitX(), Vector3.unitY(), Vector3.unitZ()]) : vector3().normalize();
  const rotation3 = () => UnitQuaternion.fromAxisAngle(axis(), angle());
  return {
    random,
    vector2,
    vector3,
    angle,
    axis,
    rotation3,
    point2: () => Point2.from(vector2()),
    point3: () => Point3.from(vector3()),
    pose2: () => new Isometry2(vector2(), angle()),
    pose3: () => new Isometry3(vector3(), rotation3()),
    flat: (length) => Float64Array.from({ length }, () => random.normal()),
  };
}

export function repeat(count, body) {
  return Array.from({ length: count }, (_, i) => body(i));
}
