export { type Tridiagonal, tridiagonal } from "./tridiagonal.js";
