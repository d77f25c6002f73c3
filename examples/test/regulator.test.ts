import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it, vi } from "vitest";
import { run } from "../regulator.js";

const folder = mkdtempSync(join(tmpdir(), "orthant-"));
vi.stubEnv("ORTHANT_OUTPUT", folder);
afterAll(() => rmSync(folder, { recursive: true }));

function printed(files) {
  const lines = [];
  const log = vi.spyOn(console, "log").mockImplementation((line) => lines.push(line));
  try {
    run(files);
  } finally {
    log.mockRestore();
  }
  return lines.join("\n");
}

it("finds the gain and the response that SciPy's cont2discrete and solve_discrete_are give", () => {
  const text = printed([]);
  expect(text).toMatch(/not stable\ngain +-0.94425 +-2.1489 +-31.127 +-6.6448\nclosed loop .*, stable/);
  expect(text).toMatch(/0.30 +-13.0 +3.2\n/);
});

it("reads a plant from two files, and says where no gain can stabilize it", () => {
  const [a, b, idle] = ["0,1\n0,0\n", "0\n1\n", "1\n0\n"].map((text, k) => {
    writeFileSync(join(folder, `${k}.csv`), text);
    return join(folder, `${k}.csv`);
  });
  expect(printed([a, b])).toMatch(/gain +0.99\d+ +1.72\d+/);
  expect(() => printed([a, idle])).toThrow(/B must reach every unstable mode/);
});
