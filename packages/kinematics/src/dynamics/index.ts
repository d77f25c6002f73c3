/**
 * Rigid-body dynamics of a URDF's tree: torques, accelerations, the mass matrix and the center of mass.
 * @module
 */
export {
  advanceJoints,
  centerOfMass,
  type DynamicsOptions,
  forwardDynamics,
  gravityTorques,
  inverseDynamics,
  massMatrix,
} from "./dynamics.js";
export { type Payload, RigidBodyTree, type RigidBodyTreeOptions } from "./rigid-body-tree.js";
