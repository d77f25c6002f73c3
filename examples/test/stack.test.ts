import { afterEach, expect, it, vi } from "vitest";
import { run } from "../stack.js";

afterEach(() => vi.restoreAllMocks());

it("stacks eight boxes, and the stack stands", () => {
  const printed = [];
  vi.spyOn(console, "log").mockImplementation((text) => printed.push(text));
  run([]);
  const figure = (pattern) => Number(printed.join("\n").match(pattern)[1]);
  expect(figure(/at height (\S+);/)).toBeCloseTo(7.5, 2);
  expect(figure(/(\S+) sideways/)).toBeLessThan(0.02);
  expect(figure(/(\S+) a second/)).toBeLessThan(0.02);
  expect(figure(/points +(\d+)/)).toBe(32);
  // Boxes that are askew overlap in an octagon, and which four corners stand for it changes with the deepest.
  expect(figure(/which (\d+)/)).toBeGreaterThanOrEqual(28);
});

it("refuses a count that is no number of boxes", () => {
  expect(() => run(["many"])).toThrow(/from 1 to 20 boxes/);
});
