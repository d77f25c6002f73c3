import { Isometry3, type Isometry3Like } from "@orthant/geometry";
import { LimitError, ShapeError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import type { Shape } from "@orthant/query";
import { checkNonNegative, checkNumberList, checkNumbers, refuse } from "../shared/checks.js";
import { checkPose } from "../shared/poses.js";
import { checkName } from "../urdf/tree.js";
import { cloudOf, formsOf, type PlacedForm } from "./collision/parts.js";

const MOST_POINTS = 5_000_000;

/**
 * A shape in the robot's surroundings, or one that it carries.
 * @category Planning
 */
export interface Obstacle {
  readonly shape: Shape;
  /** In the world, or in the frame of `link`. Default identity. */
  readonly pose?: Isometry3Like;
  /** The link that carries it, as with a tool or a workpiece. It then counts as part of the robot. */
  readonly link?: string;
}

/**
 * An obstacle made of points, such as a depth camera's.
 * @category Planning
 */
export interface CloudObstacle extends Omit<Obstacle, "shape"> {
  /** `x0, y0, z0, x1, …`, which are copied. */
  readonly points: ArrayLike<number>;
  /** Each point stands for a ball of this radius. Default 0. */
  readonly radius?: number;
}

/** An obstacle as a scene keeps it. */
export interface Placed {
  /** In the frame of `link`, or else in the base's. */
  readonly forms: readonly PlacedForm[];
  readonly link: string | undefined;
}

export function moveForms(forms: readonly PlacedForm[], by: Isometry3): PlacedForm[] {
  return forms.map(({ form, pose }) => ({ form, pose: by.compose(pose) }));
}

function readCloud(operation: string, points: ArrayLike<number>, radius: number, pose: Isometry3): PlacedForm[] {
  const { length } = checkNumberList(operation, "points", points);
  if (length > 3 * MOST_POINTS) {
    throw new LimitError(operation, `expected at most ${MOST_POINTS} points, got ${Math.floor(length / 3)}`);
  }
  checkNumbers(operation, "points", points, length);
  if (length % 3 !== 0) throw new ShapeError(operation, `expected points to have 3 values each, got ${length} in all`);
  checkNonNegative(operation, "radius", radius);
  return length === 0 ? [] : [{ form: cloudOf(points, radius), pose }];
}

export function readObstacle(
  operation: string,
  obstacle: Obstacle | CloudObstacle,
  links: readonly string[],
  worldToBase: Isometry3,
): Placed {
  const isCloud = (obstacle as CloudObstacle | undefined)?.points !== undefined;
  const names = isCloud ? (["points", "radius", "pose", "link"] as const) : (["shape", "pose", "link"] as const);
  const {
    shape,
    points,
    radius = 0,
    pose = Isometry3.identity(),
    link,
  } = readOptions(operation, obstacle as Obstacle & CloudObstacle, names);
  if (link !== undefined) checkName(operation, "link", link, links);
  const given = checkPose(operation, "pose", pose);
  const frame = link === undefined ? worldToBase.compose(given) : given;
  if (points !== undefined) return { forms: readCloud(operation, points, radius, frame), link };
  if (typeof shape?.bounds !== "function" || typeof shape.kind !== "string") {
    refuse(operation, "a shape of @orthant/query, or points", shape);
  }
  return { forms: formsOf(shape, frame), link };
}
