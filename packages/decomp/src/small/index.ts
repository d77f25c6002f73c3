export { eigh2, eigh3, type SmallEigh } from "./eigh.js";
export { type SmallSvd, svd2, svd3 } from "./svd.js";
