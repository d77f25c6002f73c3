// What the build copies from libraries. It is built as a file of its own, which a bundler leaves out where nothing
// calls it.
export { orient2d, orient3d } from "robust-predicates";
