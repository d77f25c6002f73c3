import { decimate, union } from "@orthant/geometry/solids";
import { expect, it, vi } from "vitest";
import { cube } from "../mesh/shapes.js";

vi.mock("manifold-3d", () => {
  throw new Error("not installed");
});

it("says what to install, and works without it where it is not needed", async () => {
  await expect(union(cube(), cube())).rejects.toMatchObject({
    code: "INVALID_VALUE",
    message: expect.stringContaining("npm install manifold-3d"),
  });
  expect((await decimate(cube(), { faceCount: 12 })).mesh.faceCount).toBe(12);
});
