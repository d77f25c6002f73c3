import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { OrthantError, Random } from "@orthant/linalg-core";
import { afterAll, afterEach, describe, expect, it, vi } from "vitest";
import { hasTestData, readTestData, testDataPath } from "#test-data";
import { readG2o, writeG2o } from "../g2o.js";
import { run } from "../pose-graph.js";
import { fitPoseGraph } from "../pose-graph-fit.js";

const output = mkdtempSync(join(tmpdir(), "orthant-pose-graph-"));
vi.stubEnv("ORTHANT_OUTPUT", output);
afterEach(() => vi.restoreAllMocks());
afterAll(() => rmSync(output, { recursive: true }));

function optimize(...files) {
  const printed = [];
  vi.spyOn(console, "log").mockImplementation((text) => printed.push(text));
  run(files);
  const text = printed.join("\n");
  const [first, last] = [/step 0 +cost (\S+)/, /result +cost (\S+), converged/].map((pattern) =>
    Number(pattern.exec(text)?.[1]),
  );
  return {
    first,
    last,
    svg: readFileSync(join(output, "pose-graph.svg"), "utf8"),
    graph: readG2o(readFileSync(join(output, "pose-graph.g2o"))),
  };
}

const LINE = `VERTEX_SE2 7 0 0 0
VERTEX_SE2 8 0.5 0.2 0.1
VERTEX_SE2 9 3 0 0
FIX 9
EDGE_SE2 7 8 1 0 0 1 0 0 1 0 1
EDGE_SE2 8 9 1 0 0 1 0 0 1 0 1
EDGE_SE2 7 9 2.3 0 0 1 0 0 0 0 0
`;

describe("the pose-graph step", () => {
  it("closes the loops of its sample, to about the cost that its noise predicts", () => {
    const { first, last, svg, graph } = optimize();
    const freedom = 3 * (graph.edges.length - graph.poses.length + 1);
    expect([first > 1000 * last, Math.abs(last - freedom) < 4 * Math.sqrt(2 * freedom)]).toEqual([true, true]);
    expect(svg.match(/M-?\d/g)).toHaveLength(2 * graph.edges.length);
  });

  it.skipIf(!hasTestData).each(["intel.g2o", "sphere2500.g2o"])(
    "reaches the known cost of %s",
    (name) => {
      const { files } = JSON.parse(new TextDecoder().decode(readTestData("pose-graphs", "expected.json")));
      const expected = files.find(({ file }) => file === name);
      const { first, last, graph } = optimize(testDataPath("pose-graphs", name));
      expect([graph.poses.length, graph.edges.length]).toEqual([expected.poses, expected.edges]);
      expect(first / expected.initialCost).toBeCloseTo(1, 6);
      expect(last / expected.cost).toBeCloseTo(1, 6);
    },
    120_000,
  );

  it("holds the poses that FIX names, and takes a measurement along one axis only", () => {
    const { graph, cost } = fitPoseGraph(readG2o(LINE));
    expect(graph.poses.map(([x]) => x)).toEqual([expect.closeTo(0.8, 8), expect.closeTo(1.9, 8), 3]);
    expect(cost).toBeCloseTo(0.03, 12);
    expect(readG2o(writeG2o(graph))).toEqual(graph);
  });

  it("reads a file however it was saved, and names what it cannot read", () => {
    const saved = `\ufeff# a line\n\n${LINE}`.toLowerCase().replaceAll(" ", "\t").replaceAll("\n", " \r\n");
    expect(readG2o(Buffer.from(saved, "utf16le"))).toEqual(readG2o(LINE));
    expect(() => readG2o(`${LINE}VERTEX_XY 1 2 3`)).toThrow(/VERTEX_XY.*line 8|line 8.*VERTEX_XY/);
    expect(() => readG2o(LINE.replace("0.5", "0,5"))).toThrow(/decimal point/);
    expect(() => readG2o(LINE.replace("7 8", "7 6"))).toThrow(/"6"/);
    expect(() => fitPoseGraph(readG2o(LINE.replace("2.3 0 0 1", "2.3 0 0 -1")))).toThrow(/from 7 to 9/);
  });

  it("meets cut and damaged files with a typed error", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 200; trial++) {
      const bytes = Buffer.from(LINE).subarray(0, trial % 2 ? LINE.length : random.integer(LINE.length));
      if (trial % 2) bytes[random.integer(bytes.length)] = random.integer(128);
      try {
        expect(fitPoseGraph(readG2o(bytes)).cost).toBeGreaterThanOrEqual(0);
      } catch (error) {
        expect(error).toBeInstanceOf(OrthantError);
      }
    }
  });
});
