import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Tensor } from "@orthant/tensor";
import { afterAll, afterEach, describe, expect, it, vi } from "vitest";
import { hasTestData, testDataPath } from "#test-data";
import { run } from "../digits.js";

const output = mkdtempSync(join(tmpdir(), "orthant-digits-"));
vi.stubEnv("ORTHANT_OUTPUT", output);
afterEach(() => vi.restoreAllMocks());
afterAll(() => rmSync(output, { recursive: true }));

/** The percentage that it reports, and the number of held-out images. */
function accuracyOn(...files) {
  const printed = [];
  vi.spyOn(console, "log").mockImplementation((text) => printed.push(text));
  run(files);
  return /([\d.]+)% of (\d+) held-out/.exec(printed.join("\n")).slice(1).map(Number);
}

describe("the digits step", () => {
  it("reads its seven-segment digits, and saves a model that opens", () => {
    expect(accuracyOn()[0]).toBeGreaterThan(90);
    const { network } = JSON.parse(readFileSync(join(output, "digits-model.json"), "utf8"));
    expect(Tensor.fromJSON(network.strokes).shape).toEqual({ ky: 3, kx: 3, stroke: 16 });
  });

  it.skipIf(!hasTestData)("reaches 97% on a held-out fifth of the handwritten digits", () => {
    const [accuracy, heldOut] = accuracyOn(testDataPath("linalg", "classification", "digits.csv.gz"));
    expect(heldOut).toBe(359);
    expect(accuracy).toBeGreaterThanOrEqual(97);
  });

  it("names what makes a table unfit", () => {
    const file = join(output, "table.csv");
    const write = (pixels, cell) =>
      writeFileSync(
        file,
        Array.from({ length: 20 }, (_, i) => [...Array.from({ length: pixels }, (_, k) => cell(i, k)), i % 2]).join(
          "\n",
        ),
      );
    write(15, (i, k) => (i * k) % 7);
    expect(() => accuracyOn(file)).toThrow(/square image.*got 15 numbers/);
    write(16, (i, k) => (i === 9 && k === 3 ? "" : (i * k) % 7));
    expect(() => accuracyOn(file)).toThrow(/none for 1 of them/);
  });
});
