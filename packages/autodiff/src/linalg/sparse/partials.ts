// The derivatives of one operation's output by one input, element by element, from the operation's own rules. Along the
// dimensions that it does not mix, all elements are served by one pass. So an element-wise operation takes one, and any
// other takes one for each element of the input that is mixed, or of the output if those are fewer.
import { type Operand, type Operation, Tensor } from "@orthant/tensor";
import { conform, shapeOf } from "../../tracking.js";
import { checkEntryCount } from "./rows.js";

/** Item k says that an element of the output has the derivative `slopes[k]` by element `places[k]` of the input. */
export interface Partials {
  /** Where each element's items start. Without it, element i has item i. */
  readonly starts?: Int32Array;
  /** Without it, item i is by element i. */
  readonly places?: Int32Array;
  readonly slopes: Float64Array;
}

/** Zeros stay entries within blocks up to this size, so that the pattern does not change with the values. */
const GREATEST_FULL_BLOCK = 16;

/** A derivative's elements in the row-major order of the value that it belongs to. It may be a view. */
export function elementsAs(derivative: Tensor, value: Tensor): Float64Array {
  const whole = conform(derivative, { dims: value.dims, layout: value.layout, dtype: "float64" });
  const { layout, offsets } = whole;
  if (offsets || !layout.isContiguous()) return whole.clone().data as Float64Array;
  return (whole.data as Float64Array).subarray(layout.offset, layout.offset + layout.size);
}

/** For each index over `dims` of `over`, the row-major place in `target` that has its part along `shared`. */
function placesIn(target: Tensor, shared: readonly string[], over: Tensor, dims: readonly string[]): Int32Array {
  const sizes = dims.map((dim) => over.shape[dim]);
  const places = new Int32Array(sizes.reduce((a, b) => a * b, 1));
  for (let axis = dims.length - 1, done = 1; axis >= 0; done *= sizes[axis--]) {
    const later = target.layout.shape.slice(target.dims.indexOf(dims[axis]) + 1);
    const stride = shared.includes(dims[axis]) ? later.reduce((a, b) => a * b, 1) : 0;
    for (let k = done, end = done * sizes[axis]; k < end; k++) places[k] = places[k - done] + stride;
  }
  return places;
}

/** 1 at one index of `dims`, and repeated along the other dimensions. */
function unit(model: Tensor, dims: readonly string[], at: number): Tensor {
  const seed = Tensor.zeros(Object.fromEntries(dims.map((dim) => [dim, model.shape[dim]])), {
    dtype: model.dtype as "float64",
  });
  seed.data[at] = 1;
  return seed.broadcast(shapeOf(model)).reorder(...model.dims);
}

/** `values` holds the inputs, and then the output. */
export function partialsOf(operation: Operation, values: readonly Operand[], position: number): Partials {
  const [input, output] = [values[position], values[values.length - 1]] as Tensor[];
  const mixed = (operation.mixes ?? input.dims) as readonly string[];
  const shared = input.dims.filter((dim) => output.dims.includes(dim) && !mixed.includes(dim));
  const [inner, outer] = [input, output].map(({ dims }) => dims.filter((dim) => !shared.includes(dim)));
  const forward = (at: number): Float64Array => {
    const tangents = values.slice(1).map((_, k) => (k === position ? unit(input, inner, at) : undefined));
    return elementsAs(operation.pushForward(tangents, values), output);
  };
  const backward = (at: number): Float64Array =>
    elementsAs(operation.pullBack(unit(output, outer, at), position, values), input);
  if (inner.length === 0) {
    const isAligned = outer.length === 0 && input.dims.every((dim, axis) => dim === output.dims[axis]);
    return { places: isAligned ? undefined : placesIn(input, shared, output, output.dims), slopes: forward(0) };
  }

  const [innerPlaces, outerPlaces] = [placesIn(input, inner, input, inner), placesIn(output, outer, output, outer)];
  const isForward = innerPlaces.length < outerPlaces.length;
  const bases = isForward ? placesIn(input, shared, output, output.dims) : placesIn(output, shared, input, input.dims);
  const keepsZeros = innerPlaces.length <= GREATEST_FULL_BLOCK;
  let count = 0;
  const passes = Array.from(isForward ? innerPlaces : outerPlaces, (offset, at) => {
    const pass = sift(isForward ? forward(at) : backward(at), bases, offset, keepsZeros);
    count = checkEntryCount(count + pass.slopes.length, `the derivative of ${operation.name}`);
    return isForward
      ? { ...pass, outputs: pass.own, inputs: pass.others }
      : { ...pass, outputs: pass.others, inputs: pass.own };
  });
  return groupByOutput(passes, output.size, count);
}

/** The slopes of one pass that are kept, with their own places and those of the elements that were seeded for them. */
function sift(found: Float64Array, bases: Int32Array, offset: number, keepsZeros: boolean) {
  let count = 0;
  for (let i = 0; i < found.length; i++) if (keepsZeros || found[i] !== 0) count++;
  const [own, others, slopes] = [new Int32Array(count), new Int32Array(count), new Float64Array(count)];
  for (let i = 0, k = 0; k < count; i++) {
    if (!keepsZeros && found[i] === 0) continue;
    own[k] = i;
    others[k] = bases[i] + offset;
    slopes[k++] = found[i];
  }
  return { own, others, slopes };
}

function groupByOutput(
  passes: readonly { outputs: Int32Array; inputs: Int32Array; slopes: Float64Array }[],
  size: number,
  count: number,
): Partials {
  const starts = new Int32Array(size + 1);
  for (const { outputs } of passes) for (let k = 0; k < outputs.length; k++) starts[outputs[k] + 1]++;
  for (let i = 0; i < size; i++) starts[i + 1] += starts[i];
  const next = starts.slice();
  const [places, slopes] = [new Int32Array(count), new Float64Array(count)];
  for (const pass of passes) {
    for (let k = 0; k < pass.outputs.length; k++) {
      const item = next[pass.outputs[k]]++;
      places[item] = pass.inputs[k];
      slopes[item] = pass.slopes[k];
    }
  }
  return { starts, places, slopes };
}
