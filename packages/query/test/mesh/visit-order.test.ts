import { Random } from "@orthant/linalg-core";
import { deviation, TriMesh } from "@orthant/query";
import { expect, it } from "vitest";
import { bumpyTorus, randomFlat } from "../support.js";

it("answers a batch that is visited out of order as it answers each point alone", () => {
  const shape = new TriMesh(bumpyTorus());
  // Many of them lie outside the tree's grid.
  const points = randomFlat(new Random(1), 1500, 3);
  const { distances, faces } = shape.projectPoints(points);
  const signed = deviation(shape, points);
  for (let i = 0; i < distances.length; i++) {
    const point = points.slice(3 * i, 3 * i + 3);
    const alone = shape.projectPoints(point);
    expect([distances[i], faces[i], signed[i]]).toEqual([
      alone.distances[0],
      alone.faces[0],
      deviation(shape, point)[0],
    ]);
  }
  expect(distances).toHaveLength(1500);
});
