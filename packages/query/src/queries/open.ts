// What the questions about two placed shapes share.
import type { Isometry3Like } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { readPose } from "../check.js";
import { Search } from "../pairs/search.js";
import { bodyOf } from "../shapes/body-of.js";
import type { Shape } from "../shapes/shape.js";

export function openSearch(
  operation: string,
  pose1: Isometry3Like,
  shape1: Shape,
  pose2: Isometry3Like,
  shape2: Shape,
): Search {
  const search = Search.take();
  readPose(operation, "pose1", pose1, search.frame1);
  const body1 = bodyOf(operation, "shape1", shape1);
  readPose(operation, "pose2", pose2, search.frame2);
  search.open(body1, bodyOf(operation, "shape2", shape2));
  return search;
}

export function refuseEndless(operation: string): never {
  throw new InvalidValueError(operation, "expected an overlap with a depth, got half-spaces that overlap without end");
}
