import RAPIER from "@dimforge/rapier3d-compat";
import { Mesh } from "@orthant/geometry";
import { InvalidValueError, Matrix3, Random } from "@orthant/linalg-core";
import {
  Ball,
  Capsule,
  Compound,
  Cone,
  ConvexHull,
  Cuboid,
  CustomConvex,
  Cylinder,
  HalfSpace,
  Segment,
  Triangle,
  TriMesh,
} from "@orthant/query";
import { describe, expect, it } from "vitest";
import {
  at,
  boxMesh,
  bumpyField,
  bumpyTorus,
  cube,
  expectNear,
  KINDS,
  p,
  randomConvex,
  randomFlat,
  randomPose,
  tetrahedronMesh,
  unwelded,
  v,
} from "../support.js";

const { PI } = Math;
const diagonal = (x, y, z) => Matrix3.fromDiagonal(v(x, y, z));

function expectMass(found, { mass, center, inertia }, tolerance = 1e-13) {
  expectNear(found.mass, mass, tolerance * mass, "mass");
  expectNear(found.center, center, tolerance * 10, "center");
  expectNear(found.inertia.sub(inertia).norm(), 0, tolerance * inertia.norm(), "inertia");
}

describe("massProperties", () => {
  const ellipsoid = new CustomConvex(({ x, y, z }) => p(9 * x, 4 * y, z).scale(1 / Math.hypot(3 * x, 2 * y, z)));
  it.each([
    [new Ball(2), (32 / 3) * PI, 0, diagonal(1.6, 1.6, 1.6)],
    [new Cuboid(v(1, 2, 3)), 48, 0, diagonal(13 / 3, 10 / 3, 5 / 3)],
    [new Cylinder(2, 3), 36 * PI, 0, diagonal(43 / 12, 4.5, 43 / 12)],
    [new Cone(2, 3), 12 * PI, -1, diagonal(1.95, 2.7, 1.95)],
    [new Capsule(1, 1), (10 / 3) * PI, 0, diagonal(1.21, 0.46, 1.21)],
    [new CustomConvex(() => p(0, 5, 0), { radius: 1 }), (4 / 3) * PI, 5, diagonal(0.4, 0.4, 0.4), 1e-4],
    [ellipsoid, 8 * PI, 0, diagonal(1, 2, 2.6), 1e-4],
  ])("of %s is the closed form", (shape, volume, y, unit, tolerance = 1e-13) => {
    expectMass(
      shape.massProperties({ density: 2 }),
      { mass: 2 * volume, center: p(0, y, 0), inertia: unit.scale(2 * volume) },
      tolerance,
    );
  });

  it("has the products of inertia of a tetrahedron, as a hull and as an unwelded mesh far away", () => {
    const inertia = new Matrix3(6, 1, 1, 1, 6, 1, 1, 1, 6).scale(1 / 480);
    expectMass(new ConvexHull(tetrahedronMesh().vertices).massProperties(), {
      mass: 1 / 6,
      center: p(0.25, 0.25, 0.25),
      inertia,
    });
    const far = new TriMesh(unwelded(tetrahedronMesh()).transform(at(1e6, 0, 0)));
    expectMass(far.massProperties(), { mass: 1 / 6, center: p(1e6 + 0.25, 0.25, 0.25), inertia }, 1e-10);
  });

  it("of a compound, and of a hollow mesh, is that of its mesh", () => {
    const random = new Random(14);
    const parts = [
      cube(1),
      new TriMesh(bumpyTorus()),
      new Compound([{ shape: new Cuboid(v(1, 2, 3)), pose: randomPose(random) }]),
    ];
    const compound = new Compound(parts.map((shape) => ({ shape, pose: randomPose(random, 3) })));
    expectMass(compound.massProperties(), new TriMesh(compound.toMesh()).massProperties(), 1e-12);
    expectNear(new TriMesh(boxMesh(-2, 2).append(boxMesh(-1, 1).reverse())).massProperties().mass, 56, 1e-12);
    const slanted = Capsule.fromEndpoints(p(1, 2, 3), p(-1, 0, 2), 0.5);
    expectMass(slanted.massProperties(), new TriMesh(slanted.toMesh({ segments: 128 })).massProperties(), 2e-3);
  });

  it("agrees with rapier", async () => {
    await RAPIER.init();
    const world = new RAPIER.World(v(0, 0, 0));
    const ring = bumpyTorus();
    const { ColliderDesc } = RAPIER;
    for (const [shape, peer] of [
      [new Capsule(0.7, 0.3), ColliderDesc.capsule(0.7, 0.3)],
      [new Cone(0.7, 0.3), ColliderDesc.cone(0.7, 0.3)],
      [new TriMesh(ring), ColliderDesc.trimesh(Float32Array.from(ring.vertices), ring.faces)],
    ]) {
      const body = world.createRigidBody(RAPIER.RigidBodyDesc.dynamic());
      world.createCollider(peer, body);
      const [{ mass, center, inertia }, { x, y, z }] = [shape.massProperties(), body.principalInertia()];
      expectNear(body.mass() / mass, 1, 1e-5, `${shape} mass`);
      expectNear(body.localCom(), center, 1e-5);
      expectNear((x + y + z) / inertia.trace(), 1, 1e-5, `${shape}`);
    }
    world.free();
  });

  it("is zero for flat shapes, and refused where there is no solid", () => {
    for (const shape of [
      new Segment(p(0, 0, 0), p(2, 2, 0)),
      new Triangle(p(0, 0, 0), p(3, 0, 0), p(0, 3, 0)),
      new ConvexHull([0, 0, 0, 2, 0, 0, 2, 2, 0, 0, 2, 0]),
    ]) {
      expect(shape.massProperties()).toEqual({ mass: 0, center: p(1, 1, 0), inertia: Matrix3.zero() });
    }
    const box = boxMesh(0, 1);
    const flipped = box.faces.slice();
    flipped.subarray(0, 3).reverse();
    for (const mesh of [
      box.subset([0, 1, 2]),
      box.subset([4, 5, 6, 7, 8, 9, 10, 11]),
      new Mesh(box.vertices, flipped),
    ]) {
      expect(() => new TriMesh(mesh).massProperties()).toThrow(/closed mesh/);
    }
    expect(() => new TriMesh(box.reverse()).massProperties()).toThrow(/inside out/);
    for (const shape of [new HalfSpace(v(0, 1, 0)), bumpyField()])
      expect(() => shape.massProperties()).toThrow(InvalidValueError);
    for (const options of [{ density: -1 }, { mass: 1 }, 2])
      expect(() => cube(1).massProperties(options)).toThrow(InvalidValueError);
  });
});

describe("toMesh and boundingSphere", () => {
  it.each(KINDS)("of a %s lie on and around the shape", (kind) => {
    const random = new Random(15);
    for (let round = 0; round < (kind === "ellipsoid" ? 1 : 3); round++) {
      const [{ shape }, pose] = [randomConvex(kind, random), randomPose(random, 5)];
      const mesh = shape.toMesh({ segments: 32 });
      const sphere = shape.boundingSphere({ pose });
      let farthest = 0;
      for (let i = 0; i < mesh.vertices.length; i += 3) {
        const vertex = p(...mesh.vertices.subarray(i, i + 3));
        if (i % 5 === 0) expectNear(shape.projectPoint(vertex).distance, 0, 1e-7);
        farthest = Math.max(farthest, pose.transformPoint(vertex).distanceTo(sphere.center));
      }
      expect(farthest).toBeLessThan(sphere.radius + 1e-12);
      if (kind !== "ellipsoid") expectNear(farthest, sphere.radius, 1e-12);
      if (kind === "segment" || kind === "triangle") continue;
      expect(mesh.isWatertight()).toBe(true);
      expectNear(mesh.volume() / shape.massProperties().mass, 0.95, 0.05 + 1e-12);
    }
  });

  it("finds the smallest sphere", () => {
    expectNear(new Cone(1, 1).boundingSphere().radius, 1.25, 1e-14);
    expectNear(new Cone(0.1, 1).boundingSphere().radius, 1, 1e-14);
    expectNear(new TriMesh(tetrahedronMesh()).boundingSphere().radius, Math.sqrt(2 / 3), 1e-14);
    const random = new Random(16);
    const shell = Array.from({ length: 300 }, (_, i) =>
      v(...randomFlat(random, 1))
        .normalize()
        .scale(i % 3 ? random.uniform() : 1)
        .add(v(5, 0, 0)),
    );
    const { center, radius } = new ConvexHull(shell).boundingSphere();
    expectNear(center, p(5, 0, 0), 1e-9);
    expectNear(radius, 1, 1e-9);
    expectNear(
      new Compound([-3, 3].map((x) => ({ shape: new Ball(1), pose: at(x, 0, 0) }))).boundingSphere().radius,
      4,
      1e-14,
    );
    expectNear(
      bumpyField().boundingSphere().radius,
      new ConvexHull(bumpyField().mesh.vertices).boundingSphere().radius,
      1e-9,
    );
  });

  it("refuses a half-space, and bad options", () => {
    const ground = new HalfSpace(v(0, 1, 0));
    for (const call of [
      () => ground.toMesh(),
      () => ground.boundingSphere(),
      () => new Compound([]).boundingSphere(),
      () => cube(1).toMesh({ segment: 8 }),
      () => new Ball(1).toMesh({ segments: 2 }),
    ]) {
      expect(call).toThrow(InvalidValueError);
    }
  });
});
