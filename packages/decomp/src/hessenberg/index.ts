export { type Hessenberg, hessenberg } from "./hessenberg.js";
