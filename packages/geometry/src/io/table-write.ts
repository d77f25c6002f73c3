import { InvalidValueError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkOptionalChoice } from "../mesh/arguments.js";
import { areUnitVectors, checkPointCloud, type PointCloudLike } from "./point-cloud.js";
import { formatTriple, TextOutput } from "./text-output.js";

/**
 * Options of {@link writePoints}.
 * @category Mesh files
 */
export interface WritePointsOptions {
  /** `"xyz"`, the default, has spaces and no header. `"csv"` has commas, and a header that names the columns. */
  readonly format?: "xyz" | "csv";
}

/**
 * A table with a line for each point: x, y, z, then any normal, then any color. The numbers read back exactly.
 *
 * @example
 * ```ts
 * import { writePoints } from "@orthant/geometry/io";
 *
 * console.log(writePoints({ points: [1, 2, 3.5], normals: [0, 0, 1] }, { format: "csv" }));
 * ```
 * @category Mesh files
 */
export function writePoints(cloud: PointCloudLike, options: WritePointsOptions = {}): string {
  const operation = "writePoints";
  checkPointCloud(operation, cloud);
  readOptions(operation, options, ["format"]);
  checkOptionalChoice(operation, "format", options.format, ["xyz", "csv"]);
  const { points, normals, colors } = cloud;
  const isCsv = options.format === "csv";
  if (!isCsv && normals && normals.length > 0 && !areUnitVectors(normals)) {
    throw new InvalidValueError(
      operation,
      'expected unit normals, by which an XYZ file shows them, got others; pass format: "csv"',
    );
  }
  const separator = isCsv ? "," : " ";
  const lists = [points, normals, colors].filter((list) => list !== undefined);
  const output = new TextOutput(operation);
  if (isCsv) output.line(`x,y,z${normals ? ",nx,ny,nz" : ""}${colors ? ",red,green,blue" : ""}`);
  for (let i = 0; 3 * i < points.length; i++)
    output.line(lists.map((list) => formatTriple(list, i, separator)).join(separator));
  return output.toText();
}
