// Whatever JavaScript hands to a public call, the call works or throws one of our own errors.
import * as core from "@orthant/linalg-core";
import { expect, it } from "vitest";

const { Matrix, Matrix2, Matrix3, Matrix4, OrthantError, Permutation, Random, Vector, Vector2, Vector3, Vector4 } =
  core;

const HOSTILE = [Symbol("s"), 1n, Object.create(null), null, undefined, [Symbol("s"), 1n], [[1n]], { seed: 1n }];
const matrix = () => Matrix.identity(2);
const vector = () => Vector.ones(2);
const PLAUSIBLE = [() => 1, matrix, vector, () => [1, 0], () => new Vector3(1, 2, 3)];
const RECEIVERS = [
  matrix,
  vector,
  () => Permutation.identity(2),
  () => new Random(1),
  ...[Matrix2, Matrix3, Matrix4].map((Small) => () => Small.identity()),
  ...[Vector2, Vector3, Vector4].map((Fixed) => () => Fixed.unitX()),
];

function methodsOf(object) {
  const own = Object.entries(Object.getOwnPropertyDescriptors(object)).filter(
    ([name, { value }]) => typeof value === "function" && name !== "constructor",
  );
  const parent = Object.getPrototypeOf(object);
  const isRoot = parent === Object.prototype || parent === Function.prototype;
  return [...own.map(([name]) => name), ...(isRoot ? [] : methodsOf(parent))];
}

const isClass = (value) => String(value).startsWith("class");
const exported = Object.entries(core).filter(([name]) => !name.endsWith("Error"));
const calls = [
  ...exported.map(([name, f]) => [name, f.length, (args) => (isClass(f) ? new f(...args) : f(...args))]),
  ...exported.flatMap(([name, f]) =>
    (isClass(f) ? methodsOf(f) : []).map((key) => [`${name}.${key}`, f[key].length, (args) => f[key](...args)]),
  ),
  ...RECEIVERS.flatMap((make) =>
    methodsOf(make()).map((key) => [
      `${make().constructor.name}#${key}`,
      make()[key].length,
      (args) => make()[key](...args),
    ]),
  ),
];

/** One hostile argument among plausible ones of two kinds, which lets it reach the later checks. */
function* argumentLists(count) {
  for (let place = 0; place <= Math.min(count, 5); place++) {
    for (const first of PLAUSIBLE) {
      for (const rest of PLAUSIBLE.slice(0, 3)) {
        for (const hostile of HOSTILE) {
          yield Array.from({ length: Math.max(count, place + 1) }, (_, i) =>
            i === place ? hostile : (i ? rest : first)(),
          );
        }
      }
    }
  }
}

it("throws no bare error", () => {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 0;
  const faults = new Set();
  for (const [name, count, call] of calls) {
    for (const args of argumentLists(count)) {
      try {
        const result = call(args);
        result?.next?.();
      } catch (error) {
        if (!(error instanceof OrthantError)) faults.add(`${name}: ${error.message}`);
      }
    }
  }
  Error.stackTraceLimit = limit;
  expect(calls.length).toBeGreaterThan(400);
  expect([...faults]).toEqual([]);
});

it.each([
  ["outer", vector(), vector()],
  ["kronecker", matrix(), matrix()],
  ["matrixPower", matrix(), 2],
  ["vstack", [matrix()]],
  ["concatenate", [vector()]],
  ["removeRows", matrix(), 0],
  ["gemm", 1, matrix(), matrix(), 0, matrix()],
  ["mulUpdate", 1, matrix(), matrix(), 0, matrix()],
])("%s, which has no options, refuses them, and passes over an index", (name, ...args) => {
  const call = Reflect.get(core, name);
  expect(() => call(...args, { out: matrix() })).toThrow(`${name}: expected no options, got { out }`);
  expect(call(...args, 0, [])).toEqual(call(...args, {}));
});

it("refuses the options of a matrix on a vector, and a version that is no number", () => {
  expect(() => vector().sum({ per: "row" })).toThrow("expected no options");
  expect(() => Vector.fromArray([1], { dtype: "float32" })).toThrow("expected no options");
  expect(() => Vector.fromJSON({ type: "Vector", version: Symbol() })).toThrow(core.ParseError);
});
