// Optimizes a g2o pose graph, in the plane or in space, and draws it before and after.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { Random } from "@orthant/linalg-core";
import { type Edge, type PoseGraph, readG2o, writeG2o } from "./g2o.js";
import { writeOutput } from "./output.js";
import { fitPoseGraph } from "./pose-graph-fit.js";

const PANEL = 500;
const MARGIN = 30;

const figure = (value: number): string => String(Number(value.toPrecision(8)));
const line = (label: string, text: string): void =>
  console.log(`${label.padEnd(18)} ${text}`.replace(/\p{Cc}+/gu, " "));

/** A robot drives four laps of a circle on drifting odometry, and now and then knows a place from the lap before. */
function sample(): PoseGraph {
  const random = new Random(1);
  const [lap, count] = [100, 400];
  const information = [2500, 0, 0, 2500, 0, 10_000];
  const noisy = ([x, y, angle]: number[]) => [
    random.normal(x, 0.02),
    random.normal(y, 0.02),
    random.normal(angle, 0.01),
  ];
  const poses = [[0, 0, 0]];
  const edges: Edge[] = [];
  for (let to = 1; to < count; to++) {
    const measured = noisy([1, 0, (2 * Math.PI) / lap]);
    const [x, y, angle] = poses[to - 1];
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    poses.push([
      x + cos * measured[0] - sin * measured[1],
      y + sin * measured[0] + cos * measured[1],
      angle + measured[2],
    ]);
    edges.push({ from: to - 1, to, measured, information });
    if (to >= lap && to % 5 === 0) edges.push({ from: to - lap, to, measured: noisy([0, 0, 0]), information });
  }
  return { dimensions: 2, ids: poses.map((_, k) => `${k}`), poses, fixed: [0], edges };
}

/** The plane from above, and space from above and aside. */
function project({ dimensions, poses }: PoseGraph): number[][] {
  return poses.map(([x, y, z]) => (dimensions === 2 ? [x, -y] : [0.8 * x - 0.6 * y, -0.3 * x - 0.4 * y - 0.866 * z]));
}

/** Side by side, at one scale. Edges between consecutive poses are blue, and those that close loops are orange. */
function draw(panels: readonly { readonly title: string; readonly graph: PoseGraph }[]): string {
  const views = panels.map(({ graph }) => {
    const points = project(graph);
    const [low, high] = [Math.min, Math.max].map((pick) =>
      points.reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1])]),
    );
    return {
      points,
      middle: [0, 1].map((k) => (low[k] + high[k]) / 2),
      span: Math.max(high[0] - low[0], high[1] - low[1]),
    };
  });
  const scale = (PANEL - 2 * MARGIN) / (Math.max(...views.map(({ span }) => span)) || 1);
  const groups = panels.map(({ title, graph }, k) => {
    const { points, middle } = views[k];
    const at = (pose: number): string =>
      points[pose].map((value, axis) => ((value - middle[axis]) * scale).toFixed(1)).join(" ");
    const path = (isLoop: boolean, color: string): string => {
      const chosen = graph.edges.filter(({ from, to }) => Math.abs(from - to) > 1 === isLoop);
      return `<path fill="none" stroke="${color}" stroke-width="0.6" d="${chosen.map(({ from, to }) => `M${at(from)}L${at(to)}`).join("")}"/>`;
    };
    const label = `<text y="${MARGIN / 1.5 - PANEL / 2}" text-anchor="middle" font-family="sans-serif" font-size="14">${title}</text>`;
    return `<g transform="translate(${(k + 0.5) * PANEL} ${PANEL / 2})">${label}${path(true, "#e08214")}${path(false, "#2166ac")}</g>`;
  });
  const open = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${panels.length * PANEL} ${PANEL}">`;
  return [open, '<rect width="100%" height="100%" fill="white"/>', ...groups, "</svg>\n"].join("\n");
}

export function run([file]: string[]): void {
  const before = file ? readG2o(readFileSync(file)) : sample();
  const { poses, edges, dimensions } = before;
  line(
    "graph",
    `${file ? basename(file) : "a sample of four laps"}: ${poses.length} poses and ${edges.length} edges in ${dimensions}D`,
  );
  let firstCost = 0;
  const started = performance.now();
  const { graph, cost, iterations, converged } = fitPoseGraph(before, (progress) => {
    if (progress.iterations === 0) firstCost = progress.cost;
    if (progress.iterations <= 10 || progress.iterations % 10 === 0)
      line(`step ${progress.iterations}`, `cost ${figure(progress.cost)}`);
  });
  const outcome = converged ? "converged" : "not converged";
  line(
    "result",
    `cost ${figure(cost)}, ${outcome} after ${iterations} steps and ${(performance.now() - started).toFixed(0)} ms`,
  );
  const panels = [
    { title: `before: cost ${figure(firstCost)}`, graph: before },
    { title: `after: cost ${figure(cost)}`, graph },
  ];
  line("drawing", writeOutput("pose-graph.svg", draw(panels)));
  line("poses", writeOutput("pose-graph.g2o", writeG2o(graph)));
}
