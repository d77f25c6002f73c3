// What the build copies from libraries. It is built as a file of its own, which a bundler leaves out where nothing calls it.
export { default as earcut } from "earcut";
export { orient2d } from "robust-predicates";
