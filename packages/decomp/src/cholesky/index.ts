export { type Cholesky, type CholeskyOptions, cholesky, tryCholesky } from "./cholesky.js";
export { choleskyDowndate, choleskyInsert, choleskyRemove, choleskyUpdate } from "./update.js";
