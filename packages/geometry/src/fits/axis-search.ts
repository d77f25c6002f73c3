// Starts for a cylinder or a cone. Given the direction of the axis, the rest follows from a linear fit, so many
// directions are tried on a sample of the points, and the best few are refined.
import { Vector3 } from "@orthant/linalg-core";
import { type Axial, type AxialFit, frameAlong, inFrame, meanSquareOf, refine } from "./axial.js";
import type { Cloud } from "./cloud.js";
import { RowReducer } from "./row-reducer.js";

export interface Effort {
  /** Directions over the half sphere, and a tenth as many in the points' own plane, where a short arc's axis lies. */
  readonly directions: number;
  readonly refined: number;
  readonly iterations: number;
}

export const THOROUGH: Effort = { directions: 240, refined: 12, iterations: 40 };
export const QUICK: Effort = { directions: 30, refined: 2, iterations: 8 };

const SAMPLE_POINTS = 150;
const GOLDEN_RATIO = 0.6180339887498949;
/** Starts whose axes have a greater cosine than this would mostly end in the same place. */
const SAME_DIRECTION = 0.985;

/** Points by the golden ratio's steps, with which no scan pattern falls in step. */
function sampleOf(cloud: Cloud): Cloud {
  if (cloud.shares.length <= SAMPLE_POINTS) return cloud;
  const weighted = Uint32Array.from(cloud.shares.keys()).filter((i) => cloud.shares[i] > 0);
  const picks = Array.from({ length: Math.min(SAMPLE_POINTS, weighted.length) }, (_, k) =>
    weighted.length > SAMPLE_POINTS ? weighted[Math.floor(((k * GOLDEN_RATIO) % 1) * weighted.length)] : weighted[k],
  );
  const offsets = Float64Array.from(picks.flatMap((i) => [...cloud.offsets.subarray(3 * i, 3 * i + 3)]));
  return { ...cloud, offsets, shares: Float64Array.from(picks, (i) => cloud.shares[i]) };
}

/** The center comes from x² + y² = 2ax + 2by + c, plus dh + eh² for a cone. Radii against heights give the rest. */
export function startAlong(kind: "cylinder" | "cone", cloud: Cloud, direction: Vector3): Axial {
  const frame = frameAlong(direction);
  const local = inFrame(cloud, frame);
  const centerFit = new RowReducer(kind === "cone" ? 6 : 4);
  const profileFit = new RowReducer(kind === "cone" ? 3 : 2);
  const addAll = (
    reducer: RowReducer,
    fill: (row: Float64Array, x: number, y: number, h: number) => void,
  ): number[] => {
    for (let i = 0; i < cloud.shares.length; i++) {
      fill(reducer.row, local[3 * i], local[3 * i + 1], local[3 * i + 2]);
      reducer.add(cloud.shares[i]);
    }
    // Two rings leave the term in h² undetermined.
    for (let k = 0; k + 1 < reducer.row.length; k++) {
      reducer.row.fill(0)[k] = 1e-9;
      reducer.add(1);
    }
    return reducer.solve();
  };
  const [a, b] = addAll(centerFit, (row, x, y, h) => {
    row[0] = 2 * x;
    row[1] = 2 * y;
    row[2] = 1;
    row[3] = h;
    if (kind === "cone") row[4] = h * h;
    row[row.length - 1] = x * x + y * y;
  });
  const [radius, slope = 0] = addAll(profileFit, (row, x, y, h) => {
    row[0] = 1;
    row[1] = h;
    row[row.length - 1] = Math.sqrt((x - a) ** 2 + (y - b) ** 2);
  });
  return { ...frame, point: frame.u.scale(a).addScaled(frame.v, b), radius, angle: Math.atan(slope) };
}

/** Fits to a sample from different starts, the best first. `axes` are the cloud's principal ones. */
export function searchAxis(kind: "cylinder" | "cone", cloud: Cloud, axes: number[][], effort: Effort): AxialFit[] {
  const sample = sampleOf(cloud);
  const [first, second, third] = axes.map((axis) => Vector3.fromArray(axis));
  const toward = (turn: number, height: number): Vector3 =>
    first
      .scale(Math.cos(turn))
      .addScaled(second, Math.sin(turn))
      .scale(Math.sqrt(1 - height * height))
      .addScaled(third, height);
  const inPlane = 2 * Math.ceil(effort.directions / 20);
  const directions = [
    ...Array.from({ length: inPlane }, (_, k) => toward((Math.PI * k) / inPlane, 0)),
    ...Array.from({ length: effort.directions }, (_, k) =>
      toward(2 * Math.PI * GOLDEN_RATIO * k, 1 - k / effort.directions),
    ),
  ];
  const ranked = directions
    .map((direction) => startAlong(kind, sample, direction))
    .map((shape) => ({ shape, meanSquare: meanSquareOf(kind, sample, shape) }))
    .sort((a, b) => a.meanSquare - b.meanSquare);
  const starts: Axial[] = [];
  for (const { shape } of ranked) {
    if (starts.length === effort.refined) break;
    if (starts.every(({ w }) => Math.abs(w.dot(shape.w)) < SAME_DIRECTION)) starts.push(shape);
  }
  return starts
    .map((start) => refine(kind, sample, start, effort.iterations))
    .sort((a, b) => a.meanSquare - b.meanSquare);
}
