/**
 * Reads and writes ROS-Industrial OPW parameter files.
 * @module
 */
export { type OpwFile, type OpwYamlOptions, readOpwYaml, writeOpwYaml } from "./opw-file.js";
