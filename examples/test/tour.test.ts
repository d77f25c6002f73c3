import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Matrix } from "@orthant/linalg-core";
import { readCsv, writeNpy } from "@orthant/linalg-core/io";
import { afterAll, describe, expect, it } from "vitest";
import { hasTestData, testDataPath } from "#test-data";

const root = fileURLToPath(new URL("../..", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "orthant-tour-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** Runs the tour as npm does for a user who stands in `folder`. */
function tour(...words) {
  const env = { ...process.env, INIT_CWD: folder, ORTHANT_OUTPUT: folder };
  return spawnSync(process.execPath, ["--import", "tsx", "examples/tour.ts", ...words], {
    cwd: root,
    env,
    encoding: "utf8",
  });
}

const residualIn = (text) => Number(/relative residual +(\S+)/.exec(text)[1]);
const solution = () => readCsv(readFileSync(join(folder, "solution.csv"))).matrix.toRows();

describe("the tour", () => {
  it("runs every step on its own samples", () => {
    const { status, stdout, stderr } = tour();
    expect(status, stderr).toBe(0);
    expect(stdout.match(/^== \w+/gm)).toHaveLength(11);
    expect(residualIn(stdout)).toBeLessThan(1e-13);
  });

  it.skipIf(!hasTestData)("solves a real Matrix Market file on the SIMD kernels", () => {
    const { stdout } = tour(testDataPath("linalg", "matrix-market", "west0479.mtx"));
    expect(stdout).toMatch(/size +479 × 479.*\nmethod +LU.*\nbackend +wasm-simd.*\ntime +[\d.]+ ms/);
    expect(residualIn(stdout)).toBeLessThan(1e-14);
  });

  it("takes a matrix from CSV and a right-hand side from .npy", () => {
    writeFileSync(join(folder, "a.csv"), "\uFEFFx;y\r\n2;0,5\r\n1;4\r\n");
    writeFileSync(join(folder, "b.npy"), writeNpy(Matrix.fromRows([[3], [9]])));
    expect(tour("a.csv", "b.npy").status).toBe(0);
    expect(solution()).toEqual([[1], [2]]);
  });

  it("turns to least squares for a singular matrix", () => {
    writeFileSync(join(folder, "singular.csv"), "1,1\n2,2\n");
    expect(tour("solve", "singular.csv").stdout).toMatch(/singular \(rank 1\)/);
    for (const [x] of solution()) expect(x).toBeCloseTo(1, 14);
  });

  it("passes a column's name as it is, not as a path", () => {
    writeFileSync(join(folder, "trips.csv"), "km//h,load,slope\n90,1,0\n80,2,1\n71,3,5\n60,4,2\n52,5,2\n");
    expect(tour("regression", "trips.csv", "km//h")).toMatchObject({ status: 0, stderr: "" });
  });

  it("names the cause of a failure, with no stack trace", () => {
    writeFileSync(join(folder, "cut.mtx"), "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 oops\n2 2 1\n");
    expect(tour("cut.mtx")).toMatchObject({ status: 1, stderr: expect.stringMatching(/^ParseError: .*line 3.*\n$/) });
    expect(tour("absent.csv")).toMatchObject({ status: 1, stderr: expect.stringMatching(/^.*no such file.*\n$/) });
  });
});
