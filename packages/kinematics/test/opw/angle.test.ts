import { Random } from "@orthant/linalg-core";
import { expect, test } from "vitest";
import { Angle } from "../../src/opw/angle.js";

const angle = new Angle();

function arctangent(y, x) {
  Object.assign(angle, { x, y }).measure();
  return angle.radians;
}

test("arctangent agrees with Math.atan2 to a few ε of the angle, at any scale", () => {
  const random = new Random(1);
  let worst = 0;
  for (let i = 0; i < 200_000; i++) {
    const [y, x] = [0, 1].map(() => random.normal() * (i % 2 ? 1 : 10 ** random.uniform(-100, 100)));
    worst = Math.max(worst, Math.abs(arctangent(y, x) / Math.atan2(y, x) - 1));
  }
  expect(worst).toBeLessThan(3 * Number.EPSILON);
});

test("arctangent is exact on the axes and the diagonals", () => {
  for (const y of [-2, 0, 2]) for (const x of [-2, 0, 2]) expect(arctangent(y, x)).toBe(Math.atan2(y, x));
});

test("sine and cosine agree with Math.sin and Math.cos to a few ε", () => {
  const random = new Random(1);
  let worst = 0;
  for (let trial = 0; trial < 20_000; trial++) {
    for (const radians of [random.uniform(-7, 7), random.uniform(-1e8, 1e8), ((trial - 100) * Math.PI) / 2]) {
      Object.assign(angle, { radians }).resolve();
      worst = Math.max(worst, Math.abs(angle.sin - Math.sin(radians)), Math.abs(angle.cos - Math.cos(radians)));
    }
  }
  expect(worst).toBeLessThan(4 * Number.EPSILON);
});
