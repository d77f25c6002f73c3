import { Random } from "@orthant/linalg-core";
import { Layout, Tensor } from "@orthant/tensor";
import { expect } from "vitest";

export function forSeeds(count, body) {
  for (let seed = 1; seed <= count; seed++) body(new Random(seed), seed);
}

export function shuffled(random, items) {
  const result = [...items];
  for (let i = result.length - 1; i > 0; i--) {
    const j = random.integer(i + 1);
    [result[i], result[j]] = [result[j], result[i]];
  }
  return result;
}

/** Some of the dimensions of a shape, in any order. */
export function someOf(random, shape) {
  return Object.fromEntries(shuffled(random, Object.entries(shape)).filter(() => random.integer(4) > 0));
}

export function randomShape(random, least = 1) {
  return Object.fromEntries(["a", "b", "c", "d"].map((dim) => [dim, least + random.integer(5 - least)]));
}

/** Random elements behind one of: dense, permuted, gapped and reversed, broadcast or masked storage. */
export function awkward(random, shape, { dtype = "float64", draw = () => random.uniform(-2, 2) } = {}) {
  const dims = Object.keys(shape);
  const dense = (sizes) => Tensor.fromFunction(sizes, draw, { dtype });
  const kind = dims.length === 0 ? 0 : random.integer(6);
  const [dim] = shuffled(random, dims);
  if (kind === 1) return dense(Object.fromEntries(shuffled(random, Object.entries(shape)))).reorder(...dims);
  if (kind === 2) return dense({ ...shape, [dim]: 2 * shape[dim] }).range({ [dim]: { step: -2 } });
  if (kind === 3)
    return dense({ ...shape, [dim]: 1 })
      .select({ [dim]: 0 })
      .broadcast(shape)
      .reorder(...dims);
  if (kind === 4) return dense({ ...shape, [dim]: shape[dim] + 2 }).mask({ [dim]: shape[dim] ? [1, 3] : [0, 2] });
  if (kind === 5) return dense({ spare: 2, ...shape }).select({ spare: 1 });
  return dense(shape);
}

export function indicesOf(shape) {
  const dims = Object.keys(shape);
  return Array.from(Layout.fromShape(Object.values(shape)).indices(), (index) =>
    Object.fromEntries(dims.map((dim, axis) => [dim, index[axis]])),
  );
}

/** The element at those entries of `index` that the tensor has. */
export function at(tensor, index) {
  return typeof tensor === "number"
    ? tensor
    : tensor.get(Object.fromEntries(tensor.dims.map((dim) => [dim, index[dim]])));
}

export function pick(shape, keep) {
  return Object.fromEntries(Object.entries(shape).filter(([dim]) => keep(dim)));
}

export function expectElements(tensor, shape, expected, tolerance = 0) {
  expect(tensor.shape).toEqual(shape);
  for (const index of indicesOf(shape)) {
    const [got, wanted] = [tensor.get(index), expected(index)];
    const isClose = Math.abs(got - wanted) <= tolerance * Math.max(1, Math.abs(wanted));
    if (!Object.is(got, wanted) && !isClose) expect({ index, value: got }).toEqual({ index, value: wanted });
  }
}

export function expectRefusal(body, code, message = /./) {
  expect(body).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }));
}

export function counting(shape, options?) {
  let next = 0;
  return Tensor.fromFunction(shape, () => next++, options);
}
