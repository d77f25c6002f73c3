// Whatever is passed where, the result is an answer or one of our own errors.
import { Isometry2 } from "@orthant/geometry";
import { Matrix, OrthantError } from "@orthant/linalg-core";
import * as space from "@orthant/query";
import * as plane from "@orthant/query/2d";
import { expect, it } from "vitest";
import { at, boxMesh, cube, identity, p } from "./support.js";

const xyz = { x: 1, y: 2, z: 3 };
const xy = { x: 1, y: 2 };
const pose = { translation: xyz, rotation: { x: 0, y: 0, z: 0, w: 1 } };
const flatPose = { translation: xy, rotation: { cos: 1, sin: 0 } };
const [ray, box] = [
  { origin: xyz, direction: xyz },
  { min: xyz, max: xyz },
];
const [solid, disc, mesh] = [cube(1), new plane.Circle(1), new space.TriMesh(boxMesh(0, 1))];
const bvh = new space.Bvh([box]);
const closest = space.closestPoints(identity, solid, at(5, 0, 0), solid);
const range = { minDistance: 0, maxDistance: 9 };
const cast = { maxTime: 1, clearance: 0, ignoreReceding: true };
const make =
  (Class) =>
  (...given) =>
    new Class(...given);
const method =
  (value, name) =>
  (...given) =>
    value[name](...given);
const phase = new space.BroadPhase();
phase.insert(box);

const CALLS = {
  contactManifolds: [space.contactManifolds, pose, solid, pose, mesh, 0],
  castShapes: [space.castShapes, pose, xyz, solid, pose, xyz, solid, { ...cast, angularVelocity1: xyz, pivot2: xyz }],
  castShapeBatch: [
    space.castShapeBatch,
    pose,
    mesh,
    [0, 0, 0],
    [1, 0, 0],
    solid,
    { ...cast, rotations: [0, 0, 0, 1], out: {} },
  ],
  closestPoints: [space.closestPoints, pose, solid, pose, solid, 1],
  transform: [method(closest, "transform"), pose, pose],
  approxEquals: [method(closest, "approxEquals"), closest, { absolute: 1 }],
  HeightField: [make(space.HeightField), Matrix.zeros(2, 2), { x: 1, z: 1 }, { holes: [[0, 0]] }],
  Compound: [make(space.Compound), [{ shape: solid, pose }]],
  ConvexHull: [make(space.ConvexHull), [xyz, xyz]],
  CustomConvex: [make(space.CustomConvex), () => p(0, 0, 0), { radius: 1 }],
  Capsule: [space.Capsule.fromEndpoints, xyz, xyz, 1],
  HalfSpace: [make(space.HalfSpace), xyz, 1],
  TriMesh: [make(space.TriMesh), mesh.mesh],
  fromBytes: [space.TriMesh.fromBytes, mesh.toBytes()],
  shapeFromJSON: [space.shapeFromJSON, new space.Compound([{ shape: solid }]).toJSON()],
  castRay: [method(solid, "castRay"), ray, { ...range, pose, solid: true }],
  castRayAll: [method(mesh, "castRayAll"), ray, { ...range, pose }],
  castRays: [
    method(mesh, "castRays"),
    [0, 0, 0],
    [1, 0, 0],
    { ...range, out: { faces: new Int32Array(1) }, onProgress() {} },
  ],
  projectPoints: [method(mesh, "projectPoints"), [0, 0, 0], { maxDistance: 1 }],
  toBytes: [method(mesh, "toBytes"), { shared: false }],
  massProperties: [method(solid, "massProperties"), { density: 1 }],
  toMesh: [method(solid, "toMesh"), { segments: 8 }],
  Bvh: [make(space.Bvh), [box]],
  overlapping: [method(bvh, "overlapping"), box],
  overlappingPairs: [method(bvh, "overlappingPairs"), bvh],
  nearest: [method(bvh, "nearest"), xyz, { maxDistance: 1, distanceTo: () => 1 }],
  move: [method(phase, "move"), 0, box],
  moveAll: [method(phase, "moveAll"), [0, 0, 0, 1, 1, 1]],
  "castShapes in the plane": [
    plane.castShapes,
    flatPose,
    xy,
    disc,
    flatPose,
    xy,
    disc,
    { ...cast, angularVelocity1: 1, pivot2: xy },
  ],
  "castRay in the plane": [method(disc, "castRay"), { origin: xy, direction: xy }, { ...range, pose: flatPose }],
  Polyline: [make(plane.Polyline), [xy, xy], { closed: true }],
  Polygon: [make(plane.Polygon), [0, 0, 1, 0, 0, 1]],
  "Compound in the plane": [make(plane.Compound), [{ shape: disc, pose: Isometry2.identity() }]],
  "shapeFromJSON in the plane": [plane.shapeFromJSON, new plane.Compound([{ shape: disc }]).toJSON()],
};

const isPlain = (value) => Array.isArray(value) || value?.constructor === Object;

/** Copies of a value with one place in it, at any depth, replaced. */
function* spoiled(value, odd) {
  yield odd;
  if (!isPlain(value)) return;
  for (const key of Object.keys(value)) {
    for (const inner of spoiled(value[key], odd))
      yield Object.assign(Array.isArray(value) ? [] : {}, value, { [key]: inner });
  }
}

it.each(Object.keys(CALLS))("%s throws no bare error, and refuses an unknown option", (name) => {
  const [call, ...given] = CALLS[name];
  call(...given);
  for (const odd of [Symbol("odd"), 1n, Object.create(null), null, undefined, "1"]) {
    for (const [, ...changed] of [...spoiled([0, ...given], odd)].filter(Array.isArray)) {
      try {
        call(...changed);
      } catch (error) {
        if (!(error instanceof OrthantError)) throw error;
      }
    }
  }
  const last = given.at(-1);
  const hasOptions = last?.constructor === Object && !("translation" in last || "min" in last || "type" in last);
  if (hasOptions) expect(() => call(...given.slice(0, -1), { ...last, unknown: 1 })).toThrow(/unknown/);
});

it("refuses options where a call has none", () => {
  for (const call of [
    (options) => space.distance(pose, solid, pose, solid, options),
    (options) => space.intersects(pose, solid, pose, solid, options),
    (options) => space.contact(pose, solid, pose, solid, options),
    (options) => plane.distance(flatPose, disc, flatPose, disc, options),
    (options) => new space.TriMesh(mesh.mesh, options),
    (options) => new space.BroadPhase(options),
    (options) => new plane.Polygon([0, 0, 1, 0, 0, 1], options),
  ])
    expect(() => call({ margin: 1 })).toThrow(OrthantError);
});

it("compares closest points", () => {
  const [near, far] = [1, 9].map((x) => space.closestPoints(identity, solid, at(x, 0, 0), solid, 1));
  const nudged = closest.transform(at(1e-14, 0, 0));
  expect([closest.flip().flip(), closest.flip(), nudged, near].map((other) => closest.equals(other))).toEqual([
    true,
    false,
    false,
    false,
  ]);
  expect([nudged, closest.flip(), far].map((other) => closest.approxEquals(other))).toEqual([true, false, false]);
  expect([near.equals(near.flip()), near.equals(far), far.approxEquals(far), far.equals(closest)]).toEqual([
    true,
    false,
    true,
    false,
  ]);
});
