/**
 * Reads and writes meshes (STL, OBJ, PLY) and point clouds (PLY, PCD, XYZ, CSV).
 * @module
 */
export type { MeshFormat } from "./detect.js";
export { type WriteObjOptions, writeObj } from "./obj-write.js";
export { type WritePcdOptions, writePcd } from "./pcd-write.js";
export { type WritePlyOptions, writePly } from "./ply-write.js";
export type { PointCloud, PointCloudLike } from "./point-cloud.js";
export { type ReadMeshOptions, readMesh } from "./read-mesh.js";
export { type ReadPointsOptions, readPoints } from "./read-points.js";
export { type WriteStlOptions, writeStl } from "./stl-write.js";
export type { PointColumns } from "./table-read.js";
export { type WritePointsOptions, writePoints } from "./table-write.js";
