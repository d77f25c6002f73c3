// The mesh files that a model names.
import { Isometry3, Mesh, UnitQuaternion } from "@orthant/geometry";
import { readScene, type Scene } from "@orthant/geometry/scenes";
import { InvalidValueError, LimitError, ParseError } from "@orthant/linalg-core";
import type { FileContent } from "@orthant/linalg-core/io";
import { readOptions } from "@orthant/linalg-core/support";
import { refuse } from "../shared/checks.js";
import { describeFailure, resolveName } from "./names.js";
import type { ReadFile, UrdfCollision } from "./types.js";

/**
 * Options of `loadVisuals` and `loadCollisionMeshes`.
 * @category Robot files
 */
export interface LoadMeshesOptions {
  /**
   * With `"y"`, the up axis of glTF files is turned onto the link's z, as RViz has done since 2025. Default `"z"`:
   * they are taken as they are written, as in earlier releases of ROS.
   */
  readonly gltfUpAxis?: "y" | "z";
  /** The most triangles to accept in one file. Default 10,000,000. */
  readonly maxFaces?: number;
  /**
   * Called with the name of each mesh file for which `readFile` gives `undefined`. That mesh is then empty: it is not
   * drawn, and nothing collides with it. By default such a file is an error.
   */
  readonly onMissing?: (name: string) => void;
}

async function contentOf(operation: string, name: string, readFile: ReadFile): Promise<FileContent | undefined> {
  try {
    return (await readFile(name)) ?? undefined;
  } catch (cause) {
    throw new InvalidValueError(operation, describeFailure(name, cause), { cause });
  }
}

/** Reads each file that these shapes name, once. */
export async function loadScenes(
  operation: string,
  shapes: readonly UrdfCollision[],
  readFile: ReadFile,
  options: LoadMeshesOptions | undefined,
): Promise<Map<string, Pick<Scene, "mesh" | "parts">>> {
  if (typeof readFile !== "function") refuse(operation, "readFile to be a function", readFile);
  const {
    gltfUpAxis = "z",
    maxFaces,
    onMissing,
  } = readOptions(operation, options, ["gltfUpAxis", "maxFaces", "onMissing"]);
  if (onMissing !== undefined && typeof onMissing !== "function")
    refuse(operation, "onMissing to be a function", onMissing);
  if (gltfUpAxis !== "y" && gltfUpAxis !== "z") refuse(operation, 'gltfUpAxis to be "y" or "z"', gltfUpAxis);
  const load = async (name: string): Promise<Pick<Scene, "mesh" | "parts">> => {
    const content = await contentOf(operation, name, readFile);
    if (content === undefined) {
      if (!onMissing) throw new InvalidValueError(operation, describeFailure(name));
      onMissing(name);
      return { mesh: new Mesh([], []), parts: [] };
    }
    try {
      const scene = await readScene(content, { maxFaces, readFile: (buffer) => readFile(resolveName(buffer, name)) });
      if (gltfUpAxis === "z" || !/\.gl(b|tf)$/i.test(name)) return scene;
      const upright = Isometry3.fromRotation(UnitQuaternion.fromXyzw(1, 0, 0, 1));
      const parts = scene.parts.map((part) => ({ ...part, mesh: part.mesh.transform(upright) }));
      return { mesh: scene.mesh.transform(upright), parts };
    } catch (cause) {
      if (cause instanceof LimitError)
        throw new LimitError(operation, `expected a smaller mesh in ${name}: ${cause.message}`, { cause });
      if (!(cause instanceof ParseError)) throw cause;
      const expected = "expected STL, OBJ, PLY, COLLADA or glTF";
      throw new ParseError(operation, `${expected} in ${name}: ${cause.message}`, { cause });
    }
  };
  const names = new Set(shapes.flatMap(({ geometry }) => (geometry.type === "mesh" ? geometry.filename : [])));
  return new Map(await Promise.all(Array.from(names, async (name) => [name, await load(name)] as const)));
}
