export { type Eigh, type EighOptions, type EighRange, type EighRangeOptions, eigh } from "./eigh.js";
