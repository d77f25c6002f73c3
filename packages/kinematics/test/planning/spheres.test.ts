// The spheres may only ever say what the exact queries would. `collisions` uses none of them, so it is the judge.
import { Mesh, Point3, Vector3 } from "@orthant/geometry";
import { CollisionScene } from "@orthant/kinematics/planning";
import { readUrdf } from "@orthant/kinematics/urdf";
import { Random } from "@orthant/linalg-core";
import { withBackend } from "@orthant/linalg-core/kernels";
import { Ball, Compound, Cuboid, HalfSpace, TriMesh } from "@orthant/query";
import { describe, expect, it } from "vitest";
import { sphereTreeOf } from "../../src/planning/collision/covers.js";
import { CHILDREN, FIRST_CHILD, INNER, NODE_SIZE, OUTER } from "../../src/planning/collision/sphere-tree.js";
import { placed, randomJoints, randomPose, serialUrdf } from "../support.js";
import { between, collision, shapesOfEveryKind } from "./support.js";

const onBoth = (ask) => [ask(), withBackend("js", ask)];
const SHAPES = shapesOfEveryKind(new Random(1));

describe.each(SHAPES.map((shape, i) => [`${shape.kind} ${i}`, shape]))("the spheres of %s", (_, shape) => {
  const nodes = sphereTreeOf(shape);
  const centerOf = (at) => new Point3(nodes[at], nodes[at + 1], nodes[at + 2]);
  const childrenOf = (at) =>
    Array.from({ length: nodes[at + CHILDREN] }, (_, i) => at + NODE_SIZE * (nodes[at + FIRST_CHILD] + i));

  it("hold every point of its surface, at every level", () => {
    const holds = (at, point) =>
      centerOf(at).distanceTo(point) <= nodes[at + OUTER] + 1e-9 &&
      (nodes[at + CHILDREN] === 0 || childrenOf(at).some((child) => holds(child, point)));
    const random = new Random(2);
    const points = Array.from(
      { length: 300 },
      () => shape.projectPoint(new Point3(...[0, 1, 2].map(() => 0.2 * random.normal()))).point,
    );
    expect(points.filter((point) => !holds(0, point))).toEqual([]);
  });

  it("claim no more inside than there is", () => {
    for (let at = 0; at < nodes.length; at += 7 * NODE_SIZE) {
      if (nodes[at + CHILDREN] > 0) continue;
      const { distance, isInside } = shape.projectPoint(centerOf(at));
      expect(nodes[at + INNER]).toBeLessThanOrEqual(
        (isInside && shape.kind !== "triMesh" ? distance : -distance) + 1e-7,
      );
    }
  });
});

/** A slide, two joints and a mimic, with a ball on the base to run into. */
const armOf = (unit = 1, travel = 0.3) =>
  readUrdf(
    serialUrdf(
      [
        ["prismatic", `<axis xyz="1 1 0"/><limit lower="${-travel * unit}" upper="${travel * unit}"/>`],
        ["continuous", `<origin xyz="0 0 ${0.1 * unit}" rpy="0.3 0 0"/><axis xyz="0 0 1"/>`],
        ["continuous", `<origin xyz="${0.3 * unit} 0 0"/><axis xyz="0 1 1"/>`],
        [
          "continuous",
          `<origin xyz="${0.3 * unit} 0 0"/><axis xyz="0 -1 0"/><mimic joint="j2" multiplier="-2" offset="1"/>`,
        ],
      ],
      { 0: collision(`<sphere radius="${0.05 * unit}"/>`), 1: collision(`<sphere radius="${0.01 * unit}"/>`) },
    ),
  );

/** Joints a hair's breadth to either side of a contact, by exact queries. */
function edgeOfContact(scene, draw) {
  const collides = (joints) => scene.collisions(joints).length > 0;
  let [free, hit] = [draw(), draw()];
  while (collides(free)) free = draw();
  while (!collides(hit)) hit = draw();
  for (let i = 0; i < 28; i++) {
    const middle = between(free, hit, 0.5);
    if (collides(middle)) hit = middle;
    else free = middle;
  }
  return [free, hit];
}

function expectExactAtContacts(scene, draw, count) {
  for (let i = 0; i < count; i++) {
    const [free, hit] = edgeOfContact(scene, draw);
    expect(onBoth(() => [scene.isFree(free), scene.isFree(hit), scene.isMotionFree(free, hit)])).toEqual([
      [true, false, false],
      [true, false, false],
    ]);
  }
}

describe("isFree is exact", () => {
  const model = armOf();

  it.each(SHAPES.map((shape, i) => [shape.kind, i]))("for a carried %s (%i) among shapes of every kind", (_, i) => {
    const random = new Random(i);
    const others = [...SHAPES, new HalfSpace(new Vector3(0, 0.6, 0.8), -0.4)];
    const obstacles = Object.fromEntries(
      others.map((shape, k) => [k, { shape, pose: randomPose(random) }]).slice(0, -1),
    );
    obstacles.floor = { shape: others.at(-1) };
    obstacles.tool = { shape: SHAPES[i], pose: placed(0.1, 0, 0, 1, 2, 3), link: "l4" };
    const scene = new CollisionScene(model, { obstacles, safetyDistance: i % 2 ? 0.02 : 0 });
    const draw = () => randomJoints(scene.chain, random);
    for (let trial = 0; trial < 40; trial++) {
      const joints = draw();
      const isFree = scene.collisions(joints).length === 0;
      expect(onBoth(() => scene.isFree(joints))).toEqual([isFree, isFree]);
    }
    expectExactAtContacts(scene, draw, 2);
  });

  it.each([
    ["in millimeters", 1000, 0, 0],
    ["at a scale of 1e-25", 1e-25, 0, 0],
    ["at a scale of 1e25", 1e25, 0, 0],
    ["a million turns on", 1, 0, 2e6 * Math.PI],
    ["far down a rail", 1, 1e5, 0],
  ])("%s", (_, unit, down, turned) => {
    const random = new Random(3);
    const at = (x, y, z) => placed((x + down / Math.SQRT2) * unit, (y + down / Math.SQRT2) * unit, z * unit, 1, 2, 3);
    const obstacles = {
      crate: { shape: new Cuboid(new Vector3(0.2, 0.1, 0.3).scale(unit)), pose: at(0.5, 0, 0) },
      globe: { shape: new Ball(0.2 * unit), pose: at(-0.5, 0, 0) },
      tool: { shape: new Ball(0.05 * unit), pose: placed(0.1 * unit, 0, 0), link: "l4" },
    };
    const scene = new CollisionScene(armOf(unit, 0.3 + 2 * down), { obstacles });
    const draw = () => [
      (down + random.uniform(-0.3, 0.3)) * unit,
      turned + random.uniform(-3, 3),
      random.uniform(-3, 3),
    ];
    expectExactAtContacts(scene, draw, 12);
  });

  it("for a ball at the faces, edges and corners of meshes, slivers and collapsed faces among them", () => {
    const random = new Random(5);
    const corners = Array.from({ length: 30 }, () => random.uniform(-0.3, 0.3));
    const odd = new Mesh([...corners, 0, 0, 0, 0.1, 0.1, 0.1, 0.3, 0.3, 0.3], [0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12]);
    const meshes = [odd, new Mesh(corners, [0, 1, 2]), new Mesh(Array(9).fill(0.1), [0, 1, 2])];
    for (const shape of [...meshes.map((mesh) => new TriMesh(mesh)), SHAPES[9], SHAPES[10]]) {
      const tool = { shape: new Ball(0.15), link: "l4" };
      const obstacles = { tool, thing: { shape, pose: placed(0.4, 0.1, 0.1, 1, 2, 3) } };
      const scene = new CollisionScene(model, {
        obstacles,
        allowedPairs: [
          ["tool", "l0"],
          ["tool", "l1"],
        ],
      });
      expectExactAtContacts(scene, () => randomJoints(scene.chain, random), 15);
    }
  });

  it("for a half-space that slides, which may not turn", () => {
    const lid = { shape: new HalfSpace(new Vector3(-1, 0, 0), -0.5), link: "l1" };
    const scene = new CollisionScene(model, {
      obstacles: { lid, pea: { shape: new Ball(0.1), pose: placed(0.5, 9, 0) } },
    });
    expect(onBoth(() => [scene.isFree([0.2, 0, 0]), scene.isFree([0, 0, 0])]).flat()).toEqual([
      true,
      false,
      true,
      false,
    ]);
    expect(() => scene.setObstacle("lid", { ...lid, link: "l3" })).toThrow(/only bounded shapes/);
    expect(scene.isFree([0.2, 0, 0])).toBe(true);
    // Such a shape has no spheres, so each of these peas is in doubt, which is more than a sweep has room for.
    const pea = new Ball(0.01);
    scene.setObstacle("pea", {
      shape: new Compound(Array.from({ length: 17_000 }, (_, i) => ({ shape: pea, pose: placed(0.5, 9, i) }))),
    });
    expect([scene.isFree([0.2, 0, 0]), scene.isFree([0, 0, 0])]).toEqual([true, false]);
  });

  it("for scenes that take turns, and for one too large for the usual memory", () => {
    const balls = Array.from({ length: 5 }, (_, i) => ({ shape: new Ball(0.01), pose: placed(0.2, 0.2, i / 10) }));
    const points = new Float64Array(600_000).map((_, i) => (i % 3 === 2 ? -1 - i * 1e-6 : Math.sin(i)));
    points.set([-0.2, -0.2, 0]);
    const scenes = [{ shape: new Compound(balls) }, { points }].map(
      (thing) => new CollisionScene(model, { obstacles: { thing } }),
    );
    const slide = 0.2 * Math.SQRT2;
    const answers = [slide, -slide].flatMap((value) => scenes.map((scene) => scene.isFree([value, 0, 0])));
    expect(answers).toEqual([false, true, true, false]);
  });
});

describe("isMotionFree", () => {
  it.each([0, 1, 3, 9])("agrees with dense exact checks on lines and parabolas, carrying shape %i", (i) => {
    const random = new Random(i);
    const obstacles = Object.fromEntries(
      SHAPES.slice(0, -1).map((shape, k) => [k, { shape, pose: randomPose(random) }]),
    );
    const scene = new CollisionScene(armOf(), { obstacles: { ...obstacles, tool: { shape: SHAPES[i], link: "l4" } } });
    const verdicts = [];
    for (let trial = 0; trial < 2000 && verdicts.length < 10; trial++) {
      const from = randomJoints(scene.chain, random);
      const share = random.uniform(0.1, 1);
      const [to, corner] = [0, 1].map(() => between(from, randomJoints(scene.chain, random), share));
      if (!scene.isFree(from) || !scene.isFree(to)) continue;
      const via = verdicts.length % 2 ? corner : undefined;
      const at = (t) => (via ? between(between(from, via, t), between(via, to, t), t) : between(from, to, t));
      const [isFree, isFreeInPlain] = onBoth(() => scene.isMotionFree(from, to, { via }));
      expect(isFreeInPlain).toBe(isFree);
      if (verdicts.filter((verdict) => verdict === isFree).length === 5) continue;
      verdicts.push(isFree);
      if (isFree) {
        expect(Array.from({ length: 150 }, (_, k) => scene.collisions(at(k / 150))).flat()).toEqual([]);
        continue;
      }
      // A graze may slip between any samples, so the contact is found by halving.
      let [free, blocked] = [0, 1];
      while (blocked - free > 1e-7) {
        const t = (free + blocked) / 2;
        if (scene.isMotionFree(from, at(t), { via: via && between(from, via, t) })) free = t;
        else blocked = t;
      }
      expect(scene.clearance(at(blocked)).distance).toBeLessThan(1e-9);
    }
    expect(verdicts).toHaveLength(10);
  });

  it("keeps a parabola within the limits, wherever its corner is", () => {
    const scene = new CollisionScene(armOf(), { allowedPairs: [["l0", "l1"]] });
    const bulge = (corner) => scene.isMotionFree([0, 0, 0], [0, 1, 0], { via: [corner, 0, 0] });
    expect([bulge(0.59), bulge(0.61)]).toEqual([true, false]);
    expect(() => scene.isMotionFree([0, 0, 0], [0, 1, 0], { by: [0, 0, 0] })).toThrow(/"by"/);
  });
});
