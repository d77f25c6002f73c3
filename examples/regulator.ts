// Designs a digital regulator for x′ = A x + B u: by default a pendulum on a cart, or A and B from two CSV files.
import { readFileSync } from "node:fs";
import { eig, expm, solve, solveLyapunov, solveRiccati } from "@orthant/decomp";
import * as complex from "@orthant/decomp/complex";
import { hstack, Matrix, vstack } from "@orthant/linalg-core";
import { Complex, ComplexMatrix, ComplexVector } from "@orthant/linalg-core/complex";
import { readCsv, writeCsv } from "@orthant/linalg-core/io";
import { writeOutput } from "./output.js";

interface Plant {
  readonly a: Matrix;
  readonly b: Matrix;
}

/** Seconds between samples. */
const PERIOD = 0.01;

/** A bob of 0.2 kg, upright on a rod of 0.5 m, on a cart of 1 kg. The state is position, speed, lean and its rate. */
function cartAndPendulum(): Plant {
  const [cart, bob, length, gravity] = [1, 0.2, 0.5, 9.81];
  const a = Matrix.fromRows([
    [0, 1, 0, 0],
    [0, 0, (-bob * gravity) / cart, 0],
    [0, 0, 0, 1],
    [0, 0, ((cart + bob) * gravity) / (cart * length), 0],
  ]);
  return { a, b: Matrix.fromColumns([[0, 1 / cart, 0, -1 / (cart * length)]]) };
}

/** The input is held between samples, so it is a part of the state that does not change. */
function discretize({ a, b }: Plant): Plant {
  const { rows: n, cols: m } = b;
  const step = expm(vstack([hstack([a, b]), Matrix.zeros(m, n + m)]).scale(PERIOD));
  return { a: step.block(0, 0, n, n), b: step.block(0, n, n, m) };
}

function describePoles(a: Matrix): string {
  const poles = ComplexVector.from(eig(a, { vectors: false }).values);
  const largest = poles.norm(Infinity);
  return `largest magnitude ${largest.toFixed(4)}, ${largest < 1 ? "stable" : "not stable"}`;
}

/** (z I − A)⁻¹ B on the unit circle, from the first input to the first state. */
function response({ a, b }: Plant, hertz: number): Complex {
  const z = Complex.fromPolar(1, 2 * Math.PI * hertz * PERIOD);
  return complex.solve(ComplexMatrix.identity(a.rows).scale(z).sub(a), b).get(0, 0);
}

export function run([systemFile, inputFile]: string[]): void {
  if (systemFile && !inputFile) throw new Error("give two files, A and B");
  const read = (path: string): Matrix => readCsv(readFileSync(path)).matrix;
  const { a, b } = discretize(systemFile ? { a: read(systemFile), b: read(inputFile) } : cartAndPendulum());
  const [q, r] = [Matrix.identity(a.rows), Matrix.identity(b.cols)];

  const x = solveRiccati(a, b, q, r, { time: "discrete" });
  const bx = b.transpose().matmul(x);
  const gain = solve(r.add(bx.matmul(b)), bx.matmul(a));
  const closed = a.sub(b.matmul(gain));
  // The cost of running the loop for ever, found another way, must be X again.
  const cost = solveLyapunov(closed.transpose(), q.add(gain.transpose().matmul(r).matmul(gain)), { time: "discrete" });

  console.log(`plant        ${systemFile ?? "a pendulum on a cart"}, sampled at ${1 / PERIOD} Hz`);
  console.log(`open loop    ${describePoles(a)}`);
  for (const row of gain.eachRow())
    console.log(
      `gain         ${row
        .toArray()
        .map((k) => k.toPrecision(5))
        .join("  ")}`,
    );
  console.log(`closed loop  ${describePoles(closed)}`);
  console.log(`cost check   ${(cost.distanceTo(x) / x.norm()).toExponential(1)} relative`);
  console.log("\nfrom a disturbance of the first input to the first state\n      Hz      dB  degrees");
  for (const hertz of [0.01, 0.03, 0.1, 0.3, 1, 3, 10]) {
    const value = response({ a: closed, b }, hertz);
    const cells = [
      hertz.toFixed(2),
      (20 * Math.log10(value.abs())).toFixed(1),
      ((value.angle() * 180) / Math.PI).toFixed(1),
    ];
    console.log(cells.map((cell) => cell.padStart(8)).join(""));
  }
  console.log(`\nthe gain is in ${writeOutput("gain.csv", writeCsv(gain))}`);
}
