import { Matrix } from "@orthant/linalg-core";
import { afterEach, expect, it, vi } from "vitest";
import { PendingPages } from "../../src/threads/pages.js";

afterEach(() => vi.restoreAllMocks());

const whole = Matrix.random(300, 700, { seed: 1 });

it.each([
  ["rows", whole],
  ["columns", whole.transpose()],
  ["a block", whole.block(5, 600, 290, 100)],
  ["float32", whole.clone({ dtype: "float32" })],
])("touches the pages of %s in steps, and changes nothing", (_, target) => {
  const before = target.clone();
  const touched = vi.spyOn(Atomics, "compareExchange");
  const pending = new PendingPages();
  pending.add(target);
  pending.touch(10);
  expect(touched).toHaveBeenCalledTimes(10);
  pending.touch(Infinity);
  expect(touched.mock.calls.length).toBeGreaterThanOrEqual(
    (target.rows * target.cols * target.data.BYTES_PER_ELEMENT) / 4096,
  );
  expect(touched.mock.calls.length).toBeLessThanOrEqual(Math.ceil(target.data.byteLength / 4096));
  expect(target.equals(before)).toBe(true);
});
