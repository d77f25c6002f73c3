import { Mesh } from "@orthant/geometry";
import { ParseError } from "@orthant/linalg-core";
import { type LoadMeshesOptions, loadScenes } from "../urdf/mesh-files.js";
import type { UrdfModel } from "../urdf/model.js";
import { checkModel } from "../urdf/tree.js";
import type { ReadFile } from "../urdf/types.js";

/** Of the mesh's size: about what `readMesh` welds in STL files. */
const WELDED_WITHIN = 1e-10;

/** Only a closed mesh has an inside, and many files give each face or each material vertices of its own. */
function welded(mesh: Mesh): Mesh {
  if (mesh.faceCount === 0 || mesh.isWatertight()) return mesh;
  const merged = new Mesh(mesh.vertices, mesh.faces, { tolerance: WELDED_WITHIN * mesh.bounds().extent().norm() });
  return merged.vertexCount < mesh.vertexCount || merged.isWatertight() ? merged : mesh;
}

/**
 * Reads each STL, OBJ, PLY, COLLADA or glTF file that a model's collision geometry names, for the `meshes` option of
 * {@link CollisionScene}. `readFile` is asked once for each, by the name that the model has for it. As in ROS, a
 * COLLADA file's unit and nodes count, and its up axis does not.
 * @category Planning
 */
export async function loadCollisionMeshes(
  model: UrdfModel,
  readFile: ReadFile,
  options?: LoadMeshesOptions,
): Promise<Map<string, Mesh>> {
  const operation = "loadCollisionMeshes";
  const shapes = checkModel(operation, model).links.flatMap(({ collisions }) => collisions);
  const scenes = await loadScenes(operation, shapes, readFile, options);
  // Such a scene may hold curves or points alone, and its link would then collide with nothing.
  for (const [name, { mesh }] of scenes) {
    if (mesh.faceCount === 0 && /\.(dae|gltf|glb)$/i.test(name))
      throw new ParseError(operation, `expected faces in ${name}, got none`);
  }
  return new Map(Array.from(scenes, ([name, { mesh }]) => [name, welded(mesh)]));
}
