import { activeBackend, lazyKernels, startKernels, withBackend } from "@orthant/linalg-core/kernels";
import { afterEach, expect, it, vi } from "vitest";
import { ELEMENTWISE_MODULE } from "../../src/generated/elementwise.generated.js";

afterEach(() => vi.unstubAllGlobals());

it("starts each build on a memory of its own", () => {
  const [double, single] = ["float64", "float32"].map((dtype) => startKernels(ELEMENTWISE_MODULE, dtype, 70_000));
  const arrays = [new Float64Array(double.buffer, 0, 2), new Float32Array(single.buffer, 0, 2)];
  for (const array of arrays) array.set([1, 2]);
  double.kernels.addNumber(2, 0, 10);
  single.kernels.mulNumber(2, 0, 10);
  expect(arrays.flatMap((array) => [...array])).toEqual([11, 12, 10, 20]);
  expect(double.buffer.byteLength).toBeGreaterThanOrEqual(70_000);
});

it("gives nothing where the memory cannot be had", () => {
  expect(startKernels(ELEMENTWISE_MODULE, "float64", 2 ** 33)).toBeUndefined();
});

it("starts a shared instance once, at its first use, and obeys withBackend before and after", () => {
  const prepare = vi.fn((instance) => instance);
  const shared = lazyKernels(ELEMENTWISE_MODULE, "float64", 0, prepare);
  expect(withBackend("js", shared)).toBeUndefined();
  expect(prepare).not.toHaveBeenCalled();
  expect(shared().kernels.sum(0, 0)).toBe(0);
  expect(shared()).toBe(shared());
  expect(withBackend("js", shared)).toBeUndefined();
  expect(prepare).toHaveBeenCalledTimes(1);
  expect([activeBackend(), withBackend("js", activeBackend)]).toEqual(["wasm-simd", "js"]);
});

it("falls back where a page lets modules be validated but not compiled", async () => {
  function Module() {
    throw new Error("Refused to compile");
  }
  vi.stubGlobal("WebAssembly", { validate: () => true, Module });
  vi.resetModules();
  const fresh = await import("@orthant/linalg-core/kernels");
  expect([fresh.activeBackend(), fresh.startKernels(ELEMENTWISE_MODULE, "float64", 0)]).toEqual(["js", undefined]);
});
