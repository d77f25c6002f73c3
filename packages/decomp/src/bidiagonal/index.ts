export { type Bidiagonal, bidiagonal } from "./bidiagonal.js";
