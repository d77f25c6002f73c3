import { LimitError } from "@orthant/linalg-core";
import type { FileContent } from "@orthant/linalg-core/io";
import { toBytes } from "../io/detect.js";
import { readMesh } from "../io/read-mesh.js";
import { declaredStlLength } from "../io/stl-read.js";
import { readCollada } from "./collada.js";
import { isGlb } from "./gltf-file.js";
import { checkGltfOptions, type ReadGltfOptions, readGltf } from "./gltf-read.js";
import type { Scene } from "./scene.js";

const HEAD_BYTES = 4096;

/** The first character that is no space, in any Unicode encoding. A binary STL file may begin with anything. */
function firstMark(operation: string, input: FileContent): string | undefined {
  if (typeof input === "string") return /\S/.exec(input)?.[0];
  const bytes = toBytes(operation, input);
  if (isGlb(bytes)) return "{";
  if (declaredStlLength(bytes) === bytes.length) return undefined;
  const head = String.fromCharCode(...bytes.subarray(0, HEAD_BYTES)).replaceAll("\0", "");
  return /^(?:\s|\xef\xbb\xbf|\xfe|\xff)*(\{(?=\s*")|<(?=\?xml|!|collada))/i.exec(head)?.[1];
}

/**
 * Reads a COLLADA, glTF, GLB, STL, OBJ or PLY file, telling them apart by content. The last three give one part, as
 * `readMesh` reads it.
 *
 * @example
 * ```ts
 * import { readScene } from "@orthant/geometry/scenes";
 *
 * const { mesh, parts } = await readScene("v 0 0 0\nv 2 0 0\nv 0 2 0\nf 1 2 3\n");
 * console.log(mesh.area(), parts.length); // 2 1
 * ```
 * @category Scene files
 */
export async function readScene(input: FileContent, options?: ReadGltfOptions): Promise<Scene> {
  const operation = "readScene";
  const { maxFaces } = checkGltfOptions(operation, options);
  const mark = firstMark(operation, input);
  if (mark === "<") return readCollada(input, { maxFaces });
  if (mark === "{") return readGltf(input, options);
  const mesh = readMesh(input);
  if (mesh.faceCount > maxFaces)
    throw new LimitError(operation, `expected at most ${maxFaces} faces, got ${mesh.faceCount}; raise maxFaces`);
  return { mesh, parts: mesh.faceCount > 0 ? [{ name: "", mesh }] : [], upAxis: undefined };
}
