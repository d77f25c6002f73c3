import { withBackend } from "@orthant/linalg-core/kernels";
import { withLoweredThresholds } from "../../src/shared/thresholds.js";
import { DTYPES } from "./generators.js";

/** Each dtype on each kernel backend, with tuned and with lowered thresholds. `run(body)` calls `body` under them. */
export const CONFIGURATIONS = DTYPES.flatMap((dtype) =>
  ["js", "wasm-simd"].flatMap((backend) =>
    ["tuned", "lowered"].map((thresholds) => ({
      dtype,
      backend,
      thresholds,
      run: (body) => withBackend(backend, thresholds === "lowered" ? () => withLoweredThresholds(body) : body),
    })),
  ),
);
