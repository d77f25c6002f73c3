// The bounding sphere of each kind of body.
import type { Body } from "../bodies/body.js";
import type { Faces } from "../bodies/composite.js";
import { walkTree } from "../bvh/walk.js";
import { CONE, type Convex, CUSTOM, HULL, TRIANGLE } from "../convex/convex.js";
import { copy3, transform } from "../convex/frame.js";
import { doubled } from "../doubled.js";
import { type Enclosure, encloseBalls, enclosePoints } from "./enclose.js";

function cornersOf(faces: Faces): Float64Array {
  const corners = new Float64Array(9);
  let points = new Float64Array(9);
  let isSeen = new Uint8Array(0);
  let end = 0;
  const visit = (slot: number): void => {
    if (!faces.load(slot, corners)) return;
    for (let corner = 0; corner < 3; corner++) {
      const vertex = faces.vertexAt(slot, corner);
      if (vertex >= isSeen.length) {
        const larger = new Uint8Array(2 * vertex + 1);
        larger.set(isSeen);
        isSeen = larger;
      }
      if (isSeen[vertex] === 1) continue;
      isSeen[vertex] = 1;
      if (end === points.length) points = doubled(points);
      copy3(corners, 3 * corner, points, end);
      end += 3;
    }
  };
  walkTree(faces.hierarchy, { limit: 0, bound: () => 0, visit });
  return points.subarray(0, end);
}

function encloseCore({ core, data, polytope, reach }: Convex): Enclosure {
  if (core >= TRIANGLE) return enclosePoints(data);
  if (core === HULL && polytope) return enclosePoints(polytope.vertices);
  if (core === CONE) return enclosePoints(Float64Array.of(0, data[0], 0, data[1], -data[0], 0, -data[1], -data[0], 0));
  return { center: new Float64Array(3), radius: core === CUSTOM ? reach : Math.hypot(...data) };
}

/** In the shape's own coordinates. The body is bounded and not empty. */
export function sphereOf(body: Body): Enclosure {
  if (body.convex || body.faces) {
    const { center, radius } = body.convex ? encloseCore(body.convex) : enclosePoints(cornersOf(body.faces as Faces));
    return { center: center.map((value, k) => value + body.center[k]), radius: radius + body.radius };
  }
  const balls = body.parts.map((part) => {
    const ball = sphereOf(part.body);
    transform(part.frame, ball.center, 0, ball.center, 0);
    return ball;
  });
  return encloseBalls(balls, 3);
}
