import type { Mesh } from "@orthant/geometry";
import { readMesh } from "@orthant/geometry/io";
import { InvalidValueError, ParseError } from "@orthant/linalg-core";
import { refuse } from "../shared/checks.js";
import type { UrdfModel } from "../urdf/model.js";
import { checkModel } from "../urdf/tree.js";
import type { ReadFile } from "../urdf/types.js";

const OPERATION = "loadCollisionMeshes";

async function loadMesh(name: string, readFile: ReadFile): Promise<Mesh> {
  let content: Awaited<ReturnType<ReadFile>>;
  try {
    content = await readFile(name);
  } catch (cause) {
    const answer = (cause as Error)?.message ?? cause;
    throw new InvalidValueError(OPERATION, `expected readFile to give ${name}, got the error: ${answer}`, { cause });
  }
  if (content === undefined || content === null) {
    throw new InvalidValueError(OPERATION, `expected readFile to give ${name}, got nothing`);
  }
  try {
    return readMesh(content);
  } catch (cause) {
    if (!(cause instanceof ParseError)) throw cause;
    throw new ParseError(OPERATION, `expected STL, OBJ or PLY in ${name}: ${cause.message}`, { cause });
  }
}

/**
 * Reads each STL, OBJ or PLY file that a model's collision geometry names, for the `meshes` option of
 * {@link CollisionScene}. `readFile` is asked once for each, by the name that the model has for it.
 * @category Planning
 */
export async function loadCollisionMeshes(model: UrdfModel, readFile: ReadFile): Promise<Map<string, Mesh>> {
  const { links } = checkModel(OPERATION, model);
  if (typeof readFile !== "function") refuse(OPERATION, "readFile to be a function", readFile);
  const geometries = links.flatMap(({ collisions }) => collisions.map(({ geometry }) => geometry));
  const names = new Set(geometries.flatMap((geometry) => (geometry.type === "mesh" ? [geometry.filename] : [])));
  return new Map(await Promise.all(Array.from(names, async (name) => [name, await loadMesh(name, readFile)] as const)));
}
