import { Vector3 } from "@orthant/geometry";
import { CollisionScene, planPath } from "@orthant/kinematics/planning";
import { readUrdf } from "@orthant/kinematics/urdf";
import { InvalidValueError, LimitError, Random, ShapeError } from "@orthant/linalg-core";
import { Ball, Compound, ConvexHull, Cuboid } from "@orthant/query";
import { describe, expect, it } from "vitest";
import { placed, randomJoints, sampleUrdf, serialUrdf } from "../support.js";
import { along, collision, pairsAt } from "./support.js";

const model = readUrdf(sampleUrdf);
const HOME = [0, 0, 0, 0, 0, 0];
const SLIDE = ["prismatic", '<limit lower="-5" upper="5"/>'];
const ball = (radius, ...position) => ({ shape: new Ball(radius), pose: placed(...position) });
const bead = collision('<sphere radius="0.1"/>');
const telescope = readUrdf(serialUrdf([SLIDE, SLIDE], { 1: bead, 2: bead }));

describe("a scene that is edited", () => {
  it("picks a part up where it lies, and leaves it where it is let go", () => {
    const scene = new CollisionScene(model, { basePose: placed(1, 2, 3, 0, 0, 1) });
    const [pick, place] = [
      [0.5, 0.3, 0.1, 0.2, 0.4, 0],
      [-1, 0.2, 0, 1, 0.3, 2],
    ];
    const partAt = (joints) => scene.chain.forward(joints).compose(placed(0.1, 0, 0.3));
    const gapTo = (joints, now) => {
      scene.setObstacle("probe", { shape: new Ball(0.01), pose: partAt(joints) });
      return scene.clearance(now, "probe");
    };
    scene.setObstacle("part", { shape: new Ball(0.02), pose: partAt(pick) });
    scene.attach("part", "tool0", pick);
    expect(gapTo(place, place)).toEqual({ pair: ["part", "probe"], distance: 0 });
    expect(gapTo(pick, place).distance).toBeGreaterThan(0.3);
    scene.deleteObstacle("probe");
    scene.detach("part", place);
    scene.setObstacle("feeler", { shape: new Ball(0.01), pose: placed(0.1, 0, 0.35), link: "tool0" });
    expect(scene.clearance(place, "part")).toEqual({ pair: ["part", "feeler"], distance: expect.closeTo(0.02, 9) });
  });

  it("allows and forbids pairs, connected links too", () => {
    const scene = new CollisionScene(telescope, { obstacles: { stone: ball(0.1, 0, 0, 0) } });
    expect(pairsAt(scene, [0, 0])).toEqual(["l1 stone", "l2 stone"]);
    scene.allowPair("stone", "l1");
    scene.allowPair("l2", "stone");
    expect(scene.isFree([0, 0])).toBe(true);
    scene.forbidPair("l2", "l1");
    scene.forbidPair("l1", "stone");
    expect([pairsAt(scene, [0, 0]), scene.isFree([1, 0]), scene.isFree([1, 1])]).toEqual([
      ["l1 l2", "l1 stone"],
      false,
      true,
    ]);
  });

  it("moves a gripper with what it holds, and leaves other scenes of the model alone", () => {
    const obstacles = { stone: ball(0.1, 3, 1, 0), egg: { ...ball(0.1, 0, 1, 0), link: "l2" } };
    const [scene, other] = [0, 1].map(() => new CollisionScene(telescope, { tip: "l1", obstacles }));
    scene.setJointValues({ j2: 2 });
    expect([scene.isFree([1]), pairsAt(scene, [1]), other.isFree([1])]).toEqual([false, ["stone egg"], true]);
    expect(() => scene.setJointValues({ j2: 0, j9: 0 })).toThrow(/j9/);
    expect(scene.isFree([1])).toBe(false);
  });

  it("gives the clearance, of all or of one name", () => {
    const scene = new CollisionScene(telescope, { obstacles: { stone: ball(0.5, 3, 0, 0) }, safetyDistance: 0.1 });
    expect(scene.clearance([0, 1])).toEqual({ pair: ["l2", "stone"], distance: expect.closeTo(1.4, 12) });
    expect(scene.clearance([0, 1], "l1")).toEqual({ pair: ["l1", "stone"], distance: expect.closeTo(2.4, 12) });
    scene.deleteObstacle("stone");
    expect(scene.clearance([0, 1])).toBeUndefined();
  });

  it("notices a mesh that was changed in place since the last scene", () => {
    const meshed = readUrdf(serialUrdf([SLIDE], { 1: collision('<mesh filename="t.obj"/>') }));
    const mesh = new ConvexHull([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1]).toMesh();
    const isFree = () =>
      new CollisionScene(meshed, {
        meshes: new Map([["t.obj", mesh]]),
        obstacles: { pea: ball(0.01, 1, 1, 1) },
      }).isFree([0]);
    expect(isFree()).toBe(true);
    mesh.vertices.set(mesh.vertices.map((value) => 5 * value));
    expect(isFree()).toBe(false);
  });

  it.each([
    (scene) => scene.attach("ston", "l1", [0, 0]),
    (scene) => scene.attach("stone", "ston", [0, 0]),
    (scene) => scene.detach("ston", [0, 0]),
    (scene) => scene.allowPair("l1", "ston"),
    (scene) => scene.forbidPair("ston", "l1"),
    (scene) => scene.setJointValues({ ston: 1 }),
    (scene) => scene.clearance([0, 0], "ston"),
  ])("refuses an unknown name %#", (call) => {
    expect(() => call(new CollisionScene(telescope, { obstacles: { stone: ball(1, 0, 0, 0) } }))).toThrow(/"ston"/);
  });

  it.each([undefined, null, 3, "a", [], {}, new Map(), Symbol("a"), 1n])(
    "refuses %s with a typed error, wherever it stands",
    (bad) => {
      const scene = new CollisionScene(model, { obstacles: { stone: ball(1, 9, 0, 0) } });
      const calls = [
        ...["attach", "detach", "allowPair", "forbidPair", "clearance", "collisions", "isFree", "isMotionFree"].map(
          (name) => () => scene[name](bad, bad, bad),
        ),
        () => scene.attach("stone", "tool0", bad),
        () => scene.setObstacle("a", bad),
        () => scene.setObstacle("a", { points: [0, 0, 0], radius: -1, pose: bad }),
        () => new CollisionScene(model, { allowedPairs: [bad] }),
        () => new CollisionScene(model, { obstacles: { a: bad } }),
        () => new CollisionScene(model, { tip: bad, base: "nowhere" }),
      ];
      for (const call of calls)
        expect(call).toThrow(
          expect.objectContaining({ code: expect.any(String), name: expect.not.stringMatching("TypeError") }),
        );
    },
  );
});

describe("allowedPairs", () => {
  const numbered = readUrdf(
    serialUrdf([SLIDE, SLIDE, SLIDE], { 1: bead, 3: bead })
      .replace(/"l(\d)"/g, '"link_$1"')
      .replaceAll("link_0", "tool0"),
  );
  const obstacles = { table: ball(1, 9, 0, 0), cup_1: ball(1, 9, 0, 0), shelfA: ball(1, 9, 0, 0) };
  const allow = (name) => new CollisionScene(numbered, { tip: "link_3", obstacles, allowedPairs: [["link_1", name]] });

  it.each(["lnk_3", "link3", "Link_3", "link_3 ", "lnik_3", "link_33", "link_9", "tabel", "Table", "tooll0"])(
    "refuses the slip %j",
    (name) => {
      expect(() => allow(name)).toThrow(`got "${name}"`);
    },
  );

  it.each(["part", "tool", "tool1", "cup_2", "shelfB", "cable", "tablet"])(
    "takes %j for an obstacle that is set later",
    (name) => {
      const scene = allow(name);
      scene.setObstacle(name, ball(0.1, 0, 0, 0));
      expect(pairsAt(scene, [0, 1, 1])).toEqual([]);
    },
  );
});

describe("a point cloud", () => {
  const random = new Random(1);
  const points = Float32Array.from({ length: 900 }, (_, i) => [0.6, 0, 0.6][i % 3] + random.uniform(-0.3, 0.3));
  const pose = placed(0.1, 0, 0, 0.2);

  it.each([0, 0.02])("of radius %d answers as so many balls do", (radius) => {
    const parts = Array.from({ length: 300 }, (_, i) => ball(radius, ...points.subarray(3 * i, 3 * i + 3)));
    const [cloud, balls] = [{ points, radius }, { shape: new Compound(parts) }].map(
      (heap) => new CollisionScene(model, { obstacles: { heap: { ...heap, pose } } }),
    );
    const verdicts = new Set();
    for (let trial = 0; trial < 15; trial++) {
      const joints = randomJoints(cloud.chain, random).map((value) => 0.4 * value);
      expect(cloud.clearance(joints, "heap").distance).toBeCloseTo(balls.clearance(joints, "heap").distance, 9);
      expect(cloud.isFree(joints)).toBe(balls.collisions(joints).length === 0);
      verdicts.add(cloud.isFree(joints));
    }
    expect(verdicts.size).toBe(2);
  });

  it("is planned around", () => {
    const scene = new CollisionScene(model, { obstacles: { heap: { points, radius: 0.02 } } });
    const path = planPath(scene, ...[-1.5, 1.5].map((swing) => [swing, 0.5, 0, 0, 0.7, 0]));
    expect(path.length).toBeGreaterThan(2);
    for (const joints of along(path, 0.05)) expect(scene.collisions(joints)).toEqual([]);
  });

  it("collides inside a closed mesh, and with another cloud that is carried", () => {
    const meshed = readUrdf(serialUrdf([SLIDE], { 1: collision('<mesh filename="t.obj"/>') }));
    const meshes = new Map([["t.obj", new ConvexHull([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1]).toMesh()]]);
    const scene = new CollisionScene(meshed, { meshes, obstacles: { dust: { points: [9, 9, 9, 0.2, 0.2, 0.2] } } });
    expect([scene.isFree([0]), pairsAt(scene, [0]), scene.isFree([1])]).toEqual([false, ["l1 dust"], true]);
    scene.setObstacle("scan", { points: [0, 0, 0, 6, 9, 9], radius: 0.5, link: "l1" });
    expect(scene.clearance([2], "scan").distance).toBeCloseTo(0.5, 12);
    expect([scene.isMotionFree([2], [2.4]), scene.isMotionFree([2], [4])]).toEqual([true, false]);
  });

  it("may be empty, and is refused if it is malformed", () => {
    const scene = new CollisionScene(model, { obstacles: { nothing: { points: [] } } });
    expect(scene.isFree(HOME)).toBe(true);
    expect(() => scene.setObstacle("a", { points: [0, 0, 0, 1] })).toThrow(ShapeError);
    expect(() => scene.setObstacle("a", { points: [0, Number.NaN, 0] })).toThrow(/points\[1\]/);
    expect(() => scene.setObstacle("a", { points: { length: 3e7 } })).toThrow(LimitError);
    expect(() => scene.setObstacle("a", { points, shape: new Cuboid(new Vector3(1, 1, 1)) })).toThrow(
      InvalidValueError,
    );
  });
});
