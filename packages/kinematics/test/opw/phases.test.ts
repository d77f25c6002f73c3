import { Random } from "@orthant/linalg-core";
import { expect, it } from "vitest";
import { Phases } from "../../src/opw/phases.js";

it("agrees with Math.sin and Math.cos to a few ε", () => {
  const random = new Random(1);
  const phases = new Phases();
  let worst = 0;
  for (let trial = 0; trial < 20_000; trial++) {
    phases.angle.set([random.uniform(-7, 7), random.uniform(-1e8, 1e8), ((trial - 100) * Math.PI) / 2]);
    phases.update();
    phases.angle.forEach((angle, i) => {
      worst = Math.max(worst, Math.abs(phases.sin[i] - Math.sin(angle)), Math.abs(phases.cos[i] - Math.cos(angle)));
    });
  }
  expect(worst).toBeLessThan(4 * Number.EPSILON);
});
