// The body behind a shape. It is made from the shape's public fields on first use, so shapes that come from another
// copy of this package work too.
import { type Point3Like, Vector3 } from "@orthant/geometry";
import { Body, boxAround, centeredBody, compoundBody, corneredBody, meshBody } from "../bodies/body.js";
import type { Faces } from "../bodies/composite.js";
import { readPose, readXyz, refuse } from "../check.js";
import {
  CONE,
  Convex,
  CUBOID,
  CUSTOM,
  CYLINDER,
  HALF_SPACE,
  HULL,
  POINT,
  SEGMENT,
  TRIANGLE,
} from "../convex/convex.js";
import { identityFrame } from "../convex/frame.js";
import { Polytope } from "../hull/polytope.js";
import { buildMeshTree, IndexedMesh } from "../mesh/indexed-mesh.js";
import type { Compound } from "./compound.js";
import type { ConvexHull } from "./convex-hull.js";
import type { CustomConvex } from "./custom-convex.js";
import type { Cuboid, HalfSpace, Segment, Triangle } from "./flat.js";
import type { Ball, Capsule, Cone, Cylinder } from "./round.js";
import type { Shape } from "./shape.js";
import type { TriMesh } from "./tri-mesh.js";

type KnownShape =
  | Ball
  | Capsule
  | Compound
  | Cone
  | ConvexHull
  | Cuboid
  | CustomConvex
  | Cylinder
  | HalfSpace
  | Segment
  | Triangle
  | TriMesh;

const bodies = /* @__PURE__ */ new WeakMap<Shape, Body>();

function flat(...points: Point3Like[]): Float64Array {
  return Float64Array.from(points.flatMap(({ x, y, z }) => [x, y, z]));
}

function hullBody({ vertices, faces }: ConvexHull): Body {
  const body = new Body(HULL, boxAround(vertices), 0);
  const convex = new Convex(HULL, new Float64Array(0), 0);
  convex.polytope = new Polytope(body.centered(vertices), faces);
  return body.hold(convex);
}

function customBody(shape: CustomConvex): Body {
  const ask = (direction: ArrayLike<number>, out: Float64Array, at: number): void => {
    const point = shape.support(new Vector3(direction[0], direction[1], direction[2]));
    readXyz("CustomConvex", "the support point", point, out, at);
  };
  const extremes = new Float64Array(18);
  for (let side = 0; side < 6; side++)
    ask(new Float64Array(3).fill(side < 3 ? -1 : 1, side % 3, (side % 3) + 1), extremes, 3 * side);
  for (let k = 0; k < 3; k++) {
    if (extremes[4 * k] > extremes[9 + 4 * k]) {
      refuse(
        "CustomConvex",
        `the support point along +${"xyz"[k]} to be no lower than that along −${"xyz"[k]}`,
        extremes[9 + 4 * k],
      );
    }
  }
  const body = new Body(CUSTOM, boxAround(extremes), shape.radius);
  const convex = new Convex(CUSTOM, new Float64Array(0), shape.radius);
  convex.custom = (direction, out, at) => {
    ask(direction, out, at);
    for (let k = 0; k < 3; k++) out[at + k] -= body.center[k];
  };
  return body.hold(convex);
}

function halfSpaceBody({ normal, offset }: HalfSpace): Body {
  const body = centeredBody(HALF_SPACE, [...flat(normal), offset], [0, 0, 0]);
  body.remoteness = Math.abs(offset);
  return body;
}

function partsBody(operation: string, { parts }: Compound): Body {
  const placed = parts.map(({ pose, shape }, index) => ({
    index,
    body: bodyOf(operation, `parts[${index}].shape`, shape),
    frame: readPose(operation, `parts[${index}].pose`, pose, identityFrame()),
  }));
  return compoundBody(placed.filter(({ body }) => !body.isEmpty));
}

function makeBody(operation: string, shape: KnownShape): Body | undefined {
  switch (shape.kind) {
    case "ball":
      return corneredBody(POINT, new Float64Array(3), shape.radius);
    case "capsule":
      return corneredBody(SEGMENT, flat(shape.a, shape.b), shape.radius);
    case "segment":
      return corneredBody(SEGMENT, flat(shape.a, shape.b));
    case "triangle":
      return corneredBody(TRIANGLE, flat(shape.a, shape.b, shape.c));
    case "cuboid":
      return centeredBody(CUBOID, [...flat(shape.halfExtents)], [...flat(shape.halfExtents)]);
    case "cylinder":
    case "cone": {
      const { halfHeight, radius } = shape;
      return centeredBody(shape.kind === "cone" ? CONE : CYLINDER, [halfHeight, radius], [radius, halfHeight, radius]);
    }
    case "halfSpace":
      return halfSpaceBody(shape);
    case "convexHull":
      return hullBody(shape);
    case "customConvex":
      return customBody(shape);
    case "compound":
      return partsBody(operation, shape);
    case "triMesh": {
      const { vertices, faces } = shape.mesh;
      return meshBody(new IndexedMesh(vertices, faces, buildMeshTree(operation, vertices, faces)));
    }
    default:
      return undefined;
  }
}

export function setBody(shape: Shape, body: Body): void {
  bodies.set(shape, body);
}

function refuseShape(operation: string, expected: string, value: unknown): never {
  const isMesh = typeof value === "object" && value !== null && "faces" in value && !("kind" in value);
  return refuse(operation, isMesh ? `${expected} (wrap a Mesh in a TriMesh)` : expected, value);
}

export function bodyOf(operation: string, name: string, shape: Shape): Body {
  const known = bodies.get(shape);
  if (known) return known;
  const body = typeof shape?.castRay === "function" ? makeBody(operation, shape as KnownShape) : undefined;
  if (!body) refuseShape(operation, `${name} to be a shape`, shape);
  bodies.set(shape, body);
  return body;
}

export function indexedMeshOf(operation: string, name: string, shape: TriMesh): IndexedMesh {
  if (shape?.kind !== "triMesh") refuseShape(operation, `${name} to be a TriMesh`, shape);
  return (bodyOf(operation, name, shape).faces as Faces).indexed();
}
