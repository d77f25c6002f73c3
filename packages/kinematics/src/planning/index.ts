/**
 * Collision checks and path planning for a URDF's arm. Needs `@orthant/query`.
 * @module
 */
export { type CurvePlan, type PlanCurveOptions, planCurve } from "./curve/plan-curve.js";
export { type LinePlan, type PlanLineOptions, planLine } from "./line.js";
export { loadCollisionMeshes } from "./meshes.js";
export { type MotionPlan, type PlanMotionOptions, planMotion, type UprightOptions } from "./motion.js";
export type { CloudObstacle, Obstacle } from "./obstacles.js";
export { type PlanPathOptions, planPath } from "./path.js";
export { type Collision, CollisionScene, type CollisionSceneOptions, type MotionOptions } from "./scene.js";
