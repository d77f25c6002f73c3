// A whole Jacobian from one forward sweep, whose tangents have a further dimension with a direction for each element of
// the inputs. On a small tape, the time of a sweep goes to its steps and not to their arithmetic.
import { Layout, Tensor } from "@orthant/tensor";
import { conform, type Form, isWhole, shapeOf } from "../tracking.js";
import { type Derivatives, WEIGHTED_SUM } from "./node-list.js";
import type { Sweep } from "./sweep.js";

/** All the tangents are kept until the sweep ends. */
const MOST_ELEMENTS = 2 ** 22;
/** A step of a sweep takes as long as the arithmetic on about this many elements. */
const STEP_COST = 512;

/** A name that no node has, if the sweep takes batches and `count` directions cost less than `sweeps` sweeps. */
function tryNameDirections(sweep: Sweep, count: number, sweeps: number): string | undefined {
  const { list, first, last } = sweep;
  if (list.isNested || sweeps < 2) return undefined;
  let [dim, elements] = ["direction", 0];
  for (let at = first; at <= last; at++) {
    const { operation, layout, dims } = list.nodes[at];
    if (operation !== undefined && !operation.batches && sweep.isOnPath(at)) return undefined;
    elements += Math.max(layout.size, 1);
    for (const other of dims) if (other.length >= dim.length && other.startsWith("direction")) dim = `${other}_`;
  }
  const repays = (count - sweeps) * elements <= sweeps * (last + 1 - first) * STEP_COST;
  return repays && count * elements <= MOST_ELEMENTS ? dim : undefined;
}

/** As `conform`, with the directions last. */
function conformBatch(tangents: Tensor, form: Form, dim: string, count: number): Tensor {
  const { dims, dtype } = form;
  const isInOrder = tangents.rank === dims.length + 1 && dims.every((other, axis) => tangents.dims[axis] === other);
  if (isInOrder && tangents.dtype === dtype) return tangents;
  return conform(tangents, { dims: [...dims, dim], layout: Layout.fromShape([...form.layout.shape, count]), dtype });
}

/** The tangents of each output, or `undefined` where it has none. */
function carry(
  sweep: Sweep,
  seeds: Map<number, Tensor>,
  dim: string,
  count: number,
  ends: readonly number[],
): (Tensor | undefined)[] {
  const { list, first, last } = sweep;
  const { nodes, starts, inputs, slopes } = list;
  const tangents = new Map(seeds);
  // Steps of scalar code work on the rows of a table, and make no tensors.
  const table = Tensor.zeros({ node: last + 1 - first, [dim]: count }) as Tensor;
  const rows = table.data as Float64Array;
  const isInTable = new Uint8Array(last + 1 - first);
  const rowOf = (position: number): number => {
    const row = (position - first) * count;
    if (!isInTable[position - first]) rows.set((tangents.get(position) as Tensor).toArray(), row);
    isInTable[position - first] = 1;
    return row;
  };
  const tensorAt = (position: number): Tensor | undefined =>
    tangents.get(position) ?? (isInTable[position - first] ? table.select({ node: position - first }) : undefined);

  for (let at = first; at <= last; at++) {
    const operation = nodes[at].operation as Derivatives;
    if (!sweep.isOnPath(at)) continue;
    if (operation === WEIGHTED_SUM && !seeds.has(at)) {
      for (let k = starts[at], row = (at - first) * count; k < starts[at + 1]; k++) {
        // A factor of zero wins, as in `chainProduct`.
        if (slopes[k] === 0 || !sweep.isOnPath(inputs[k])) continue;
        for (let j = 0, source = rowOf(inputs[k]); j < count; j++) {
          if (rows[source + j] !== 0) rows[row + j] += rows[source + j] * slopes[k];
        }
      }
      isInTable[at - first] = 1;
      continue;
    }
    const given = list.inputsAt(at).map(tensorAt);
    if (given.every((tangent) => tangent === undefined)) continue;
    const tangent = conformBatch(operation.pushForward(given, list.valuesAt(at)), nodes[at], dim, count);
    // An input may be a result of another.
    tangents.set(at, seeds.get(at)?.add(tangent) ?? tangent);
  }
  return ends.map(tensorAt);
}

/** The blocks of a Jacobian, by output and then by input, unless sweeping line by line is needed or is faster. */
export function tryOneSweep(
  sweep: Sweep,
  ends: readonly number[],
  outputs: readonly Tensor[],
  inputs: readonly Tensor[],
  primed: readonly (readonly Record<string, number>[])[],
): Tensor[][] | undefined {
  const starts = [0];
  for (const input of inputs) starts.push(starts[starts.length - 1] + input.size);
  const count = starts[inputs.length];
  const dim = tryNameDirections(
    sweep,
    count,
    Math.min(
      count,
      outputs.reduce((sum, { size }) => sum + size, 0),
    ),
  );
  if (dim === undefined) return undefined;

  const seeds = new Map<number, Tensor>();
  inputs.forEach((input, j) => {
    const source = sweep.sources[j];
    if (!sweep.isOnPath(source)) return;
    // A tensor that is given twice has the directions of both.
    const seed =
      seeds.get(source) ?? Tensor.zeros({ ...shapeOf(input), [dim]: count }, { dtype: input.dtype as "float64" });
    for (let at = 0; at < input.size; at++) seed.data[at * count + starts[j] + at] = 1;
    seeds.set(source, seed);
  });
  return carry(sweep, seeds, dim, count, ends).map((tangents, i) =>
    inputs.map((input, j) => {
      const dtype = input.dtype as "float64";
      const shape = { ...shapeOf(outputs[i]), ...primed[i][j] };
      if (tangents === undefined) return Tensor.zeros(shape, { dtype });
      const own = inputs.length === 1 ? tangents : tangents.range({ [dim]: [starts[j], starts[j + 1]] });
      const block = own.reshape(shape);
      const isOnlyBlock = outputs.length * inputs.length === 1 && block.dtype === dtype && isWhole(block);
      return isOnlyBlock ? block : block.toDType(dtype);
    }),
  );
}
