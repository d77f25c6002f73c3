// Turns normals to agree along a minimum spanning tree of the neighbor graph (Hoppe and others, 1992), built by
// Kruskal's method on a union–find forest that remembers flips. Two normals agree if one is near the other's mirror
// image in the plane midway between their points (Xie and others, 2003), which also holds across a sharp edge.

/** The neighbors that each point is linked to. */
export const LINKS = 6;
const GRADES = 128;

/** For each link, twice its grade, from 0 for the surest, plus 1 if its normals disagree. */
function gradeLinks(points: Float64Array, normals: Float64Array, links: Uint32Array): Uint8Array {
  const grades = new Uint8Array(links.length);
  for (let link = 0; link < links.length; link++) {
    const a = 3 * Math.floor(link / LINKS);
    const b = 3 * links[link];
    const x = points[b] - points[a];
    const y = points[b + 1] - points[a + 1];
    const z = points[b + 2] - points[a + 2];
    const square = x * x + y * y + z * z || 1;
    const riseA = x * normals[a] + y * normals[a + 1] + z * normals[a + 2];
    const riseB = x * normals[b] + y * normals[b + 1] + z * normals[b + 2];
    const cosine = normals[a] * normals[b] + normals[a + 1] * normals[b + 1] + normals[a + 2] * normals[b + 2];
    const agreement = cosine - (2 * riseA * riseB) / square;
    // A link that leaves the tangent planes may cross a thin wall or be mere noise, so those come last.
    const steepness = Math.max(riseA * riseA, riseB * riseB) / square;
    const doubt = Math.max(0, 1 - Math.abs(agreement) * (1 - steepness));
    grades[link] = 2 * Math.floor((GRADES - 1) * Math.sqrt(doubt)) + +(agreement < 0);
  }
  return grades;
}

function surestFirst(grades: Uint8Array): Uint32Array {
  const starts = new Uint32Array(GRADES + 1);
  for (let link = 0; link < grades.length; link++) starts[(grades[link] >> 1) + 1]++;
  for (let grade = 1; grade < GRADES; grade++) starts[grade] += starts[grade - 1];
  const sorted = new Uint32Array(grades.length);
  for (let link = 0; link < grades.length; link++) sorted[starts[grades[link] >> 1]++] = link;
  return sorted;
}

/** Each entry is twice a point's parent, plus 1 if their normals disagree. Gives the same for its root. */
function findRoot(forest: Uint32Array, point: number): number {
  let flip = 0;
  for (let at = point; ; ) {
    const parent = forest[at] >>> 1;
    if (parent === at) return 2 * at + flip;
    forest[at] = forest[parent] ^ (forest[at] & 1);
    flip ^= forest[at] & 1;
    at = forest[at] >>> 1;
  }
}

/** Each connected piece then faces away from its centroid on the whole, which is outward if it is closed. */
export function orientNormals(points: Float64Array, normals: Float64Array, links: Uint32Array): void {
  const count = points.length / 3;
  const grades = gradeLinks(points, normals, links);
  const sorted = surestFirst(grades);
  const forest = new Uint32Array(count);
  for (let i = 0; i < count; i++) forest[i] = 2 * i;
  for (let turn = 0; turn < sorted.length; turn++) {
    const link = sorted[turn];
    const a = findRoot(forest, Math.floor(link / LINKS));
    const b = findRoot(forest, links[link]);
    if (a >>> 1 !== b >>> 1) forest[Math.max(a, b) >>> 1] = (Math.min(a, b) & ~1) | ((a ^ b ^ grades[link]) & 1);
  }

  // A root is the first point of its piece. Each piece sums 1, p, n and p · n, with p taken from its root.
  const pieces = new Uint32Array(count);
  let pieceCount = 0;
  for (let i = 0; i < count; i++) {
    forest[i] = findRoot(forest, i);
    pieces[i] = forest[i] >>> 1 === i ? pieceCount++ : pieces[forest[i] >>> 1];
  }
  const sums = new Float64Array(8 * pieceCount);
  for (let i = 0; i < count; i++) {
    const at = 8 * pieces[i];
    sums[at]++;
    for (let k = 0; k < 3; k++) {
      const offset = points[3 * i + k] - points[3 * (forest[i] >>> 1) + k];
      const normal = forest[i] & 1 ? -normals[3 * i + k] : normals[3 * i + k];
      sums[at + 1 + k] += offset;
      sums[at + 4 + k] += normal;
      sums[at + 7] += offset * normal;
    }
  }
  for (let i = 0; i < count; i++) {
    const at = 8 * pieces[i];
    const centered = sums[at + 1] * sums[at + 4] + sums[at + 2] * sums[at + 5] + sums[at + 3] * sums[at + 6];
    const isInward = sums[at + 7] < centered / sums[at];
    if (+isInward !== (forest[i] & 1)) for (let k = 3 * i; k < 3 * i + 3; k++) normals[k] = 0 - normals[k];
  }
}
