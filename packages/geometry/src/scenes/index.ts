/**
 * Reads COLLADA and glTF scenes, and writes GLB. Only glTF and GLB need the package `@gltf-transform/core`.
 * @module
 */
export { readCollada } from "./collada.js";
export { type ReadGltfOptions, readGltf } from "./gltf-read.js";
export { type WriteGlbOptions, writeGlb } from "./gltf-write.js";
export { readScene } from "./read-scene.js";
export type { ReadSceneOptions, Scene, ScenePart } from "./scene.js";
