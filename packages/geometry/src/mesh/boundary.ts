import type { MeshArrays } from "./arguments.js";
import type { Edges } from "./edges.js";
import { nextCorner } from "./measure.js";

/**
 * One half-edge of each edge that has an odd number of faces: first those with one face. Every vertex meets an even
 * number of these, so they form closed loops even where a boundary ends at a non-manifold edge.
 */
function oddHalfEdges({ mates, nonManifoldCount }: Edges): number[] {
  const odd: number[] = [];
  for (let h = 0; h < mates.length; h++) if (mates[h] === h) odd.push(h);
  if (nonManifoldCount === 0) return odd;
  for (let h = 0; h < mates.length; h++) {
    // A cycle of mates descends, except from its lowest member.
    if (mates[h] <= h) continue;
    let faceCount = 1;
    for (let mate = mates[h]; mate !== h; mate = mates[mate]) faceCount++;
    if (faceCount % 2 === 1) odd.push(h);
  }
  return odd;
}

/** The boundary as loops that visit no vertex twice, each directed as its faces are wound. */
export function findBoundaryLoops({ vertices, faces }: MeshArrays, edges: Edges): Uint32Array[] {
  const odd = oddHalfEdges(edges);
  if (odd.length === 0) return [];
  // Step 2i follows odd[i] and step 2i + 1 goes against it. Each vertex lists its steps, the better ones first.
  const firstStep = new Int32Array(vertices.length / 3).fill(-1);
  const laterStep = new Int32Array(2 * odd.length);
  const origin = (step: number): number => faces[step & 1 ? nextCorner(odd[step >> 1]) : odd[step >> 1]];
  for (const backward of [1, 0]) {
    for (let step = 2 * odd.length - 2 + backward; step >= 0; step -= 2) {
      laterStep[step] = firstStep[origin(step)];
      firstStep[origin(step)] = step;
    }
  }

  const isWalked = new Uint8Array(odd.length);
  const placeInPath = new Int32Array(firstStep.length).fill(-1);
  const loops: Uint32Array[] = [];
  const path: number[] = [];
  for (let seed = 0; seed < edges.boundaryCount; seed++) {
    if (isWalked[seed]) continue;
    let vertex = origin(2 * seed);
    do {
      while (isWalked[firstStep[vertex] >> 1]) firstStep[vertex] = laterStep[firstStep[vertex]];
      const step = firstStep[vertex];
      isWalked[step >> 1] = 1;
      placeInPath[vertex] = path.push(step) - 1;
      vertex = origin(step ^ 1);
      if (placeInPath[vertex] < 0) continue;
      const steps = path.splice(placeInPath[vertex]);
      for (const taken of steps) placeInPath[origin(taken)] = -1;
      if (steps.some((taken) => taken >> 1 < edges.boundaryCount)) loops.push(Uint32Array.from(steps, origin));
    } while (path.length > 0 || !isWalked[seed]);
  }
  return loops;
}
