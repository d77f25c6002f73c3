export { type PivotedQr, pivotedQr, type Qr, qr } from "./qr.js";
