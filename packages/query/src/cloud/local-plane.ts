// The plane of least squares through a point's neighbors. Its normal is the null vector of C − λ I for the least
// eigenvalue λ of their covariance C. Newton's method from zero climbs to that root of the characteristic cubic without
// overshooting, and on a surface, where λ is far below the others, it takes two or three steps.
import type { KdSearch } from "./kd-search.js";

const MAX_STEPS = 40;
/** Points on a line give cross products of rounding alone, which are below this when C has a trace of 1. */
const COLLINEAR = 1e-13;

export class LocalPlane {
  /** The mean square distance of the neighbors from the plane. */
  roughness = 0.5;
  /** That, over their mean square distance from their centroid: 0 on a plane, and 1/3 where there is none. */
  variation = 0.5;
  /** For neighbors in one plane and near a line, their mean square distance from that line. */
  breadth = 0.5;

  /** Fits what a search found, and writes the unit normal, or zeros if the points lie on a line. */
  fit({ found, slots, tree: { points } }: KdSearch, normals: Float64Array, at: number): void {
    const first = 3 * slots[0];
    let [sx, sy, sz, xx, xy, xz, yy, yz, zz] = [0, 0, 0, 0, 0, 0, 0, 0, 0];
    for (let k = 1; k < found; k++) {
      const x = points[3 * slots[k]] - points[first];
      const y = points[3 * slots[k] + 1] - points[first + 1];
      const z = points[3 * slots[k] + 2] - points[first + 2];
      sx += x;
      sy += y;
      sz += z;
      xx += x * x;
      xy += x * y;
      xz += x * z;
      yy += y * y;
      yz += y * z;
      zz += z * z;
    }
    const trace = xx + yy + zz - (sx * sx + sy * sy + sz * sz) / found;
    const scale = trace > 0 ? 1 / trace : 0;
    xx = (xx - (sx * sx) / found) * scale;
    xy = (xy - (sx * sy) / found) * scale;
    xz = (xz - (sx * sz) / found) * scale;
    yy = (yy - (sy * sy) / found) * scale;
    yz = (yz - (sy * sz) / found) * scale;
    zz = (zz - (sz * sz) / found) * scale;

    const minors = xx * yy - xy * xy + (xx * zz - xz * xz) + (yy * zz - yz * yz);
    const determinant = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
    let least = 0;
    for (let i = 0; i < MAX_STEPS && minors > COLLINEAR; i++) {
      const step = (determinant - least * (minors - least * (1 - least))) / (minors - least * (2 - 3 * least));
      if (!(step > 1e-15 * minors && least + step < 1 / 3)) break;
      least += step;
    }
    this.variation = minors > COLLINEAR ? least : 1 / 3;
    this.roughness = (least * trace) / found;
    this.breadth = (Math.max(minors, 0) * trace) / found;
    xx -= least;
    yy -= least;
    zz -= least;

    // Every column of the adjugate is along the null vector, and that with the greatest diagonal entry is the longest.
    const ax = yy * zz - yz * yz;
    const ay = xx * zz - xz * xz;
    const az = xx * yy - xy * xy;
    const axis = ax >= ay && ax >= az ? 0 : ay >= az ? 1 : 2;
    const x = axis === 0 ? ax : axis === 1 ? xz * yz - xy * zz : xy * yz - xz * yy;
    const y = axis === 0 ? xz * yz - xy * zz : axis === 1 ? ay : xy * xz - xx * yz;
    const z = axis === 0 ? xy * yz - xz * yy : axis === 1 ? xy * xz - xx * yz : az;
    const length = Math.sqrt(x * x + y * y + z * z);
    const perLength = minors > COLLINEAR && length > 0 ? 1 / length : 0;
    normals[at] = x * perLength + 0;
    normals[at + 1] = y * perLength + 0;
    normals[at + 2] = z * perLength + 0;
  }
}
