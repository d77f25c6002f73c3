/**
 * Point clouds: neighbors, normals, thinning, outliers, and the alignment of one cloud with another.
 * @module
 */
export { alignClouds } from "./align-clouds.js";
export { estimateNormals, type NormalOptions } from "./normals.js";
export { type OutlierOptions, removeOutliers } from "./outliers.js";
export { type NearestOptions, type NeighborLists, type Neighbors, PointTree } from "./point-tree.js";
export { type Cloud, type CloudSubset, selectPoints } from "./subset.js";
export { thinOnGrid, thinPoissonDisk } from "./thin.js";
