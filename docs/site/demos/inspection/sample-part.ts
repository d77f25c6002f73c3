// A cast bearing bracket, in millimeters: a distance field, meshed by surface nets (Gibson, 1998).
import { Mesh } from "@orthant/geometry";

const CELL = 1.25;
const ORIGIN = [-63.1, -29.1, -3.1];
const COUNTS = [102, 48, 64];

const length = (a: number, b: number): number => Math.sqrt(a * a + b * b);

/** The union of two solids, with a fillet. */
function join(a: number, b: number, fillet: number): number {
  const overlap = Math.max(fillet - Math.abs(a - b), 0);
  return Math.min(a, b) - (overlap * overlap) / (4 * fillet);
}

/** Their common part, with rounded edges. */
const meet = (a: number, b: number): number => -join(-a, -b, 3.5);

function field(x: number, y: number, z: number): number {
  const outline = length(Math.max(Math.abs(x) - 48, 0), Math.max(Math.abs(y) - 14, 0)) - 12;
  const plate = meet(outline, Math.abs(z - 5) - 5);
  const fromAxis = length(x + 10, z - 46);
  const housing = meet(fromAxis - 26, Math.abs(y) - 17);
  const pedestal = meet(meet(Math.abs(x + 10) - 19, Math.abs(y) - 11), Math.abs(z - 22) - 18);
  const rib = meet(meet(Math.abs(y) - 4, 0.74 * (x - 54) + 0.67 * (z - 8)), Math.max(-x, 4 - z, z - 56));
  const fromBolt = Math.min(length(x + 47, y), length(x - 46, Math.abs(y) - 15));
  const bosses = meet(fromBolt - 8.5, Math.abs(z - 9) - 5);
  const body = [pedestal, housing, rib].reduce((sum, solid) => join(sum, solid, 5), join(plate, bosses, 2));
  return meet(meet(body, 16 - fromAxis), 4.5 - fromBolt);
}

/** The point of the surface near a cell's center, by Newton's method. */
function surfacePoint(cell: readonly number[]): number[] {
  let point = cell.map((index, axis) => ORIGIN[axis] + CELL * (index + 0.5));
  for (let step = 0; step < 3; step++) {
    const [x, y, z] = point;
    const value = field(x, y, z);
    const slope = [field(x + 1e-4, y, z), field(x, y + 1e-4, z), field(x, y, z + 1e-4)].map((f) => (f - value) * 1e4);
    const squared = Math.max(slope[0] ** 2 + slope[1] ** 2 + slope[2] ** 2, 0.3);
    point = point.map((coordinate, axis) => coordinate - (value * slope[axis]) / squared);
  }
  return point;
}

export function samplePart(): Mesh {
  const strides = [1, COUNTS[0], COUNTS[0] * COUNTS[1]];
  const indicesOf = (node: number): number[] => strides.map((stride, axis) => Math.floor(node / stride) % COUNTS[axis]);
  const isInside = Uint8Array.from({ length: strides[2] * COUNTS[2] }, (_, node) => {
    const [i, j, k] = indicesOf(node);
    return Number(field(ORIGIN[0] + CELL * i, ORIGIN[1] + CELL * j, ORIGIN[2] + CELL * k) < 0);
  });
  const vertices: number[] = [];
  const vertexOfCell = new Map<number, number>();
  const vertexOf = (cell: number): number => {
    if (!vertexOfCell.has(cell)) vertexOfCell.set(cell, vertices.push(...surfacePoint(indicesOf(cell))) / 3 - 1);
    return vertexOfCell.get(cell) as number;
  };
  // Each edge of the grid that crosses the surface gives a quadrilateral, between the four cells around it.
  const faces: number[] = [];
  for (let node = 0; node < isInside.length - strides[2]; node++) {
    for (let axis = 0; axis < 3; axis++) {
      if (isInside[node] === isInside[node + strides[axis]]) continue;
      const [u, v] = [strides[(axis + 1) % 3], strides[(axis + 2) % 3]];
      const ring = [node, node - u, node - u - v, node - v].map(vertexOf);
      const [a, b, c, d] = isInside[node] ? ring : ring.reverse();
      faces.push(a, b, c, a, c, d);
    }
  }
  return new Mesh(vertices, faces);
}
