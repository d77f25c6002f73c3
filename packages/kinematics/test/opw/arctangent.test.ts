import { Random } from "@orthant/linalg-core";
import { expect, test } from "vitest";
import { Arctangents } from "../../src/opw/arctangent.js";

const three = new Arctangents();

function arctangent(y, x) {
  three.y.fill(y);
  three.x.fill(x);
  three.update();
  return three.angle[2];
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
