import { InvalidValueError, Matrix, ParseError, Random, ShapeError } from "@orthant/linalg-core";
import { Ball, castShapes, contact, distance, HeightField, shapeFromJSON, TriMesh } from "@orthant/query";
import { expect, it } from "vitest";
import {
  at,
  bumpyField,
  bumpyTorus,
  expectNear,
  identity,
  KINDS,
  p,
  randomConvex,
  randomPose,
  randomVector,
  v,
} from "../support.js";

const HOLES = [
  [0, 0],
  [6, 4],
  [6, 5],
  [7, 4],
  [7, 5],
  [12, 9],
  [3, 7],
  [6, 4],
];
const down = (x, z) => ({ origin: p(x, 9, z), direction: v(0, -1, 0) });

it("has rows along z and columns along x, around the origin", () => {
  const field = new HeightField(
    Matrix.fromColumns([
      [1, 4],
      [2, 5],
      [3, 7],
    ]),
    { x: 2, z: 10 },
  );
  expect([field.bounds().min.toArray(), field.bounds().max.toArray()]).toEqual([
    [-2, 1, -5],
    [2, 7, 5],
  ]);
  expectNear(field.castRay(down(2, -5)).point.y, 3, 1e-12);
  expectNear(field.castRay(down(1, 0)).point.y, 4, 1e-12);
  expect(field.mesh.faceNormals().every((value, i) => i % 3 !== 1 || value > 0)).toBe(true);
});

it("answers as the mesh of its faces does", () => {
  const [random, field] = [new Random(13), bumpyField({ holes: HOLES })];
  const mesh = new TriMesh(field.mesh);
  expect(field.mesh.faceCount).toBe(2 * (13 * 10 - 7));
  const torus = new TriMesh(bumpyTorus(5, 3));
  for (let round = 0; round < 200; round++) {
    const shape = round % 20 ? randomConvex(KINDS[round % KINDS.length], random, 0.5).shape : torus;
    const place = randomPose(random, round % 3 ? 1 : 1e5);
    const [pose, velocity] = [place.compose(randomPose(random, 1.5)), randomVector(random)];
    const point = p(0, 0, 0).add(pose.translation);
    const ask = (target) => [
      distance(place, target, pose, shape),
      contact(pose, shape, place, target, 1)?.distance ?? -1,
      castShapes(place, v(0, 0, 0), target, pose, velocity, shape)?.time ?? -1,
      target.castRay({ origin: point, direction: velocity }, { pose: place })?.distance ?? -1,
      target.castRay({ origin: point, direction: velocity }, { pose: place })?.face ?? -1,
      target.castRay({ origin: point, direction: velocity }, { pose: place })?.normal.x ?? -1,
      target.projectPoint(point, { pose: place }).distance,
      target.bounds({ pose: place }).max.x,
    ];
    const expected = ask(mesh);
    for (const [i, value] of ask(field).entries()) expectNear(value, expected[i], 1e-7, `question ${i}`);
  }
  expect(field.castRays([1, 9, 1], [0, -1, 0]).faces[0]).toBe(field.castRay(down(1, 1)).face);
  expect([field.containsPoint(p(2, -0.48, 2)), field.containsPoint(p(2, 0.48, 2))]).toEqual([true, false]);
});

it("lets things fall through holes, and nothing between its faces", () => {
  const field = bumpyField({ holes: HOLES });
  for (let row = 0; row < 13; row++) {
    for (let col = 0; col < 10; col++) {
      const hit = field.castRay(down((col - 4.7) * 0.8, (row - 6.2) * 0.6));
      const isHole = HOLES.some(([i, j]) => i === row && j === col);
      expect(hit && field.cellOf(hit.face)).toEqual(isHole ? undefined : [row, col]);
      if (!isHole) expect(field.intersectsRay(down((col - 5) * 0.8, (row - 6.5) * 0.6))).toBe(true);
    }
  }
  expect(castShapes(identity, v(0, 0, 0), field, at(0, 3, 0.3), v(0, -1, 0), new Ball(0.5))).toBeUndefined();
  const gone = new HeightField(Matrix.zeros(2, 2), { x: 1, z: 1 }, { holes: [[0, 0]] });
  expect([distance(identity, gone, identity, new Ball(1)), gone.castRay(down(0, 0))]).toEqual([Infinity, undefined]);
});

it("round-trips through JSON, and copies its heights", () => {
  const heights = Matrix.fromRows(
    [
      [0, 1, 2],
      [3, 4, 5],
    ],
    { dtype: "float32" },
  );
  const field = new HeightField(heights, { x: 1, z: 2 }, { holes: [[0, 1]] });
  heights.fill(9);
  const opened = shapeFromJSON(JSON.parse(JSON.stringify(field)));
  expect([opened.heights.get(1, 2), opened.spacing, opened.holes, `${opened}`]).toEqual([
    5,
    { x: 1, z: 2 },
    [[0, 1]],
    `${field}`,
  ]);
  expect(() => HeightField.fromJSON({ ...field.toJSON(), holes: [[5, 5]] })).toThrow(ParseError);
  expect(TriMesh.fromBytes(field.toBytes()).mesh.equals(field.mesh)).toBe(true);
});

it("refuses what is no terrain", () => {
  const [flat, step] = [Matrix.zeros(3, 3), { x: 1, z: 1 }];
  expect(() => new HeightField(Matrix.zeros(1, 5), step)).toThrow(ShapeError);
  expect(() => new HeightField(Matrix.filled(2, 2, NaN), step)).toThrow(/height at \(0, 0\)/);
  expect(
    () =>
      new HeightField(
        [
          [0, 0],
          [0, 0],
        ],
        step,
      ),
  ).toThrow(InvalidValueError);
  for (const spacing of [undefined, 1, { x: 1, y: 1 }, { x: 0, z: 1 }])
    expect(() => new HeightField(flat, spacing)).toThrow(/spacing/);
  for (const holes of [[[2, 0]], [[0.5, 0]], [3], [[Symbol(), 0]], 4])
    expect(() => new HeightField(flat, step, { holes })).toThrow(/holes/);
  expect(() => new HeightField(flat, step, { hole: [] })).toThrow(InvalidValueError);
  expect(() => new HeightField(flat, step).cellOf(8)).toThrow(InvalidValueError);
});
