import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ParseError } from "@orthant/linalg-core";
import { afterAll, describe, expect, it, vi } from "vitest";
import { run } from "../mesh.js";

const folder = mkdtempSync(join(tmpdir(), "orthant-mesh-"));
vi.stubEnv("ORTHANT_OUTPUT", folder);
afterAll(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

/** What the step prints for a file, or for its sample. */
function reportOn(name, content) {
  if (name) writeFileSync(join(folder, name), content);
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  try {
    run(name ? [join(folder, name)] : []);
    return log.mock.calls.join("\n");
  } finally {
    log.mockRestore();
  }
}

const drawing = (name) => readFileSync(join(folder, name), "utf8");
const FOLDED = "v 0 0 0\nv 0 2 0\nv 3 2 0\nv 3 0 0\nv 0 0 4\nv 0 2 4\nf 1 2 3 4\nf 2 1 5 6\n";

describe("the mesh step", () => {
  it("finds its sample watertight, and flattens a piece of it", () => {
    expect(reportOn()).toMatch(/watertight +yes.*volume +\d+.*flattened +a piece cut across [xy], 50%/s);
    for (const name of ["vase.stl-sections.svg", "vase.stl-flat.svg"]) {
      expect(drawing(name)).toMatch(/ d="M\d/);
      expect(drawing(name)).not.toMatch(/NaN|Infinity/);
    }
  });

  it("measures, sections and unfolds a folded sheet", () => {
    const text = reportOn("folded.obj", FOLDED);
    expect(text).toMatch(/size +3 × 2 × 4\nwatertight +no \(boundary loops: 1.*area +14\nvolume +none/s);
    expect(text).toMatch(/across y +lengths 7, 7, 7, 7, 7/);
    expect(drawing("folded.obj-flat.svg")).toMatch(/the whole mesh: (7 × 2|2 × 7)</);
  });

  it.skipIf(process.platform === "win32")("keeps a file's name as text", () => {
    reportOn("<b>&.obj", FOLDED);
    expect(drawing("<b>&.obj-sections.svg")).toContain("<title>&#60;b&#62;&#38;.obj</title>");
  });

  it("copes with a mesh that has no faces or no area, and passes on a parser's error", () => {
    expect(reportOn("empty.stl", "solid\nendsolid\n")).toMatch(/faces +none/);
    expect(reportOn("point.obj", "v 1 1 1\nf 1 1 1\n")).toMatch(/flattened +nothing/);
    expect(() => reportOn("cut.obj", FOLDED.slice(0, -5))).toThrow(ParseError);
  });
});
