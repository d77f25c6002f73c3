// What a simulator asks in each frame: terrain queries beside the release, the broad phase beside a rebuilt hierarchy,
// and manifolds, casts and the queries of the plane beside rapier.
import RAPIER2 from "@dimforge/rapier2d-compat";
import RAPIER from "@dimforge/rapier3d-compat";
import { Isometry2, Isometry3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { Random, Vector2 } from "@orthant/linalg-core";
import * as query from "@orthant/query";
import * as plane from "@orthant/query/2d";
import { importReleased } from "../../.config/released.js";
import { compare } from "../harness.js";
import { BODIES, CELLS, fallingVelocities, posesOn, posesOver, terrainHeights } from "../terrain-scene.js";

const { BroadPhase, Bvh, castShapeBatch, castShapes, contact, contactManifolds } = query;
const [origin, still] = [Isometry3.identity(), new Vector3(0, 0, 0)];
const PREDICTION = 0.02;
const random = new Random(1);
const vector = (scale: number): Vector3 => new Vector3(random.normal(), random.normal(), random.normal()).scale(scale);

const solidsOf = ({ Ball, Capsule, Cuboid }: typeof query): query.Shape[] => [
  new Ball(0.6),
  new Cuboid({ x: 0.5, y: 0.5, z: 0.5 }),
  new Capsule(0.5, 0.3),
];
const peerSolids = (): RAPIER.Shape[] => [
  new RAPIER.Ball(0.6),
  new RAPIER.Cuboid(0.5, 0.5, 0.5),
  new RAPIER.Capsule(0.5, 0.3),
];
const solids = solidsOf(query);

/** Rapier gives manifolds only through a step of its world. With kinematic bodies that step has no solver to run. */
function peerManifolds(
  world: RAPIER.World,
  poses: readonly Isometry3[],
  shapeOf: (body: number) => RAPIER.Shape,
): (moved: readonly Isometry3[]) => unknown[] {
  const bodies = poses.map(({ translation: { x, y, z }, rotation }, i) => {
    const body = world.createRigidBody(
      RAPIER.RigidBodyDesc.kinematicPositionBased().setTranslation(x, y, z).setRotation(rotation),
    );
    world.createCollider(
      new RAPIER.ColliderDesc(shapeOf(i)).setActiveCollisionTypes(RAPIER.ActiveCollisionTypes.ALL),
      body,
    );
    return body;
  });
  return (moved) => {
    bodies.forEach((body, i) => {
      body.setTranslation(moved[i].translation, true);
      body.setRotation(moved[i].rotation, true);
    });
    world.step();
    const found: unknown[] = [];
    for (const collider of bodies.map((body) => body.collider(0))) {
      world.contactPairsWith(collider, (other) => {
        if (other.parent() && other.handle < collider.handle) return;
        world.contactPair(collider, other, (manifold) => {
          const points = Array.from({ length: manifold.numContacts() }, (_, i) => [
            manifold.localContactPoint1(i),
            manifold.localContactPoint2(i),
            manifold.contactDist(i),
            manifold.contactFid1(i),
          ]);
          if (points.length > 0) found.push({ normal: manifold.normal(), points });
        });
      });
    }
    return found;
  };
}

/** Gives two slightly different lists of poses in turn, so that every body moves in every frame. */
function trembling(poses: readonly Isometry3[]): () => readonly Isometry3[] {
  const frames = [
    poses,
    poses.map((pose) => pose.compose(new Isometry3(vector(0.002), UnitQuaternion.fromScaledAxis(vector(0.002))))),
  ];
  return () => frames.reverse()[0];
}

async function compareOnTerrain(): Promise<void> {
  const released = await importReleased<typeof query>("query");
  const heights = terrainHeights();
  const field = new query.HeightField(heights, { x: 1, z: 1 });
  const [oldTerrain, oldSolids] = [new released.TriMesh(field.mesh), solidsOf(released)];
  const [resting, flying, velocities] = [posesOn(field, (i) => solids[i % 3]), posesOver(1, 2.5), fallingVelocities()];
  const world = new RAPIER.World(still);
  const byColumns = Float32Array.from({ length: (CELLS + 1) ** 2 }, (_, i) =>
    heights.get(i % (CELLS + 1), Math.floor(i / (CELLS + 1))),
  );
  const ground = world.createCollider(
    RAPIER.ColliderDesc.heightfield(
      CELLS,
      CELLS,
      byColumns,
      { x: CELLS, y: 1, z: CELLS },
      RAPIER.HeightFieldFlags.FIX_INTERNAL_EDGES,
    ),
  );
  const peers = peerSolids();
  const contacts = (from: typeof query, terrain: query.Shape, shapes: query.Shape[]) => () =>
    resting.map((pose, i) => from.contact(origin, terrain, pose, shapes[i % 3], PREDICTION));
  const casts = (from: typeof query, terrain: query.Shape, shapes: query.Shape[]) => () =>
    flying.map((pose, i) =>
      from.castShapes(origin, still, terrain, pose, velocities[i], shapes[i % 3], { maxTime: 1 }),
    );
  const peerCasts = () =>
    flying.map(({ translation, rotation }, i) =>
      ground.castShape(still, peers[i % 3], translation, rotation, velocities[i], 0, 1, true),
    );
  for (const [name, terrain] of [
    ["height field", field],
    ["terrain mesh", new query.TriMesh(field.mesh)],
  ] as const) {
    compare(`${BODIES} contacts, ${name}`, {
      ours: contacts(query, terrain, solids),
      peers: { released: contacts(released, oldTerrain, oldSolids) },
      goals: { released: 3 },
    });
    compare(`${BODIES} shape casts, ${name}`, {
      ours: casts(query, terrain, solids),
      peers: { released: casts(released, oldTerrain, oldSolids), rapier: terrain === field ? peerCasts : undefined },
      goals: terrain === field ? { released: 5, rapier: 1 } : { released: 5 },
    });
  }
  // Bodies that lie on the ground and move over it, as characters do.
  const walks = velocities.map(({ x, z }) => new Vector3(x, 0, z));
  const slides = (from: typeof query, terrain: query.Shape, shapes: query.Shape[]) => () =>
    resting.map((pose, i) =>
      from.castShapes(origin, still, terrain, pose, walks[i], shapes[i % 3], { maxTime: 1, ignoreReceding: true }),
    );
  compare(`${BODIES} sliding casts, height field`, {
    ours: slides(query, field, solids),
    peers: { released: slides(released, oldTerrain, oldSolids) },
    goals: { released: 5 },
  });
  const [positions, motions] = [flying.map(({ translation }) => translation), velocities].map((list) =>
    Float64Array.from(list.flatMap((xyz) => xyz.toArray())),
  );
  const rotations = Float64Array.from(flying.flatMap(({ rotation: { x, y, z, w } }) => [x, y, z, w]));
  compare(`${BODIES} box casts in a batch, height field`, {
    ours: () => castShapeBatch(origin, field, positions, motions, solids[1], { maxTime: 1, rotations }),
    peers: { released: casts(released, oldTerrain, Array(3).fill(oldSolids[1])) },
    goals: { released: 5 },
  });
  const [ourFrames, peerFrames, step] = [
    trembling(resting),
    trembling(resting),
    peerManifolds(world, resting, (i) => peers[i % 3]),
  ];
  compare(`${BODIES} manifolds, height field`, {
    ours: () => ourFrames().map((pose, i) => contactManifolds(origin, field, pose, solids[i % 3], PREDICTION)),
    peers: { rapier: () => step(peerFrames()) },
    goals: { rapier: 1 },
  });
}

function compareBroadPhase(): void {
  // A crowd in which each body meets about two others, and crosses its own width in a third of a second at 60 Hz.
  const centers = Array.from({ length: BODIES }, () => [
    random.uniform(0, 20),
    random.uniform(0, 20),
    random.uniform(0, 20),
  ]);
  const speeds = centers.map(() => vector(0.03).toArray());
  const frames = Array.from({ length: 240 }, (_, frame) => {
    const time = Math.min(frame, 240 - frame);
    return new Float64Array(6 * BODIES).map(
      (_, at) =>
        centers[Math.floor(at / 6)][at % 3] + time * speeds[Math.floor(at / 6)][at % 3] + (at % 6 < 3 ? -0.5 : 0.5),
    );
  });
  const phase = new BroadPhase();
  for (let i = 0; i < BODIES; i++) phase.insert({ min: still, max: still });
  // Each call runs enough frames to take in the rebuilds.
  const run = (next: (boxes: Float64Array) => Uint32Array) => {
    let frame = 0;
    return () => Array.from({ length: 60 }, () => next(frames[frame++ % frames.length]).length);
  };
  compare(`60 frames of pairs among ${BODIES} moving boxes`, {
    ours: run((boxes) => {
      phase.moveAll(boxes);
      return phase.overlappingPairs();
    }),
    peers: { "rebuilt Bvh": run((boxes) => new Bvh(boxes).overlappingPairs()) },
    goals: { "rebuilt Bvh": 2 },
  });
}

function comparePairs(): void {
  const [box, peers] = [solids[1], peerSolids()];
  const stacked = Array.from({ length: 1000 }, (_, i) => {
    const place = new Vector3(4 * (i >> 1), 0.99 * (i & 1), 0).add(vector(0.1).mul({ x: 1, y: 0, z: 1 }));
    return new Isometry3(place, UnitQuaternion.fromScaledAxis({ x: 0, y: random.normal(), z: 0 }));
  });
  const tumbled = stacked.map(() => new Isometry3(vector(0.4), UnitQuaternion.fromScaledAxis(vector(2))));
  const inPairs = <T>(poses: readonly Isometry3[], ask: (a: Isometry3, b: Isometry3) => T): T[] =>
    Array.from({ length: 500 }, (_, i) => ask(poses[2 * i], poses[2 * i + 1]));
  const [ourFrames, peerFrames, step] = [
    trembling(stacked),
    trembling(stacked),
    peerManifolds(new RAPIER.World(still), stacked, () => peers[1]),
  ];
  for (const [name, poses] of [
    ["stacked", ourFrames],
    ["tumbled", () => tumbled],
  ] as const) {
    compare(`500 box-box manifolds, ${name}`, {
      ours: () => inPairs(poses(), (a, b) => contactManifolds(a, box, b, box, PREDICTION)),
      peers: {
        contact: () => inPairs(poses(), (a, b) => contact(a, box, b, box, PREDICTION)),
        rapier: name === "stacked" ? () => step(peerFrames()) : undefined,
      },
      goals: name === "stacked" ? { contact: 0.5, rapier: 1 } : { contact: 0.5 },
    });
  }
  const [apart, fall] = [
    tumbled.map((pose, i) => pose.appendTranslation({ x: 0, y: 4 * (i & 1), z: 0 })),
    new Vector3(0, -5, 0),
  ];
  for (const [i, name] of ["ball", "box", "capsule"].entries()) {
    compare(`500 casts of a ${name} at a box`, {
      ours: () => inPairs(apart, (a, b) => castShapes(a, still, box, b, fall, solids[i], { maxTime: 1 })),
      peers: {
        rapier: () =>
          inPairs(apart, (a, b) =>
            peers[1].castShape(a.translation, a.rotation, still, peers[i], b.translation, b.rotation, fall, 0, 1, true),
          ),
      },
      goals: { rapier: 1 },
    });
  }
}

function compareInThePlane(): void {
  const corners = Array.from({ length: 14 }, (_, i) => 0.7 * Math.cos(0.8976 * (i >> 1) - (Math.PI / 2) * (i & 1)));
  const ours = [
    new plane.Circle(0.6),
    new plane.Rectangle({ x: 0.5, y: 0.4 }),
    new plane.Capsule(0.5, 0.3),
    new plane.Polygon(corners),
  ];
  const theirs = [
    new RAPIER2.Ball(0.6),
    new RAPIER2.Cuboid(0.5, 0.4),
    new RAPIER2.Capsule(0.5, 0.3),
    new RAPIER2.ConvexPolygon(Float32Array.from(corners), true),
  ];
  const world = new RAPIER2.World({ x: 0, y: 0 });
  const rest = new Vector2(0, 0);
  // Colliders are rapier's quicker way, as it then copies no shape in for each call.
  const scenes = Array.from({ length: 512 }, (_, i) => {
    const [a, b] = [i % 4, (i >> 2) % 4].map((kind) => {
      const [x, y, angle] = [random.normal(0, 0.7), random.normal(0, 0.7), random.uniform(0, 7)];
      const collider = world.createCollider(
        new RAPIER2.ColliderDesc(theirs[kind]).setTranslation(x, y).setRotation(angle),
      );
      return { shape: ours[kind], pose: new Isometry2({ x, y }, angle), collider };
    });
    const from = new Vector2(random.normal(), random.normal()).normalize().scale(3);
    return {
      a,
      b,
      toward: a.pose.translation.sub(b.pose.translation),
      from,
      ray: new RAPIER2.Ray(from, from.scale(-1 / 3)),
    };
  });
  type Scene = (typeof scenes)[number];
  const row = (title: string, own: (scene: Scene) => unknown, peer: (scene: Scene) => unknown): unknown =>
    compare(`512 ${title} in the plane`, {
      ours: () => scenes.map(own),
      peers: { rapier: () => scenes.map(peer) },
      goals: { rapier: 1 },
    });
  row(
    "contacts",
    ({ a, b }) => plane.contact(a.pose, a.shape, b.pose, b.shape, 10),
    ({ a, b }) => a.collider.contactCollider(b.collider, 10),
  );
  row(
    "shape casts",
    ({ a, b, toward }) => plane.castShapes(a.pose, rest, a.shape, b.pose, toward, b.shape, { maxTime: 1 }),
    ({ a, b, toward }) => a.collider.castCollider(rest, b.collider, toward, 0, 1, true),
  );
  row(
    "rays",
    ({ a, ray }) => a.shape.castRay({ origin: ray.origin, direction: ray.dir }, { pose: a.pose }),
    ({ a, ray }) => a.collider.castRayAndGetNormal(ray, 100, true),
  );
  row(
    "projections",
    ({ a, from }) => a.shape.projectPoint(from, { pose: a.pose }),
    ({ a, from }) => a.collider.projectPoint(from, false),
  );
}

await Promise.all([RAPIER.init(), RAPIER2.init()]);
await compareOnTerrain();
compareBroadPhase();
comparePairs();
compareInThePlane();
