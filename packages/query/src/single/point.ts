// The closest point of one body's surface, in the body's own coordinates.

import { type Body, corneredBody } from "../bodies/body.js";
import type { Composite, Faces } from "../bodies/composite.js";
import { distanceToBox, walkTree } from "../bvh/walk.js";
import { POINT } from "../convex/convex.js";
import { writeNormal } from "../convex/foot.js";
import { copy3, identityFrame, normalize, rotate, SHIFT, transform, transformBack } from "../convex/frame.js";
import type { IndexedMesh } from "../mesh/indexed-mesh.js";
import { Search } from "../pairs/search.js";

export interface LocalProjection {
  /** The point, then the outward normal. */
  readonly numbers: Float64Array;
  /** Negative inside. */
  readonly distance: number;
  readonly isInside: boolean;
  readonly face?: number;
  readonly part?: number;
}

let dot: Body | undefined;
const IDENTITY = /* @__PURE__ */ identityFrame();

/** A search between a body at the origin and a point. */
export function searchWithPoint(body: Body, point: Float64Array): Search {
  dot ??= corneredBody(POINT, new Float64Array(3));
  const search = Search.take();
  search.frame1.set(IDENTITY);
  search.frame2.set(IDENTITY);
  copy3(point, 0, search.frame2, SHIFT);
  search.open(body, dot);
  return search;
}

function projectOnConvex(body: Body, point: Float64Array): LocalProjection {
  const search = searchWithPoint(body, point);
  search.measure(Infinity, -Infinity);
  const witness = search.finish();
  const numbers = witness.numbers.slice(0, 6);
  copy3(witness.numbers, 6, numbers, 3);
  return { numbers, distance: witness.gap, isInside: witness.gap <= 0 };
}

/** Writes the unit normal of the face in a slot. */
export function writeSlotNormal(faces: Faces, slot: number, out: Float64Array, at: number): void {
  const corners = new Float64Array(9);
  faces.load(slot, corners);
  writeNormal(corners, 0, 3, 6, out, at);
}

function projectOnHeights(body: Body, faces: Faces, point: Float64Array): LocalProjection {
  const search = searchWithPoint(body, point);
  search.measure(Infinity, -Infinity);
  const { gap, names, places, numbers: found } = search.finish();
  const numbers = found.slice(0, 6);
  writeSlotNormal(faces, places[0].slot, numbers, 3);
  // The surface has one height at each place, so a point is under it exactly if it is lower than its closest point.
  const isInside = gap === 0 || (point[1] < numbers[1] && isInBox(body, point, search.pieces.touch));
  return { numbers, distance: isInside ? -gap : gap, isInside, face: names[0] };
}

/** Whether a point is in a body's box, or as good as. */
function isInBox({ center, half }: Body, point: Float64Array, slack: number): boolean {
  return center.every((middle, k) => Math.abs(point[k] - middle) <= half[k] + slack);
}

function projectOnMesh(body: Body, { projector }: IndexedMesh, point: Float64Array): LocalProjection {
  projector.projectAt(point, 0);
  projector.orient();
  const { offset, normal, tolerance, face } = projector;
  const distance = Math.sqrt(projector.squared);
  const numbers = new Float64Array(6);
  const hasNormal = normal[0] !== 0 || normal[1] !== 0 || normal[2] !== 0;
  for (let k = 0; k < 3; k++) {
    numbers[k] = point[k] + offset[k];
    numbers[3 + k] = hasNormal ? normal[k] : -offset[k];
  }
  normalize(numbers, 3);
  // The back of an open surface reaches without end, and the box keeps that from being its inside.
  const isInside = distance <= tolerance || (projector.sign < 0 && isInBox(body, point, tolerance));
  return { numbers, distance: isInside ? -distance : distance, isInside, face };
}

function projectOnCompound({ composite, parts }: Body, point: Float64Array): LocalProjection {
  const local = new Float64Array(3);
  let best: LocalProjection | undefined;
  const walker = {
    limit: Infinity,
    bound: (box: Float64Array) => distanceToBox(box, 0, point[0], point[1], point[2]),
    visit(item: number): void {
      const { body, frame, index } = parts[item];
      transformBack(frame, point, 0, local, 0);
      const found = projectOnBody(body, local);
      if (best && found.distance >= best.distance) return;
      transform(frame, found.numbers, 0, found.numbers, 0);
      rotate(frame, found.numbers, 3, found.numbers, 3);
      best = { ...found, part: index };
      walker.limit = Math.max(found.distance, 0);
    },
  };
  walkTree((composite as Composite).hierarchy, walker);
  return best as LocalProjection;
}

/** The body must not be empty. */
export function projectOnBody(body: Body, point: Float64Array): LocalProjection {
  if (body.convex) return projectOnConvex(body, point);
  if (body.surface) return projectOnMesh(body, body.surface, point);
  return body.faces ? projectOnHeights(body, body.faces, point) : projectOnCompound(body, point);
}

export function bodyContains(body: Body, point: Float64Array): boolean {
  if (body.convex) {
    const search = searchWithPoint(body, point);
    search.measure(0, 0);
    return search.finish().found;
  }
  // The slack is far above any tolerance for touching; this test only spares distant points the search.
  if (body.isEmpty || !isInBox(body, point, 1e-9 * (body.size + body.remoteness))) return false;
  return projectOnBody(body, point).isInside;
}
