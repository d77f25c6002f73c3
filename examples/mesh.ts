// Reads a mesh, reports on it, and draws its sections and its flattening.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { FaceSelection, facing, flatten, Mesh, Plane3, section, split, Vector3 } from "@orthant/geometry";
import { readMesh, writeStl } from "@orthant/geometry/io";
import { writeOutput } from "./output.js";

type Xy = [x: number, y: number];

/** One drawing: lines in the mesh's units, in layers of one color each. */
interface Panel {
  readonly caption: string;
  readonly layers: Xy[][][];
}

const AXES = [new Vector3(1, 0, 0), new Vector3(0, 1, 0), new Vector3(0, 0, 1)];
const LEVELS = [0.1, 0.3, 0.5, 0.7, 0.9];
const COLORS = ["#1b4f9c", "#1f9e89", "#222222", "#e08214", "#c0272d"];
const PANEL_PIXELS = 600;
const MOST_DRAWN_FACES = 100_000;

const figure = (value: number): string => String(Number(value.toPrecision(6)));
const line = (label: string, text: string): void => console.log(`${label.padEnd(18)} ${text}`);

/** A hollow vase with a fluted wall, as the bytes of an STL file. */
function sample(): Uint8Array {
  const wall = Array.from({ length: 25 }, (_, i): Xy => [30 + 12 * Math.sin(i / 4), 5 * i]);
  const inside = wall.slice(1).map(([radius, z]): Xy => [radius - 4, z]);
  const profile: Xy[] = [[0, 0], ...wall, ...inside.reverse(), [0, 5]];
  const corner = (step: number, [radius, z]: Xy): number[] => {
    const angle = (Math.PI * step) / 36;
    return [Math.cos, Math.sin].map((f) => radius * (1 + 0.04 * Math.cos(6 * angle)) * f(angle)).concat(z);
  };
  const vertices = profile.slice(1).flatMap((upper, i) =>
    Array.from({ length: 72 }, (_, step) => {
      const [a, b, c, d] = [
        corner(step, profile[i]),
        corner(step + 1, profile[i]),
        corner(step + 1, upper),
        corner(step, upper),
      ];
      return [a, b, c, a, c, d].flat();
    }).flat(),
  );
  const faces = Array.from({ length: vertices.length / 3 }, (_, i) => i);
  return writeStl(new Mesh(vertices, faces, { tolerance: 1e-9, dropDegenerate: true }));
}

function toSvg(title: string, panels: Panel[]): string {
  const groups = panels.map(({ caption, layers }, place) => {
    const points = layers.flat(2);
    const [[left, right], [bottom, top]] = [0, 1].map((axis) =>
      points.reduce(([low, high], xy) => [Math.min(low, xy[axis]), Math.max(high, xy[axis])], [Infinity, -Infinity]),
    );
    const scale = (PANEL_PIXELS - 60) / (Math.max(right - left, top - bottom) || 1);
    const toPixels = ([x, y]: Xy): string =>
      `${(30 + scale * (x - left)).toFixed(2)} ${(50 + scale * (top - y)).toFixed(2)}`;
    const paths = layers.map((lines, i) => {
      const data = lines.map((corners) => `M${corners.map(toPixels).join("L")}`).join("");
      return `<path stroke="${COLORS[i]}" stroke-width="${lines.length > 1000 ? 0.2 : 1}" d="${data}"/>`;
    });
    const size = points.length > 0 ? `${figure(right - left)} × ${figure(top - bottom)}` : "nothing";
    const text = `<text x="30" y="30" fill="black">${caption}: ${size}</text>`;
    return `<g transform="translate(${place * PANEL_PIXELS})">${text}${paths.join("")}</g>\n`;
  });
  const escaped = title.replace(/[\p{Cc}\ufffe\uffff]/gu, " ").replace(/[<>&]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  const frame = `viewBox="0 0 ${panels.length * PANEL_PIXELS} ${PANEL_PIXELS}" fill="none" font-family="sans-serif"`;
  const start = `<svg xmlns="http://www.w3.org/2000/svg" ${frame} stroke-linejoin="round"><title>${escaped}</title>`;
  return `${start}<rect width="100%" height="100%" fill="white"/>\n${groups.join("")}</svg>\n`;
}

function report(mesh: Mesh): void {
  const topology = mesh.topology();
  const { min, max } = mesh.bounds();
  const defects = `boundary loops: ${topology.boundaryLoopCount}, non-manifold edges: ${topology.nonManifoldEdgeCount}`;
  const isSolid = topology.boundaryEdgeCount === 0 && topology.isConsistentlyWound;
  line("faces", `${mesh.faceCount}, on ${mesh.vertexCount} vertices`);
  line("patches", String(topology.patchCount));
  line("size", max.sub(min).toArray().map(figure).join(" × "));
  line("watertight", mesh.isWatertight() ? "yes" : `no (${defects})`);
  line("winding", topology.isConsistentlyWound ? "consistent" : "inconsistent");
  line("area", figure(mesh.area()));
  line("volume", isSolid ? figure(mesh.volume()) : "none, as the surface is open or inconsistently wound");
}

/** The plane across an axis at a share of the mesh's extent. */
function planeAt(mesh: Mesh, axis: number, share: number): Plane3 {
  const { min, max } = mesh.bounds();
  return new Plane3(AXES[axis], min.lerp(max, share).toArray()[axis]);
}

function drawSections(mesh: Mesh, axis: number): Panel {
  const levels = LEVELS.map((share) => section(mesh, planeAt(mesh, axis, share)));
  const lengths = levels.map((curves) => figure(curves.reduce((sum, curve) => sum + curve.length(), 0)));
  line(`sections across ${"xyz"[axis]}`, `lengths ${lengths.join(", ")}`);
  const [across, up] = [0, 1, 2].filter((other) => other !== axis);
  const layers = levels.map((curves) =>
    curves.map(({ points, pointCount, isClosed }) =>
      Array.from({ length: pointCount + Number(isClosed) }, (_, i): Xy => {
        const at = 3 * (i % pointCount);
        return [points[at + across], points[at + up]];
      }),
    ),
  );
  return { caption: `Across ${"xyz"[axis]}, from 10% (blue) to 90% (red)`, layers };
}

function isDisk(mesh: Mesh): boolean {
  const { patchCount, boundaryLoopCount, eulerCharacteristic, isConsistentlyWound } = mesh.topology();
  return patchCount === 1 && boundaryLoopCount === 1 && eulerCharacteristic === 1 && isConsistentlyWound;
}

/** Only a disk can be flattened. Of any other mesh, this finds a large one among its patches, halves and sides. */
function findDisk(mesh: Mesh): [Mesh, string] | undefined {
  if (mesh.area() > 0 && isDisk(mesh)) return [mesh, "the whole mesh"];
  let best: [Mesh, string] | undefined;
  let bestArea = 0;
  const offer = (part: Mesh | undefined, name: string): void => {
    for (const patch of part?.patches() ?? []) {
      if (patch.area() > bestArea && isDisk(patch)) [best, bestArea] = [[patch, name], patch.area()];
    }
  };
  offer(mesh, "one patch");
  AXES.forEach((direction, axis) => {
    for (const half of Object.values(split(mesh, planeAt(mesh, axis, 0.5))))
      offer(half, `a piece cut across ${"xyz"[axis]}`);
    for (const sign of [1, -1]) {
      const side = FaceSelection.all(mesh).keep(facing(direction.scale(sign), 1.2));
      offer(side.toMesh(), `a piece that faces ${sign > 0 ? "+" : "-"}${"xyz"[axis]}`);
    }
  });
  return best;
}

function drawFlattening(whole: Mesh, disk: Mesh, name: string): Panel {
  const uv = flatten(disk);
  const ring = (vertices: Uint32Array): Xy[] => [...vertices, vertices[0]].map((i) => [uv[2 * i], uv[2 * i + 1]]);
  const drawn = disk.faceCount <= MOST_DRAWN_FACES ? disk.faceCount : 0;
  const triangles = Array.from({ length: drawn }, (_, face) => ring(disk.faces.subarray(3 * face, 3 * face + 3)));
  line("flattened", `${name}, ${((100 * disk.area()) / whole.area()).toFixed(0)}% of the area`);
  return { caption: `Flattened, ${name}`, layers: [triangles, [], disk.boundaryLoops().map(ring)] };
}

function inspect(name: string, content: Uint8Array): void {
  const mesh = readMesh(content);
  line("file", name.replace(/\p{Cc}/gu, " "));
  if (mesh.faceCount === 0) {
    line("faces", "none");
    return;
  }
  report(mesh);
  const sections = AXES.map((_, axis) => drawSections(mesh, axis));
  line("wrote", writeOutput(`${name}-sections.svg`, toSvg(name, sections)));
  const disk = findDisk(mesh);
  if (disk) line("wrote", writeOutput(`${name}-flat.svg`, toSvg(name, [drawFlattening(mesh, ...disk)])));
  else line("flattened", "nothing, as no piece of it is a disk with an area");
}

export function run(files: string[]): void {
  if (files.length === 0) inspect("vase.stl", sample());
  for (const file of files) inspect(basename(file), readFileSync(file));
}
