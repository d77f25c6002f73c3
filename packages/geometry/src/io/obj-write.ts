import { InvalidValueError } from "@orthant/linalg-core";
import { describeValue, readOptions } from "@orthant/linalg-core/support";
import { checkMesh } from "../mesh/arguments.js";
import type { Mesh } from "../mesh/mesh.js";
import { checkLength, checkPointCloud } from "./point-cloud.js";
import { formatTriple, TextOutput, toOneLine } from "./text-output.js";

/**
 * Options of {@link writeObj}.
 * @category Mesh files
 */
export interface WriteObjOptions {
  /** The object's name. */
  readonly name?: string;
  /** x, y, z for each vertex, such as `mesh.vertexNormals()`. */
  readonly normals?: ArrayLike<number>;
  /** Texture coordinates u, v for each vertex, such as `flatten(mesh)`. */
  readonly uv?: ArrayLike<number>;
}

/**
 * The text of a Wavefront OBJ file, which reads back exactly.
 * @category Mesh files
 */
export function writeObj(mesh: Mesh, options: WriteObjOptions = {}): string {
  const operation = "writeObj";
  checkMesh(operation, mesh);
  readOptions(operation, options, ["name", "normals", "uv"]);
  const { vertices, faces } = mesh;
  const { name, normals, uv } = options;
  const count = vertices.length / 3;
  checkPointCloud(operation, { points: vertices, normals });
  if (uv !== undefined) checkLength(operation, "uv", uv, 2 * count);
  for (let i = 0; uv && i < uv.length; i++) {
    if (!Number.isFinite(uv[i]))
      throw new InvalidValueError(operation, `expected finite uv, got ${describeValue(uv[i])}`);
  }

  const output = new TextOutput(operation);
  output.line(`# ${count} vertices, ${faces.length / 3} faces`);
  if (name !== undefined) output.line(`o ${toOneLine(operation, "name", name)}`);
  for (let i = 0; i < count; i++) output.line(`v ${formatTriple(vertices, i)}`);
  for (let i = 0; uv && i < count; i++) output.line(`vt ${uv[2 * i]} ${uv[2 * i + 1]}`);
  for (let i = 0; normals && i < count; i++) output.line(`vn ${formatTriple(normals, i)}`);
  const corner = (h: number): string => {
    const number = faces[h] + 1;
    return normals ? `${number}/${uv ? number : ""}/${number}` : uv ? `${number}/${number}` : `${number}`;
  };
  for (let h = 0; h < faces.length; h += 3) output.line(`f ${corner(h)} ${corner(h + 1)} ${corner(h + 2)}`);
  return output.toText();
}
