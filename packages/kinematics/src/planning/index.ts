/**
 * Collision checks and path planning for a URDF's arm. Needs `@orthant/query`.
 * @module
 */
export { type LinePlan, type PlanLineOptions, planLine } from "./line.js";
export { loadCollisionMeshes } from "./meshes.js";
export { type PlanPathOptions, planPath } from "./path.js";
export { type Collision, CollisionScene, type CollisionSceneOptions, type Obstacle } from "./scene.js";
