// Gradients and Jacobians of what a recorder holds.
import { ShapeError } from "@orthant/linalg-core";
import { stack, Tensor } from "@orthant/tensor";
import { checkNumeric, describeShape } from "../checks.js";
import { isWhole, shapeOf, zerosLike } from "../tracking.js";
import { tryOneSweep } from "./one-sweep.js";
import type { Recorder } from "./recorder.js";
import { Sweep } from "./sweep.js";

export function checkScalar(operation: string, value: unknown, remedy = "reduce it with sum or mean"): Tensor {
  const hint = typeof value === "number" ? " (a number carries no derivative, so leave out item())" : "";
  const output = checkNumeric(operation, value, `a tensor of no dimensions as the output${hint}`);
  if (output.rank === 0) return output;
  throw new ShapeError(operation, `expected an output of no dimensions, got ${describeShape(output)}; ${remedy}`);
}

/** The unit tensor shaped like `model` with a 1 at a row-major position. */
function unit(model: Tensor, position: number): Tensor {
  const tensor = zerosLike(model);
  tensor.data[position] = 1;
  return tensor;
}

/** Contiguous, writable gradients that share no storage. The `seed` becomes theirs. */
export function gradientsOf(
  recorder: Recorder,
  output: Tensor,
  inputs: readonly Tensor[],
  seed = unit(output, 0),
): Tensor[] {
  return reachedGradients(recorder, output, inputs, seed).map((gradient, k) => gradient ?? zerosLike(inputs[k]));
}

/** As {@link gradientsOf}, but `undefined` for an input that no operation joins to the output. */
export function reachedGradients(
  recorder: Recorder,
  output: Tensor,
  inputs: readonly Tensor[],
  seed = unit(output, 0),
): (Tensor | undefined)[] {
  const position = recorder.positionOf(output);
  const sources = inputs.map((input) => recorder.positionOf(input));
  // A derivative may be one of the values that the tape keeps, which a tape that answers again must not give away.
  const given = new Set<unknown>();
  if (recorder.isExplicit) {
    for (const { values } of recorder.list.nodes)
      for (const value of values) if (typeof value === "object") given.add(value.data);
  }
  return new Sweep(recorder.list, sources, [position]).backward(position, seed).map((gradient) => {
    if (gradient === undefined || gradient.tracking !== undefined) return gradient;
    if (!isWhole(gradient) || given.has(gradient.data)) return gradient.clone();
    given.add(gradient.data);
    return gradient;
  });
}

function primedShape(operation: string, output: Tensor, input: Tensor): Record<string, number> {
  const clash = input.dims.find((dim) => output.dims.includes(`${dim}'`));
  if (clash !== undefined) {
    const problem = `expected an output without "${clash}'", which names the input's "${clash}"`;
    throw new ShapeError(operation, `${problem}, got ${describeShape(output)}; rename that dimension`);
  }
  return Object.fromEntries(input.dims.map((dim, axis) => [`${dim}'`, input.layout.shape[axis]]));
}

/** Lines of a Jacobian, side by side under `shape`. They are all absent where input and output are not connected. */
function assemble(
  lines: readonly (Tensor | undefined)[],
  shape: Record<string, number>,
  dtype: Tensor["dtype"],
): Tensor {
  const [model] = lines;
  if (model === undefined) return Tensor.zeros(shape, { dtype: dtype as "float64" });
  let along = "line";
  while (model.dims.includes(along)) along += "_";
  const joined = stack(lines as Tensor[], along).reshape(shape);
  return joined.dtype === dtype ? joined : joined.toDType(dtype as "float64");
}

function countElements(tensors: readonly Tensor[]): number {
  return tensors.reduce((count, tensor) => count + tensor.size, 0);
}

/**
 * The derivative of each output by each input, in the input's dtype. A large tape is swept once for each element of
 * the inputs or once for each of the outputs, whichever are fewer.
 */
export function jacobiansOf(
  operation: string,
  recorder: Recorder,
  outputs: readonly Tensor[],
  inputs: readonly Tensor[],
): Tensor[][] {
  const primed = outputs.map((output) => inputs.map((input) => primedShape(operation, output, input)));
  const [ends, sources] = [outputs, inputs].map((tensors) => tensors.map((tensor) => recorder.positionOf(tensor)));
  const sweep = new Sweep(recorder.list, sources, ends);
  const blocks = tryOneSweep(sweep, ends, outputs, inputs, primed);
  if (blocks) return blocks;

  if (countElements(outputs) < countElements(inputs)) {
    return outputs.map((output, i) => {
      const rows = Array.from({ length: output.size }, (_, at) => sweep.backward(ends[i], unit(output, at)));
      return inputs.map((input, j) =>
        assemble(
          rows.map((row) => row[j]),
          { ...shapeOf(output), ...primed[i][j] },
          input.dtype,
        ),
      );
    });
  }
  const byInput = inputs.map((input, j) => {
    const columns = Array.from({ length: input.size }, (_, at) => sweep.forward(sources[j], unit(input, at), ends));
    return outputs.map((output, i) =>
      assemble(
        columns.map((column) => column[i]),
        { ...primed[i][j], ...shapeOf(output) },
        input.dtype,
      )
        .reorder(...output.dims, ...Object.keys(primed[i][j]))
        .clone(),
    );
  });
  return outputs.map((_, i) => byInput.map((column) => column[i]));
}

/** For each element of the inputs in turn, the derivative of every output by it. */
export function columnsOf(recorder: Recorder, outputs: readonly Tensor[], inputs: readonly Tensor[]): Tensor[][] {
  const [ends, sources] = [outputs, inputs].map((tensors) => tensors.map((tensor) => recorder.positionOf(tensor)));
  const sweep = new Sweep(recorder.list, sources, ends);
  return inputs.flatMap((input, j) =>
    Array.from({ length: input.size }, (_, at) =>
      sweep.forward(sources[j], unit(input, at), ends).map((tangent, i) => tangent ?? zerosLike(outputs[i])),
    ),
  );
}
