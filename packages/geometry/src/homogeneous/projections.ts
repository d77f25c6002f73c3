// Camera projections. The camera looks down -z, and the view volume lands on x and y from -1 to 1.
import { Matrix4 } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkChoice, checkFinite, refuse } from "../support/checks.js";

/**
 * The depths that a projection keeps.
 * @category Homogeneous transforms
 */
export interface DepthOptions {
  /** The distance in front of the camera at which the view begins. */
  readonly near: number;
  /** The distance at which it ends. A perspective takes `Infinity`. */
  readonly far: number;
  /** `"webgl"`, the default, maps these to -1 and 1; `"webgpu"` maps them to 0 and 1. */
  readonly clipSpace?: "webgl" | "webgpu";
}

/**
 * A view pyramid.
 * @category Homogeneous transforms
 */
export interface PerspectiveOptions extends DepthOptions {
  /** The full vertical field of view, in radians. */
  readonly fovY: number;
  /** Width over height. */
  readonly aspect: number;
}

/**
 * A view box.
 * @category Homogeneous transforms
 */
export interface OrthographicOptions extends DepthOptions {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

/** The clip-space depth of the near plane. */
function nearDepth<Options extends DepthOptions>(
  operation: string,
  options: Options,
  ...otherNames: (keyof Options & string)[]
): number {
  const { clipSpace = "webgl" } = readOptions(operation, options ?? null, [...otherNames, "near", "far", "clipSpace"]);
  checkChoice(operation, "clipSpace", clipSpace, ["webgl", "webgpu"]);
  return clipSpace === "webgl" ? -1 : 0;
}

export function perspectiveMatrix(options: PerspectiveOptions): Matrix4 {
  const operation = "Homogeneous3.perspective";
  const start = nearDepth(operation, options, "fovY", "aspect");
  const { fovY, aspect, near, far } = options;
  if (!(Number.isFinite(fovY) && fovY > 0 && fovY < Math.PI)) refuse(operation, "a fovY between 0 and π radians", fovY);
  if (!(Number.isFinite(aspect) && aspect > 0)) refuse(operation, "a finite, positive aspect", aspect);
  if (!(Number.isFinite(near) && typeof far === "number" && near > 0 && far > near)) {
    refuse(operation, "0 < near < far", near, far);
  }
  const focal = 1 / Math.tan(fovY / 2);
  const stretch = (1 - start) * (far === Infinity ? 1 : far / (far - near));
  return new Matrix4(focal / aspect, 0, 0, 0, 0, focal, 0, 0, 0, 0, -start - stretch, -near * stretch, 0, 0, -1, 0);
}

export function orthographicMatrix(options: OrthographicOptions): Matrix4 {
  const operation = "Homogeneous3.orthographic";
  const start = nearDepth(operation, options, "left", "right", "bottom", "top");
  const span = (low: "left" | "bottom" | "near", high: "right" | "top" | "far"): number => {
    checkFinite(operation, low, options[low]);
    checkFinite(operation, high, options[high]);
    if (options[low] === options[high]) refuse(operation, `${low} and ${high} to differ`, options[low], options[high]);
    return options[high] - options[low];
  };
  const width = span("left", "right");
  const height = span("bottom", "top");
  const stretch = (1 - start) / span("near", "far");
  const { left, right, bottom, top, near } = options;
  // biome-ignore format: laid out as the matrix
  return new Matrix4(
    2 / width, 0, 0, 0 - (left + right) / width,
    0, 2 / height, 0, 0 - (bottom + top) / height,
    0, 0, -stretch, start - near * stretch,
    0, 0, 0, 1,
  );
}
