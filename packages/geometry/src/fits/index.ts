export type { FitOptions } from "./cloud.js";
export { fitPlane, type PlaneFit } from "./plane.js";
export { fitIsometry2, fitIsometry3, type RigidFit } from "./rigid.js";
export { type CircleFit, fitCircle, fitSphere, type RoundFitOptions, type SphereFit } from "./round.js";
export { SvdBasis2 } from "./svd-basis2.js";
export { SvdBasis3 } from "./svd-basis3.js";
