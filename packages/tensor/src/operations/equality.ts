import type { ApproxOptions } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { invalid } from "../storage/checks.js";
import { sizeOf } from "../storage/names.js";
import { elementSequence } from "../storage/readers.js";
import { stretch } from "../storage/stored.js";
import { checkNumeric, checkTensor } from "./checks.js";
import { type AnyTensor, untracked } from "./operation.js";

function everyPair(a: AnyTensor, b: AnyTensor, agree: (x: number, y: number) => boolean): boolean {
  if (a.rank !== b.rank || a.dims.some((dim) => sizeOf(a, dim) !== sizeOf(b, dim))) return false;
  const [first, second] = [elementSequence(untracked(a)), elementSequence(stretch(untracked(b), a))];
  for (let i = 0; i < a.size; i++) if (!agree(first() as number, second() as number)) return false;
  return true;
}

export function equals(a: AnyTensor, b: AnyTensor): boolean {
  return everyPair(a, checkTensor("Tensor.equals", b), (x, y) => x === y);
}

export function approxEquals(a: AnyTensor, b: AnyTensor, options: ApproxOptions = {}): boolean {
  const name = "Tensor.approxEquals";
  const single = [a, b].map((tensor) => checkNumeric(name, tensor).dtype).includes("float32");
  const given = readOptions(name, options, ["absolute", "relative"]);
  const isDefault = given.absolute === undefined && given.relative === undefined;
  const defaults = single ? { absolute: 1e-6, relative: 1e-5 } : { absolute: 1e-12, relative: 1e-9 };
  const { absolute = 0, relative = 0 } = isDefault ? defaults : given;
  for (const bound of [absolute, relative]) {
    if (typeof bound !== "number" || !(bound >= 0)) throw invalid(name, "tolerances of 0 or more", bound);
  }
  return everyPair(a, b, (x, y) => {
    const gap = Math.abs(x - y);
    return x === y || (gap < Infinity && (gap <= absolute || gap <= relative * Math.max(Math.abs(x), Math.abs(y))));
  });
}
