export * from "./bands.js";
export * from "./configurations.js";
export * from "./families.js";
export * from "./generators.js";
export * from "./layouts.js";
export * from "./oracle.js";
export * from "./ratios.js";
