export { flatten } from "./flatten.js";
export type { FillHolesOptions } from "./holes.js";
export { Mesh, type MeshJson, type MeshOptions } from "./mesh.js";
export { type MeshSamples, type PoissonDiskOptions, samplePoissonDisk } from "./sample.js";
export { type SectionOptions, section } from "./section.js";
export { type FaceFilter, type FacePredicate, FaceSelection, facing } from "./selection.js";
export type { SmoothOptions } from "./smooth.js";
export { type SplitOptions, type SplitResult, split } from "./split.js";
export type { MeshTopology } from "./topology.js";
