export { type ComplexParts, type Eig, type EigOptions, eig } from "./eig.js";
