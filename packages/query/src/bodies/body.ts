// A shape as the searches see it. Its geometry is measured from the center of its box, so that a shape whose own
// coordinates are far from the origin loses no more accuracy than one that is placed there.
import { buildTree } from "../bvh/build.js";
import { emptyBox, growBox, readNodeBox, snapBoxes } from "../bvh/tree.js";
import { walkTree } from "../bvh/walk.js";
import { Convex, HALF_SPACE, support } from "../convex/convex.js";
import {
  composeFrames,
  dot,
  type Frame,
  identityFrame,
  magnitude,
  rotateBack,
  SHIFT,
  transform,
} from "../convex/frame.js";
import type { IndexedMesh } from "../mesh/indexed-mesh.js";
import { type Composite, type Faces, MeshFaces, type Part, Parts } from "./composite.js";

// Ranks continue the numbers of convex cores downward.
export const COMPOUND = -2;
export const MESH = -1;

export const OWN_ORIGIN = /* @__PURE__ */ new Float64Array(3);

export class Body {
  convex: Convex | undefined = undefined;
  /** Supplies the pieces of a body that is not convex. */
  composite: Composite | undefined = undefined;
  /** The composite, if it is a surface. */
  faces: Faces | undefined = undefined;
  /** Of a mesh, whose rays and points have searches of their own. */
  surface: IndexedMesh | undefined = undefined;
  /** Slot by slot. */
  parts: readonly Part[] = [];
  /** How many levels of compounds it has. */
  nesting = 0;
  readonly center = new Float64Array(3);
  /** The half extents of the box, before `radius` is added. */
  readonly half = new Float64Array(3);
  /** The sum of the half extents and the radius: no point is farther from the center. */
  readonly size: number;
  /** The magnitude of the numbers that put the geometry at its distance from the shape's own origin. */
  remoteness: number;

  constructor(
    readonly rank: number,
    box: ArrayLike<number>,
    readonly radius: number,
  ) {
    for (let k = 0; k < 3; k++) {
      this.center[k] = (box[k] + box[k + 3]) / 2;
      this.half[k] = (box[k + 3] - box[k]) / 2;
    }
    this.size = magnitude(this.half, 0) + radius;
    this.remoteness = magnitude(this.center, 0);
  }

  get isEmpty(): boolean {
    return this.composite?.hierarchy.nodes.length === 0;
  }

  /** Makes this the body of a convex core, which is measured from the center. */
  hold(convex: Convex): this {
    convex.reach = Math.hypot(...this.half);
    this.convex = convex;
    return this;
  }

  /** A copy of flat points, measured from the center. */
  centered(points: Float64Array): Float64Array {
    return points.map((value, i) => value - this.center[i % 3]);
  }
}

export function boxAround(points: Float64Array): Float64Array {
  const box = emptyBox();
  for (let at = 0; at < points.length; at += 3) growBox(box, points, at);
  return box;
}

/** A core that is centered on its own origin. */
export function centeredBody(core: number, data: number[], [x, y, z]: number[], radius = 0): Body {
  const body = new Body(core, [-x, -y, -z, x, y, z], radius);
  return body.hold(new Convex(core, Float64Array.from(data), radius));
}

/** A core that is given by its corners. */
export function corneredBody(core: number, corners: Float64Array, radius = 0): Body {
  const body = new Body(core, boxAround(corners), radius);
  return body.hold(new Convex(core, body.centered(corners), radius));
}

export function facesBody(faces: Faces): Body {
  const box = new Float64Array(6);
  if (faces.hierarchy.nodes.length > 0) readNodeBox(faces.hierarchy, 0, box);
  const body = new Body(MESH, box, 0);
  faces.center = body.center;
  body.composite = body.faces = faces;
  return body;
}

export function meshBody(surface: IndexedMesh): Body {
  const body = facesBody(new MeshFaces(surface));
  body.surface = surface;
  return body;
}

export function compoundBody(parts: readonly Omit<Part, "centered">[]): Body {
  const boxes = new Float64Array(6 * parts.length);
  for (const [i, { body, frame }] of parts.entries()) boxes.set(boundsOf(body, frame), 6 * i);
  const compound = new Body(COMPOUND, parts.length > 0 ? boxAround(boxes) : new Float64Array(6), 0);
  const { grid, nodes, order } = buildTree(snapBoxes(boxes), 1);
  compound.nesting = 1;
  compound.parts = Array.from(order, (item) => {
    const { index, body, frame } = parts[item];
    compound.nesting = Math.max(compound.nesting, body.nesting + 1);
    const centered = frame.slice();
    transform(frame, body.center, 0, centered, SHIFT);
    for (let k = 0; k < 3; k++) centered[SHIFT + k] -= compound.center[k];
    compound.remoteness = Math.max(compound.remoteness, body.remoteness + magnitude(frame, SHIFT));
    return { index, body, frame, centered };
  });
  compound.composite = new Parts({ grid, nodes }, compound.parts);
  return compound;
}

/** The smallest box around a placed body: min x, y, z, then max x, y, z. */
export function boundsOf(body: Body, frame: Frame): Float64Array {
  const box = emptyBox();
  if (body.rank === COMPOUND) {
    const placed = identityFrame();
    for (const part of body.parts) {
      composeFrames(frame, part.frame, placed);
      const partBox = boundsOf(part.body, placed);
      growBox(box, partBox, 0);
      growBox(box, partBox, 3);
    }
    return box;
  }
  const direction = new Float64Array(3);
  for (let side = 0; side < 6; side++) {
    const sign = side < 3 ? -1 : 1;
    direction.fill(0)[side % 3] = sign;
    rotateBack(frame, direction, 0, direction, 0);
    box[side] = frame[SHIFT + (side % 3)] + sign * reachOf(body, direction);
  }
  return box;
}

/** How far a mesh or convex body extends along a unit direction, from its own origin. */
function reachOf({ convex, faces, center }: Body, direction: Float64Array): number {
  if (!convex) return surfaceReach(faces as Faces, direction);
  if (convex.core === HALF_SPACE) {
    return direction.every((value, k) => Math.abs(value - convex.data[k]) <= 1e-15) ? convex.data[3] : Infinity;
  }
  const point = new Float64Array(3);
  support(convex, direction, point, 0);
  for (let k = 0; k < 3; k++) point[k] += center[k];
  return dot(point, 0, direction, 0) + convex.radius;
}

function surfaceReach(faces: Faces, direction: Float64Array): number {
  const [x, y, z] = direction;
  const corners = new Float64Array(9);
  const walker = {
    limit: Infinity,
    bound: (box: Float64Array) => -(x * box[x < 0 ? 0 : 3] + y * box[y < 0 ? 1 : 4] + z * box[z < 0 ? 2 : 5]),
    visit(slot: number): void {
      if (!faces.load(slot, corners, OWN_ORIGIN)) return;
      for (let at = 0; at < 9; at += 3) walker.limit = Math.min(walker.limit, -dot(corners, at, direction, 0));
    },
  };
  walkTree(faces.hierarchy, walker);
  return -walker.limit;
}
