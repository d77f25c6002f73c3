export { type PivotedQr, type Qr, qr, qrPivoted } from "./qr.js";
