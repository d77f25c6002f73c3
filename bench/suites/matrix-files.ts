// Reading matrix files: speed, growth with ten times the rows, and memory.
import { Matrix } from "@orthant/linalg-core";
import { readCsv, readMatrixMarket, readNpy, writeCsv, writeMatrixMarket, writeNpy } from "@orthant/linalg-core/io";
import { isSelected, measure, report } from "../harness.js";
import { peakMegabytes } from "../memory.js";

const encoded = (text: string): Uint8Array => new TextEncoder().encode(text);

const formats = [
  ["readNpy", writeNpy, readNpy],
  ["readCsv", (a: Matrix) => encoded(writeCsv(a)), readCsv],
  ["readMatrixMarket", (a: Matrix) => encoded(writeMatrixMarket(a, { format: "coordinate" })), readMatrixMarket],
] as const;

/** Six decimals, as instruments write them. */
const table = (rows: number): Matrix => Matrix.random(rows, 10, { seed: 1 }).map((x) => Math.round(x * 1e9) / 1e6);

for (const [name, write, read] of formats) {
  if (!isSelected(name)) continue;
  const [small, large] = [10_000, 100_000].map((rows) => write(table(rows)));
  report(
    `${name} peak memory, 100,000×10`,
    peakMegabytes(() => read(large)),
    "MB",
  );
  const [smallTime, largeTime] = measure(
    () => read(small),
    () => read(large),
  );
  report(`${name} 100,000×10`, largeTime, "ms");
  report(`${name} growth at 10× the rows`, largeTime / smallTime, "×", { atMost: 20 });
}
