export { expm } from "./expm.js";
export { logm } from "./logm.js";
export { matrixPower } from "./power.js";
export { sqrtm } from "./sqrtm.js";
