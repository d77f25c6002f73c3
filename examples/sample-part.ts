// A stand-in for a CAD model and a scan of it, for the steps that are given no files.
import { Mesh, samplePoissonDisk } from "@orthant/geometry";
import { Random } from "@orthant/linalg-core";

const STEPS = 360;
/** Around the part's wall: the share of the cam's lobes, the radius and the height, in millimeters. */
const PROFILE = [
  [0, 12, 0],
  [1, 40, 0],
  [1, 40, 10],
  [0, 20, 10],
  [0, 20, 24],
  [0, 18, 26],
  [0, 12, 26],
];

/** A cam with a hub and a bore. It has no symmetry, so a scan fits it in one way only. */
export function samplePart(): Mesh {
  const vertices: number[] = [];
  const faces: number[] = [];
  const index = (step: number, place: number): number => (step % STEPS) * PROFILE.length + (place % PROFILE.length);
  for (let step = 0; step < STEPS; step++) {
    const angle = (2 * Math.PI * step) / STEPS;
    const lobes = 8 * Math.cos(angle) + 5 * Math.sin(2 * angle) + 2 * Math.cos(5 * angle);
    PROFILE.forEach(([share, radius, z], place) => {
      vertices.push((radius + share * lobes) * Math.cos(angle), (radius + share * lobes) * Math.sin(angle), z);
      const [a, b, c, d] = [
        index(step, place),
        index(step + 1, place),
        index(step + 1, place + 1),
        index(step, place + 1),
      ];
      faces.push(a, b, c, a, c, d);
    });
  }
  return new Mesh(vertices, faces);
}

/** Points of a mesh with a dent, noise and a few stray reflections, all in proportion to its size. */
export function sampleScan(mesh: Mesh, count: number, { isOneSided = false } = {}): Float64Array {
  const random = new Random(1);
  const size = mesh.bounds().extent().norm();
  const { points, normals } = samplePoissonDisk(mesh, Math.sqrt((0.65 * mesh.area()) / count) || 1);
  const dent = points.slice(0, 3);
  for (let at = 0; at < points.length; at += 3) {
    const fromDent = Math.hypot(points[at] - dent[0], points[at + 1] - dent[1], points[at + 2] - dent[2]) / size;
    const noise = random.normal(0, random.uniform() < 0.01 ? 0.02 : 1e-4);
    const error = size * (noise - 0.003 * Math.exp(-((fromDent / 0.05) ** 2)));
    for (let k = 0; k < 3; k++) points[at + k] += error * normals[at + k];
  }
  if (!isOneSided) return points;
  // The scanner looks at the dent from a slant, and sees the faces that are turned toward it.
  const view = [0.4, 0.3, 0.2].map((slant, k) => normals[k] + slant);
  const isSeen = (at: number): boolean => view.reduce((sum, value, k) => sum + value * normals[at + k], 0) > 0.1;
  return points.filter((_, i) => isSeen(i - (i % 3)));
}
