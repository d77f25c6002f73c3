// The point of a segment or triangle that is closest to the origin.
//
// Both work on edges made orthogonal by Gram–Schmidt, so the answer is exact for corners moved by a rounding error,
// however thin the triangle and however close the origin. The usual formulas in dot products lose half the digits
// there, and with them the direction that GJK steers by.

/** A foot this little outside a triangle counts as inside, since the triangle's normal is the better direction. */
const WEIGHT_SLACK = 1e-14;
/** The squared sine below which a triangle is a line. */
const COLLINEAR = 1e-30;

export class Foot {
  x = 0.5;
  y = 0.5;
  z = 0.5;
  /** The squared distance from the origin. */
  squared = 0.5;
  /** The weights of the three corners. */
  u = 0.5;
  v = 0.5;
  w = 0.5;
  /** False when the foot is on an edge or a corner. */
  interior = false;

  /** Of the segment between the points at offsets `a` and `b`, which get the weights `u` and `v`. */
  onSegment(points: Float64Array, a: number, b: number): void {
    this.squared = Infinity;
    this.interior = false;
    this.tryEdge(points, a, b, 2);
  }

  /** Takes the edge's foot if it is nearer. `omitted` says which corner of the triangle is not on this edge. */
  tryEdge(points: Float64Array, a: number, b: number, omitted: number): void {
    let x = points[a];
    let y = points[a + 1];
    let z = points[a + 2];
    const ex = points[b] - x;
    const ey = points[b + 1] - y;
    const ez = points[b + 2] - z;
    const along = -(x * ex + y * ey + z * ez);
    const ee = ex * ex + ey * ey + ez * ez;
    let t = 0;
    if (along > 0 && along >= ee) {
      t = 1;
      x = points[b];
      y = points[b + 1];
      z = points[b + 2];
    } else if (along > 0) {
      t = along / ee;
      x += t * ex;
      y += t * ey;
      z += t * ez;
      const residue = (x * ex + y * ey + z * ez) / ee;
      x -= residue * ex;
      y -= residue * ey;
      z -= residue * ez;
    }
    const squared = x * x + y * y + z * z;
    if (squared >= this.squared) return;
    this.x = x;
    this.y = y;
    this.z = z;
    this.squared = squared;
    this.u = omitted === 0 ? 0 : 1 - t;
    this.v = omitted === 0 ? 1 - t : omitted === 1 ? 0 : t;
    this.w = omitted === 2 ? 0 : t;
  }

  /** Of the triangle with corners at offsets `a`, `b` and `c`. On a tie, an edge that ends in `c` wins. */
  onTriangle(points: Float64Array, a: number, b: number, c: number): void {
    const ax = points[a];
    const ay = points[a + 1];
    const az = points[a + 2];
    const ex = points[b] - ax;
    const ey = points[b + 1] - ay;
    const ez = points[b + 2] - az;
    let gx = points[c] - ax;
    let gy = points[c + 1] - ay;
    let gz = points[c + 2] - az;
    const ff = gx * gx + gy * gy + gz * gz;
    const perEe = 1 / (ex * ex + ey * ey + ez * ez);
    const shear = (gx * ex + gy * ey + gz * ez) * perEe;
    gx -= shear * ex;
    gy -= shear * ey;
    gz -= shear * ez;
    const residue = (gx * ex + gy * ey + gz * ez) * perEe;
    gx -= residue * ex;
    gy -= residue * ey;
    gz -= residue * ez;
    const gg = gx * gx + gy * gy + gz * gz;
    let u = -1;
    let v = -1;
    let w = -1;
    if (gg > COLLINEAR * ff) {
      w = -(ax * gx + ay * gy + az * gz) / gg;
      v = -(ax * ex + ay * ey + az * ez) * perEe - w * shear;
      u = 1 - v - w;
    }
    this.interior = u >= -WEIGHT_SLACK && v >= -WEIGHT_SLACK && w >= -WEIGHT_SLACK;
    if (this.interior) {
      const nx = ey * gz - ez * gy;
      const ny = ez * gx - ex * gz;
      const nz = ex * gy - ey * gx;
      const height = ax * nx + ay * ny + az * nz;
      const scale = height / (nx * nx + ny * ny + nz * nz);
      this.x = scale * nx;
      this.y = scale * ny;
      this.z = scale * nz;
      this.squared = scale * height;
      this.u = u;
      this.v = v;
      this.w = w;
      return;
    }
    this.squared = Infinity;
    if (u < 0) this.tryEdge(points, b, c, 0);
    if (v < 0) this.tryEdge(points, a, c, 1);
    if (w < 0) this.tryEdge(points, a, b, 2);
  }
}

/**
 * Writes the unit normal of the triangle with corners at offsets `a`, `b` and `c`. It is square to the edges even of
 * a sliver. A triangle without area gets zeros, and false.
 */
export function writeNormal(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  out: Float64Array,
  at: number,
): boolean {
  const ex = points[b] - points[a];
  const ey = points[b + 1] - points[a + 1];
  const ez = points[b + 2] - points[a + 2];
  const fx = points[c] - points[a];
  const fy = points[c + 1] - points[a + 1];
  const fz = points[c + 2] - points[a + 2];
  const ee = ex * ex + ey * ey + ez * ez;
  const shear = (fx * ex + fy * ey + fz * ez) / ee;
  const gx = fx - shear * ex;
  const gy = fy - shear * ey;
  const gz = fz - shear * ez;
  const nx = ey * gz - ez * gy;
  const ny = ez * gx - ex * gz;
  const nz = ex * gy - ey * gx;
  const squared = nx * nx + ny * ny + nz * nz;
  if (!(squared > COLLINEAR * ee * (fx * fx + fy * fy + fz * fz))) {
    out[at] = out[at + 1] = out[at + 2] = 0;
    return false;
  }
  const length = Math.sqrt(squared);
  out[at] = nx / length;
  out[at + 1] = ny / length;
  out[at + 2] = nz / length;
  return true;
}
