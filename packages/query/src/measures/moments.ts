// The volume of a solid, its centroid, and its second moments about that.
import { InvalidValueError } from "@orthant/linalg-core";
import { dot, type Frame, rotate, transform } from "../convex/frame.js";

/** A surface is closed if what it lacks is below this share of its area, which allows for float32 T-junctions. */
const CLOSED = 1e-6;
/** A closed surface that holds less than this share of its area times its size is flat. */
const FLAT = 1e-13;

export interface Moments {
  readonly volume: number;
  readonly center: Float64Array;
  /** The integrals of the products of two coordinates, measured from the center, by rows. */
  readonly spread: Float64Array;
}

/** Of a solid with these mean squares of its coordinates about a center. */
export function alignedMoments(volume: number, center: number[], [x, y, z]: number[]): Moments {
  return {
    volume,
    center: Float64Array.from(center),
    spread: Float64Array.of(x, 0, 0, 0, y, 0, 0, 0, z).map((value) => value * volume),
  };
}

export function capsuleMoments(ends: Float64Array, radius: number): Moments {
  const half = [0, 1, 2].map((k) => (ends[3 + k] - ends[k]) / 2);
  const length = Math.hypot(...half);
  const [tube, caps] = [2 * Math.PI * radius ** 2 * length, (4 / 3) * Math.PI * radius ** 3];
  const across = (tube / 4 + caps / 5) * radius ** 2;
  // What the spread along the axis has beyond that across it.
  const along = tube * (length ** 2 / 3 - radius ** 2 / 4) + caps * (length ** 2 + 0.75 * length * radius);
  const spread = new Float64Array(9).map((_, i) => {
    const outer = length > 0 ? (half[(i / 3) | 0] / length) * (half[i % 3] / length) : 0;
    return (i % 4 === 0 ? across : 0) + along * outer;
  });
  return { volume: tube + caps, center: Float64Array.from(half, (value, k) => ends[k] + value), spread };
}

/**
 * Of the solids together, each with a weight, by the parallel axis theorem. Without a volume, centers count equally.
 */
export function sumMoments(parts: readonly Moments[], weights?: readonly number[]): Moments {
  const shareOf = (i: number): number => weights?.[i] ?? 1;
  const volume = parts.reduce((sum, part, i) => sum + shareOf(i) * part.volume, 0);
  const base = parts[0]?.center ?? new Float64Array(3);
  const center = base.map((origin, k) => {
    let offset = 0;
    parts.forEach((part, i) => {
      offset += (part.center[k] - origin) * (volume > 0 ? (shareOf(i) * part.volume) / volume : 1 / parts.length);
    });
    return origin + offset;
  });
  const spread = new Float64Array(9);
  parts.forEach((part, i) => {
    const offset = part.center.map((value, k) => value - center[k]);
    for (let at = 0; at < 9; at++) {
      spread[at] += shareOf(i) * (part.spread[at] + part.volume * offset[(at / 3) | 0] * offset[at % 3]);
    }
  });
  return { volume, center, spread };
}

export function placeMoments({ volume, center, spread }: Moments, frame: Frame): Moments {
  const [moved, half, turned] = [new Float64Array(3), new Float64Array(9), new Float64Array(9)];
  transform(frame, center, 0, moved, 0);
  for (let row = 0; row < 9; row += 3) rotate(frame, spread, row, half, row);
  for (let at = 0; at < 9; at++) turned[at] = half[3 * (at % 3) + ((at / 3) | 0)];
  for (let row = 0; row < 9; row += 3) rotate(frame, turned, row, turned, row);
  return { volume, center: moved, spread: turned };
}

/**
 * Sums the tetrahedra from a point amid the mesh to each face. By the divergence theorem a closed surface has no net
 * area in any direction, and gives one volume along each axis. That test needs no shared vertices.
 */
export function meshMoments(
  operation: string,
  vertices: Float64Array,
  faces: Uint32Array,
  origin: Float64Array,
): Moments {
  const [first, second, flux, net] = [
    new Float64Array(3),
    new Float64Array(9),
    new Float64Array(9),
    new Float64Array(3),
  ];
  const [p, sum, normal] = [new Float64Array(9), new Float64Array(3), new Float64Array(3)];
  let [volume, area, size] = [0, 0, 0];
  for (let at = 0; at < faces.length; at += 3) {
    for (let i = 0; i < 9; i++) {
      p[i] = vertices[3 * faces[at + ((i / 3) | 0)] + (i % 3)] - origin[i % 3];
      size = Math.max(size, Math.abs(p[i]));
    }
    for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k, k++) {
      sum[k] = p[k] + p[3 + k] + p[6 + k];
      normal[k] = ((p[3 + i] - p[i]) * (p[6 + j] - p[j]) - (p[3 + j] - p[j]) * (p[6 + i] - p[i])) / 2;
    }
    const piece = dot(normal, 0, p, 0) / 3;
    volume += piece;
    area += Math.sqrt(dot(normal, 0, normal, 0));
    for (let i = 0; i < 3; i++) {
      net[i] += normal[i];
      first[i] += (piece * sum[i]) / 4;
      for (let j = 0; j < 3; j++) {
        flux[3 * i + j] += (sum[i] * normal[j]) / 3;
        second[3 * i + j] += (piece * (sum[i] * sum[j] + p[i] * p[j] + p[3 + i] * p[3 + j] + p[6 + i] * p[6 + j])) / 20;
      }
    }
  }
  const leaks = flux.some((value, at) => Math.abs(value - (at % 4 === 0 ? volume : 0)) > CLOSED * area * size);
  if (leaks || net.some((value) => Math.abs(value) > CLOSED * area)) {
    const remedy = "see its topology(), then fillHoles() or windConsistently()";
    throw new InvalidValueError(
      operation,
      `expected a closed mesh, got one that is open or has flipped faces; ${remedy}`,
    );
  }
  if (Math.abs(volume) <= FLAT * area * size) return alignedMoments(0, [...origin], [0, 0, 0]);
  if (volume < 0) {
    throw new InvalidValueError(
      operation,
      "expected a mesh that is wound outward, got one that is inside out; reverse() it",
    );
  }
  return {
    volume,
    center: first.map((value, k) => origin[k] + value / volume),
    spread: second.map((value, at) => value - (first[(at / 3) | 0] * first[at % 3]) / volume),
  };
}
