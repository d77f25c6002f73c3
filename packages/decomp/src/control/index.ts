export { NoStabilizingSolutionError, solveRiccati } from "./riccati.js";
export { solveLyapunov, solveSylvester, type TimeOptions } from "./sylvester.js";
