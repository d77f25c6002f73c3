export { type Cholesky, cholesky, tryCholesky } from "./cholesky.js";
