import { Isometry3, type Mesh, samplePoissonDisk, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { Random } from "@orthant/linalg-core";

/** Dents and swellings: where, as a fraction of the part's box, how wide and how high, as fractions of its size. */
const FLAWS = [
  { at: [0.45, 0.35, 1], width: 0.09, height: 0.003 },
  { at: [0.52, 0, 0.14], width: 0.1, height: -0.0028 },
  { at: [0.72, 0.45, 0.5], width: 0.07, height: 0.002 },
  { at: [0.22, 0.2, 0.66], width: 0.07, height: -0.0024 },
  { at: [0.05, 0.1, 0.1], width: 0.11, height: 0.0018 },
];

/** Toward the scanner, which misses the faces that are turned well away from it. */
const TO_SCANNER = new Vector3(-0.3, -0.6, 0.74);
const STRAY_SHARE = 0.003;

/** What a scanner might see, from one side and with stray reflections, of a flawed copy of the part in another pose. */
export function simulateScan(part: Mesh): Float64Array {
  const box = part.bounds();
  const [corner, extent, size] = [box.min.toArray(), box.extent().toArray(), box.extent().norm()];
  const { points, normals } = samplePoissonDisk(part, Math.sqrt(part.area() / 120_000));
  const random = new Random(1);
  const flaws = FLAWS.map((flaw) => ({
    ...flaw,
    at: flaw.at.map((share, axis) => corner[axis] + share * extent[axis]),
  }));
  for (let i = 0; i < points.length; i += 3) {
    let offset = random.normal(0, random.uniform() < STRAY_SHARE ? 0.02 : 0.0001);
    for (const { at, width, height } of flaws) {
      const squared = (points[i] - at[0]) ** 2 + (points[i + 1] - at[1]) ** 2 + (points[i + 2] - at[2]) ** 2;
      offset += height * Math.exp(-squared / (width * size) ** 2);
    }
    for (let j = i; j < i + 3; j++) points[j] += size * offset * normals[j];
  }
  const seen = points.filter((_, i) => TO_SCANNER.dot(Vector3.fromArray(normals, i - (i % 3))) > -0.35);
  const turn = UnitQuaternion.fromEuler(1.1, -0.4, 2);
  const center = box.center().toVector();
  const shift = center.sub(turn.transformVector(center)).addScaled(new Vector3(0.6, 0.4, 0.15), size);
  // An open sheet may face away altogether.
  return new Isometry3(shift, turn).transformPoints(seen.length > points.length / 3 ? seen : points);
}
