import type { Aabb2Like, Point2Like } from "@orthant/geometry";
import { refuseOptions } from "@orthant/linalg-core/support";
import { BroadPhaseBase, type Space } from "../broad/broad-phase.js";
import { readXy } from "./frame.js";
import { readRay } from "./shape.js";
import type { Ray2Like } from "./types.js";

const PLANE: Space<Aabb2Like, Point2Like, Ray2Like> = {
  dimensions: 2,
  readBox(operation, box, out) {
    ({ x: out[0], y: out[1] } = readXy(operation, "box.min", box?.min));
    ({ x: out[3], y: out[4] } = readXy(operation, "box.max", box.max));
  },
  toProbe: (box) => ({ min: { x: box?.min?.x, y: box?.min?.y, z: 0 }, max: { x: box?.max?.x, y: box?.max?.y, z: 0 } }),
  readPoint(operation, point) {
    const { x, y } = readXy(operation, "point", point);
    return Float64Array.of(x, y, 0);
  },
  readRay(operation, ray) {
    const [origin, direction] = readRay(operation, ray);
    return Float64Array.of(origin.x, origin.y, 0, direction.x, direction.y, 0);
  },
};

/**
 * Finds which of many moving bodies of the plane may touch, by their boxes.
 * @category The plane
 */
export class BroadPhase extends BroadPhaseBase<Aabb2Like, Point2Like, Ray2Like> {
  constructor() {
    super(PLANE);
    refuseOptions("BroadPhase", arguments[0]);
  }
}
