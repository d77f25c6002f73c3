// Every method of every value is called as plain JavaScript might call it. A call that works is found by trial, and
// then each of its arguments is spoiled in turn.
import { inspect } from "node:util";
import * as geometry from "@orthant/geometry";
import { OrthantError } from "@orthant/linalg-core";
import { expect, test } from "vitest";
import { FLAT, NAMED_VALUES, VALUES } from "./support/values.js";

const { Matrix2, Matrix3, Matrix4, Point2, Point3, Vector2, Vector3 } = geometry;
const JUNK = [
  null,
  "1",
  true,
  () => 1,
  1n,
  Symbol("junk"),
  [Symbol("junk"), 1n, 1n],
  { x: 1n, y: 1n, z: 1n, w: 1n },
  { translation: Symbol("junk"), rotation: 1n },
  { x: "1", y: "2", z: "3", w: "4" },
  ["1", "2", "3"],
];
const SIMPLE = [1, 0.25, 4, new Vector3(1, 5, 2), new Vector3(9, 6, 8), new Vector3(-3, 1, 1)];
const PLAUSIBLE = [
  ...SIMPLE,
  ...VALUES,
  ...VALUES.map((value) => value.toJSON()),
  ...[2, 3, 4, 6, 9, 16].map((length) => Array.from({ length }, (_, i) => Math.sin(i))),
  ...[Matrix2, Matrix3, Matrix4].map((Class) => Class.identity()).flatMap((m) => [m, m.toRows()]),
  FLAT,
  new geometry.Vector4(1, 2, 0, 0),
  new Vector3(1, 2, 0),
  "x",
  "yx",
  { count: 4 },
  { translation: Vector3.unitX(), rotation: 1, scale: 2 },
  { translation: Vector3.unitX(), rotation: geometry.UnitQuaternion.identity(), scale: 2 },
  { origin: Point2.origin(), direction: Vector2.unitX() },
  { start: 1 },
  { sequence: "zyx", frame: "intrinsic" },
  { linear: Vector2.unitX(), angular: 1 },
  { linear: Vector3.unitX(), angular: Vector3.unitY() },
  { fovY: 1, aspect: 1, near: 1, far: 2 },
  { left: 0, right: 1, bottom: 0, top: 1, near: 1, far: 2 },
];
/** Arithmetic on bare coordinates carries NaN along, as that on numbers does. */
const CARRIES_NAN =
  /^(Vector|UnitVector|Matrix|Point|Quaternion|DualQuaternion)|\.(lerp|.*[tT]ransform(Point|Vector))$/;

function attempt(call, args) {
  try {
    return { result: call(...args) };
  } catch (error) {
    if (!(error instanceof OrthantError)) throw error;
    return undefined;
  }
}

function* tuples(length, pool) {
  if (length === 0) yield [];
  else for (const rest of tuples(length - 1, pool)) for (const value of pool) yield [...rest, value];
}

/** Arguments that `call` accepts, as few as it needs. */
function findWorkingArguments(name, call, arity) {
  const few = [...SIMPLE, new geometry.Vector4(1, 2, 3, 4)];
  const plans = [
    [[]],
    tuples(1, PLAUSIBLE),
    PLAUSIBLE.flatMap((value) => [
      [value, 0.25],
      [value, value],
    ]),
  ];
  plans.push(tuples(arity, arity > 4 ? [1] : few), tuples(3, few), tuples(2, PLAUSIBLE));
  for (const plan of plans) {
    for (const args of plan) {
      if (attempt(call, args)) return args;
    }
  }
  return expect.fail(`found no call of ${name} that works`);
}

function faultsOf(name, call, arity) {
  const working = findWorkingArguments(name, call, arity);
  const faults = [];
  for (let i = 0; i < Math.max(arity, working.length); i++) {
    const withArgument = (value) => attempt(call, Object.assign([...working], { [i]: value }));
    const isRequired = i < working.length && !name.endsWith(".trim");
    for (const value of isRequired ? [undefined, {}, Object.create(null), ...JUNK] : JUNK) {
      if (withArgument(value)) faults.push(`${name} takes ${inspect(value)} as argument ${i}`);
    }
    for (const value of [Number.NaN, Infinity, new Point2(Number.NaN, 0), new Point3(0, Infinity, 0), Matrix3.zero()]) {
      const result = withArgument(value)?.result;
      const hasNaN = Number.isNaN(result) || JSON.stringify(result ?? null).includes("NaN");
      if (hasNaN && !CARRIES_NAN.test(name)) faults.push(`${name} gives NaN for ${value} as argument ${i}`);
    }
  }
  return faults;
}

function methodsOf(owner) {
  if (owner === Object.prototype || owner === Function.prototype) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(owner))
    .filter(([key, { value }]) => typeof value === "function" && key !== "constructor")
    .map(([key]) => key);
  return [...new Set([...own, ...methodsOf(Object.getPrototypeOf(owner))])];
}

test.each(NAMED_VALUES)("%s answers bad arguments with typed errors", (name, value) => {
  const Class = value.constructor;
  const before = JSON.stringify(value);
  const faults = [value, Class].flatMap((owner) =>
    methodsOf(owner).flatMap((key) => faultsOf(`${name}.${key}`, (...args) => owner[key](...args), owner[key].length)),
  );
  if (!/^(Rotation|UnitQuaternion|SvdBasis)/.test(name)) {
    faults.push(...faultsOf(name, (...args) => new Class(...args), Class.length));
  }
  expect(faults).toEqual([]);
  expect(JSON.stringify(value)).toBe(before);
});

const { fitPlane, fitCircle, fitSphere, fitIsometry2, fitIsometry3, convexHull2 } = geometry;

test.each(Object.entries({ fitPlane, fitCircle, fitSphere, fitIsometry2, fitIsometry3, convexHull2 }))(
  "%s answers bad arguments with typed errors",
  (name, call) => {
    expect(faultsOf(name, call, call.length)).toEqual([]);
  },
);

test("a misspelled option is named beside the right ones", () => {
  expect(() => new geometry.Curve3(FLAT, { close: true })).toThrow(
    'expected options { tolerance, closed }, got "close"',
  );
  expect(() => Vector2.zero().approxEquals(Vector2.zero(), { tolerance: 1 })).toThrow(
    /absolute, relative.*"tolerance"/,
  );
});
