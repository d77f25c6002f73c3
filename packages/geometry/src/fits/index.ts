export type { FitOptions, RoundFitOptions } from "./cloud.js";
export { type Consensus, type ConsensusOptions, fitConsensus } from "./consensus.js";
export type { ConsensusShapes } from "./consensus-models.js";
export { type AxisFitOptions, type ConeFit, type CylinderFit, fitCone, fitCylinder } from "./cylinder.js";
export {
  type CircleZone,
  type CylinderZone,
  circumscribedCircle,
  circumscribedCylinder,
  cylindricity,
  flatness,
  inscribedCircle,
  inscribedCylinder,
  type PlaneZone,
  roundness,
} from "./form.js";
export { fitLine2, fitLine3, type LineFit } from "./line.js";
export { fitPlane, type PlaneFit } from "./plane.js";
export { fitIsometry2, fitIsometry3, type RigidFit } from "./rigid.js";
export { type Circle3Fit, type CircleFit, fitCircle, fitCircle3, fitSphere, type SphereFit } from "./round.js";
export type { Circle3, Cone3, Cylinder3 } from "./shapes.js";
export { SvdBasis2 } from "./svd-basis2.js";
export { SvdBasis3 } from "./svd-basis3.js";
