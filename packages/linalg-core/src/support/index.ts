/**
 * What a package needs for its values to behave like Orthant's own: versioned JSON forms, readable printing,
 * checked operands and options, and error wording.
 * @module
 */
export { dtypeAmong } from "../dense/checks.js";
export { toDense, toMatrix, toVector } from "../dense/coerce.js";
export { describeValue } from "./describe.js";
export type { JsonForm, JsonNumber } from "./json.js";
export { decodeNumber, decodeNumbers, encodeNumber, encodeNumbers, openJsonForm } from "./json.js";
export { readOptions, refuseOptions } from "./options.js";
export { Printable } from "./printable.js";
