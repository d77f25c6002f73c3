export { type CondOptions, cond, spectralNorm } from "./norms.js";
export { type Polar, polar } from "./polar.js";
export { nullSpace, pinv, type RankOptions, rank } from "./rank.js";
export { type FullSvd, type Svd, type SvdOptions, svd } from "./svd.js";
