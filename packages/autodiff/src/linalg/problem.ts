// The user's residuals as a function of one vector: divided by their errors, softened by the loss, and differentiated.
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import type { Tensor } from "@orthant/tensor";
import { type Box, spreadOver } from "../optimize/bounds.js";
import { attempt, checkFiniteAtStart, divided, maxAbs, norm, pack, unpack } from "../optimize/flat.js";
import { columnsOf, reachedGradients } from "../reverse/derivatives.js";
import { withRecorder } from "../reverse/recorder.js";
import { seenFrom } from "../tracking.js";
import { flattenOutputs, type Tree } from "../tree.js";
import { DenseJacobian } from "./dense-jacobian.js";
import type { Jacobian } from "./jacobian.js";
import { type Loss, soften } from "./robust.js";

export const OPERATION = "levenbergMarquardt";

export interface Point {
  readonly x: Float64Array;
  /** Divided by their errors. */
  readonly plain: Float64Array;
  /** Those whose squares are minimized. */
  readonly residuals: Float64Array;
  readonly residualNorm: number;
  readonly jacobian: Jacobian;
  readonly held: Uint8Array;
  /** Whether any derivative reaches each tensor of the parameters. */
  readonly reached: readonly boolean[];
}

export type Derivatives = Pick<Point, "jacobian" | "reached">;

/** Lends `body` tracked copies of the leaves, and a function that differentiates tensors that were made from them. */
export type Differentiator = <Result>(
  leaves: readonly Tensor[],
  body: (variables: Tensor[], derivativesOf: (outputs: readonly Tensor[]) => Derivatives) => Result,
) => Result;

export const differentiateDensely: Differentiator = (leaves, body) =>
  withRecorder((recorder) => {
    const variables = leaves.map((leaf) => recorder.variable(leaf));
    return body(variables, (outputs) => {
      const columns = columnsOf(recorder, outputs, variables).map(pack);
      let end = 0;
      const reached = variables.map((variable) => {
        end += variable.size;
        if (columns.slice(end - variable.size, end).some((column) => maxAbs(column) !== 0)) return true;
        return outputs.some((output) => reachedGradients(recorder, seenFrom(recorder, output).sum(), [variable])[0]);
      });
      const rows = outputs.reduce((count, output) => count + output.size, 0);
      return { jacobian: new DenseJacobian(columns, rows), reached };
    });
  });

export interface Weighting {
  readonly sigma: unknown;
  readonly loss: Loss | undefined;
  readonly lossScale: number;
}

export class Problem {
  /** 1 / σ for each residual, from the first call on. */
  private weights: Float64Array | undefined;

  constructor(
    private readonly f: (params: never) => unknown,
    private readonly tree: Tree,
    readonly box: Box,
    private readonly weighting: Weighting,
    private readonly differentiate: Differentiator,
  ) {}

  start(x: Float64Array): Point {
    return this.evaluate(x, (values, what) => {
      checkFiniteAtStart(OPERATION, what, values);
      return true;
    }) as Point;
  }

  /** The point at `x`, if all is finite there and the norm of the residuals is at most `bar`. */
  probe(x: Float64Array, bar: number): Point | undefined {
    return attempt(() => this.evaluate(x, (values) => maxAbs(values) < Infinity, bar));
  }

  private evaluate(
    x: Float64Array,
    isFit: (values: Float64Array, what: string) => boolean,
    bar = Infinity,
  ): Point | undefined {
    const { tree } = this;
    const { sigma, loss, lossScale } = this.weighting;
    const leaves = unpack(x, tree.leaves);
    return this.differentiate(leaves, (variables, derivativesOf) => {
      const outputs = flattenOutputs(OPERATION, this.f(tree.rebuild(variables)));
      const plain = pack(outputs.leaves);
      this.weights ??= readWeights(outputs, sigma);
      const { weights } = this;
      if (plain.length !== weights.length) {
        throw new ShapeError(OPERATION, `expected ${weights.length} residuals from every call, got ${plain.length}`);
      }
      for (let i = 0; i < plain.length; i++) plain[i] *= weights[i];
      if (!isFit(plain, "the residuals")) return undefined;
      const { residuals, slopes } = loss ? soften(loss, lossScale, plain) : { residuals: plain, slopes: undefined };
      const residualNorm = norm(residuals);
      if (!(residualNorm <= bar)) return undefined;

      const { jacobian, reached } = derivativesOf(outputs.leaves);
      if (sigma !== undefined) jacobian.scaleRows(weights);
      if (slopes) jacobian.scaleRows(slopes);
      if (!jacobian.entries.every((values) => isFit(values, "the derivatives"))) return undefined;
      // Packed again, since float32 parameters round the position.
      const position = pack(leaves);
      const held = this.box.held(position, () => jacobian.transposeTimes(divided(residuals, residualNorm || 1)));
      return { x: position, plain, residuals, residualNorm, jacobian, held, reached };
    });
  }
}

function readWeights(outputs: Tree, sigma: unknown): Float64Array {
  const deviations = spreadOver(OPERATION, outputs, sigma, "sigma", 1);
  const bad = deviations.find((deviation) => !(deviation > 0 && deviation < Infinity));
  if (bad !== undefined) throw new InvalidValueError(OPERATION, `expected a finite sigma above 0, got ${bad}`);
  return deviations.map((deviation) => 1 / deviation);
}
