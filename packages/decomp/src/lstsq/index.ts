export { type Lstsq, type LstsqOptions, lstsq } from "./lstsq.js";
