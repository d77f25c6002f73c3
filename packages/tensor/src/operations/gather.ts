// Picking elements by a table of indices, and its transpose, which adds them back.
import { ShapeError } from "@orthant/linalg-core";
import { checkInteger, isList } from "../storage/checks.js";
import { copyRun } from "../storage/copy.js";
import { collect, fromValues } from "../storage/create.js";
import { denseLayout } from "../storage/layout/layout.js";
import { forEachRun } from "../storage/layout/walk.js";
import {
  axisOf,
  checkSharedSizes,
  describeShape,
  type Frame,
  sizeOf,
  stridesAlong,
  without,
} from "../storage/names.js";
import { elementSequence } from "../storage/readers.js";
import { blank, copyAs, frameOf, rowMajor, type Stored } from "../storage/stored.js";
import { checkNumeric } from "./checks.js";
import { type AnyTensor, apply, linearOperation, type Operation, untracked } from "./operation.js";

const NAME = "Tensor.gather";

/** A checked int32 copy of the indices, so that later changes to them cannot reach a derivative. */
function readIndices(source: Frame, dim: string, indices: AnyTensor | ArrayLike<number>): Stored {
  const given = isList(indices)
    ? fromValues(NAME, { [dim]: indices.length }, indices, { dtype: "float64" })
    : untracked(checkNumeric(NAME, indices));
  const next = elementSequence(given);
  const size = sizeOf(source, dim);
  return collect(NAME, rowMajor(given), "int32", () => {
    const index = checkInteger(NAME, "each index", next());
    if (index >= 0 && index < size) return index;
    throw new ShapeError(NAME, `expected indices of "${dim}" within ${describeShape(source)}, got ${index}`);
  });
}

export function gather(tensor: AnyTensor, dim: string, indices: AnyTensor | ArrayLike<number>): AnyTensor {
  const axis = axisOf(NAME, tensor, dim);
  return pickAlong(tensor, axis, readIndices(tensor, dim, indices));
}

function pickAlong(tensor: AnyTensor, axis: number, picks: Stored): AnyTensor {
  const dim = tensor.dims[axis];
  const source = frameOf(tensor);
  const rest = without(source.dims, [dim]);
  checkSharedSizes(NAME, { dims: rest, layout: denseLayout(rest.map((other) => sizeOf(source, other))) }, picks);
  const dims = [...rest.slice(0, axis), ...without(picks.dims, rest), ...rest.slice(axis)];
  const frame = { dims, layout: denseLayout(dims.map((name) => sizeOf(rest.includes(name) ? source : picks, name))) };

  /** Visits runs of `picked` together with the evenly spaced elements of `whole` that they correspond to. */
  function pair(
    picked: Stored,
    whole: Stored,
    visit: (n: number, k: number, dk: number, i: number, di: number) => void,
  ): void {
    const pitch = whole.layout.strides[axis];
    const wholeStrides = stridesAlong(whole, dims).map((stride, place) => (dims[place] === dim ? 0 : stride));
    const strides = [picked.layout.strides, wholeStrides, stridesAlong(picks, dims)];
    const table = picks.data as Int32Array;
    forEachRun(frame.layout.shape, strides, [picked.layout.offset, whole.layout.offset, 0], (n, at, step) => {
      if (step[2] === 0) visit(n, at[0], step[0], at[1] + table[at[2]] * pitch, step[1]);
      else
        for (let j = 0; j < n; j++)
          visit(1, at[0] + j * step[0], 0, at[1] + j * step[1] + table[at[2] + j * step[2]] * pitch, 0);
    });
  }
  const strided = (x: Stored): Stored => (x.offsets ? copyAs(NAME, x, rowMajor(x)) : x);

  const pick = (x: Stored): Stored => {
    const [result, whole] = [blank(NAME, frame, x.dtype), strided(x)];
    pair(result, whole, (n, k, dk, i, di) => copyRun(n, result.data, k, dk, whole.data, i, di));
    return result;
  };
  const scatter = (x: Stored): Stored => {
    const [result, picked] = [blank(NAME, rowMajor(source), x.dtype), strided(x)];
    const [totals, terms] = [result.data as Float64Array, picked.data as Float64Array];
    pair(picked, result, (n, k, dk, i, di) => {
      for (let j = 0; j < n; j++) totals[i + j * di] += terms[k + j * dk];
    });
    return result;
  };
  const picking: Operation = {
    ...linearOperation(NAME, "copies", pick, (g) => apply(scattering, g)),
    pushForward: ([tangent]) => pickAlong(tangent as AnyTensor, axis, picks),
  };
  const scattering: Operation = { ...linearOperation(NAME, dims, scatter, (g) => apply(picking, g)), batches: false };
  return apply(picking, tensor);
}
