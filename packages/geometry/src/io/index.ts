/**
 * Reads and writes meshes (STL, OBJ, PLY) and point clouds (PLY, XYZ, CSV).
 * @module
 */
export type { MeshFormat } from "./detect.js";
export { type ReadMeshOptions, readMesh } from "./read-mesh.js";
