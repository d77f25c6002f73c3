import { kernelInfo, LimitError } from "@orthant/linalg-core";
import { withBackend, withWorkspace } from "@orthant/linalg-core/kernels";
import { afterEach, describe, expect, it, vi } from "vitest";
import { BLAS_MODULE } from "../../src/generated/blas.generated.js";
import { binaryOf, startKernels } from "../../src/kernels/loader.js";
import { BUFFER_BYTES } from "../../src/kernels/simd.js";
import { CONFIGURATIONS, inWorkspace } from "./support.js";

const memoryOf = (capacity) => withWorkspace("float64", capacity, (workspace) => workspace.data);

afterEach(() => vi.unstubAllGlobals());

describe("withWorkspace", () => {
  it("gives a nested call memory of its own", () => {
    expect(withWorkspace("float64", 1000, ({ data }) => data === memoryOf(1000))).toBe(false);
  });

  it("holds a call to its capacity, whatever ran before", () => {
    memoryOf(100_000);
    expect(() => withWorkspace("float64", 1000, (workspace) => workspace.allocate(1001))).toThrow(LimitError);
    expect(() => memoryOf(2 ** 32)).toThrow(LimitError);
  });

  it("keeps a modest memory, and drops an oversized one once the script yields", async () => {
    const [modest, oversized] = [memoryOf(500_000), memoryOf(5_000_000)];
    expect(memoryOf(5_000_000) === oversized).toBe(true);
    await Promise.resolve();
    expect(memoryOf(500_000) === modest).toBe(true);
    expect(memoryOf(5_000_000) === oversized).toBe(false);
  });

  it.each(CONFIGURATIONS)("loads and stores a row-major block wider than the staging area, %s %s", (backend, dtype) => {
    inWorkspace(backend, dtype, 90_000, ({ workspace, data }) => {
      const layout = { offset: 2, rows: 37, cols: 1100, rowStride: 1101, colStride: 1 };
      const source = new Float64Array(41_000).map((_, i) => ((i - 2) % 1101 < 1100 && i >= 2 && i < 40_738 ? i : 0));
      const target = new Float64Array(41_000);
      const a = workspace.allocate(40 * 1100);
      workspace.load({ ...layout, data: source }, a, 40);
      expect(data[a + 35 + 1050 * 40]).toBe(2 + 35 * 1101 + 1050);
      workspace.store(a, 40, { ...layout, data: target });
      expect(target.every((value, i) => value === source[i])).toBe(true);
    });
  });
});

describe("backends", () => {
  it("reports the one in use", () => {
    expect(kernelInfo()).toMatchObject({ backend: "wasm-simd", threads: 1 });
    expect(withBackend("js", kernelInfo)).toEqual({ backend: "js", fma: false, threads: 1 });
  });

  it("takes the fused build just where the engine accepts it", () => {
    const fused = Buffer.from(BLAS_MODULE.parts.map((part) => part[1]).join(""), "hex");
    expect(fused.equals(binaryOf(BLAS_MODULE, "float64", true))).toBe(true);
    expect(kernelInfo().fma).toBe(WebAssembly.validate(fused));
  });

  it("falls back to JavaScript without WebAssembly", async () => {
    vi.stubGlobal("WebAssembly", undefined);
    vi.resetModules();
    const fresh = await import("@orthant/linalg-core");
    const ones = fresh.Matrix.fromFunction(40, 40, () => 1);
    expect(ones.matmul(ones).get(39, 39)).toBe(40);
    expect(fresh.kernelInfo().backend).toBe("js");
  });

  it.each(["float64", "float32"])("reserves enough for the %s kernels' buffers", (dtype) => {
    const { kernels } = startKernels(BLAS_MODULE, dtype, 0);
    expect(kernels.placeBuffers(0)).toBeLessThanOrEqual(BUFFER_BYTES);
  });
});
