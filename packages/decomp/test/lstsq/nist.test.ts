import { Matrix, Vector } from "@orthant/linalg-core";
import { withBackend } from "@orthant/linalg-core/kernels";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import { lstsq } from "../../src/lstsq/index.js";
import { correctDigits } from "./exact.js";

function readProblem(name) {
  const text = new TextDecoder().decode(readTestData("linalg", "nist-linear", `${name}.dat`));
  const certified = [...text.matchAll(/^\s+B(\d+)\s+(\S+)\s+\S+\s*$/gm)];
  const records = text
    .split("\n")
    .slice(60)
    .filter((line) => line.trim())
    .map((line) => line.trim().split(/\s+/).map(Number));
  const termsOf = ([, ...x]) => (x.length > 1 ? [1, ...x] : certified.map(([, power]) => x[0] ** Number(power)));
  return {
    a: Matrix.fromRows(records.map(termsOf)),
    b: Vector.from(records.map(([y]) => y)),
    coefficients: certified.map(([, , value]) => Number(value)),
    deviation: Number(/Residual\s+Standard Deviation\s+(\S+)/.exec(text)[1]),
  };
}

describe.skipIf(!hasTestData).each(["js", "wasm-simd"])("lstsq on NIST's certified problems, on %s", (backend) => {
  it.each([
    ["Norris", 13],
    ["NoInt1", 13],
    ["Longley", 13],
    ["Wampler1", 13],
    ["Wampler2", 13],
    ["Wampler4", 13],
    ["Filip", 7],
  ])("gives %s to %i digits", (name, digits) => {
    const { a, b, coefficients, deviation } = readProblem(name);
    const { x, rank, residualNorm } = withBackend(backend, () => lstsq(a, b));
    expect(rank).toBe(a.cols);
    expect(correctDigits(x.toArray(), coefficients)).toBeGreaterThanOrEqual(digits);
    const error = Math.abs(residualNorm / Math.sqrt(a.rows - a.cols) - deviation);
    expect(error).toBeLessThanOrEqual(10 ** -digits * (deviation || 1));
  });
});
