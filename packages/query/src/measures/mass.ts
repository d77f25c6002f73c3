// The moments of each kind of body.
import { InvalidValueError } from "@orthant/linalg-core";
import type { Body } from "../bodies/body.js";
import { CONE, type Convex, CUBOID, CYLINDER, HALF_SPACE, POINT, SEGMENT, TRIANGLE } from "../convex/convex.js";
import { alignedMoments, capsuleMoments, type Moments, meshMoments, placeMoments, sumMoments } from "./moments.js";

const ORIGIN = /* @__PURE__ */ new Float64Array(3);

function convexMoments(operation: string, { core, data, radius, polytope, hullAt }: Convex): Moments {
  const [a, b, c] = data;
  if (core === HALF_SPACE) throw new InvalidValueError(operation, "expected a bounded shape, got a half-space");
  if (core === POINT) return capsuleMoments(new Float64Array(6), radius);
  if (core === SEGMENT) return capsuleMoments(data, radius);
  if (core === TRIANGLE)
    return alignedMoments(
      0,
      [0, 1, 2].map((k) => (data[k] + data[3 + k] + data[6 + k]) / 3),
      [0, 0, 0],
    );
  if (core === CUBOID) return alignedMoments(8 * a * b * c, [0, 0, 0], [(a * a) / 3, (b * b) / 3, (c * c) / 3]);
  if (core === CYLINDER)
    return alignedMoments(2 * Math.PI * b * b * a, [0, 0, 0], [(b * b) / 4, (a * a) / 3, (b * b) / 4]);
  if (core === CONE) {
    return alignedMoments((2 / 3) * Math.PI * b * b * a, [0, -a / 2, 0], [0.15 * b * b, 0.15 * a * a, 0.15 * b * b]);
  }
  if (polytope) return meshMoments(operation, polytope.vertices, polytope.faces, ORIGIN);
  if (!hullAt)
    throw new InvalidValueError(operation, "expected a CustomConvex of this copy of the package, got another's");
  // What a hull lacks of a curved surface goes as the square of its spacing, so two hulls tell the limit (Richardson).
  const hulls = [hullAt(64), hullAt(128)];
  return sumMoments(
    hulls.map(({ vertices, faces }) => meshMoments(operation, vertices, faces, ORIGIN)),
    [-1 / 3, 4 / 3],
  );
}

/** In the shape's own coordinates. Where parts overlap, each counts in full. */
export function momentsOf(operation: string, body: Body): Moments {
  if (body.convex) {
    const moments = convexMoments(operation, body.convex);
    return { ...moments, center: moments.center.map((value, k) => value + body.center[k]) };
  }
  if (!body.faces)
    return sumMoments(body.parts.map((part) => placeMoments(momentsOf(operation, part.body), part.frame)));
  if (!body.surface) throw new InvalidValueError(operation, "expected a solid, got a height field");
  return meshMoments(operation, body.surface.vertices, body.surface.faces, body.center);
}
