// How the small values of this package are stored and compared: as their numbers in a fixed order.
import { type ApproxOptions, type FixedJson, Vector2 } from "@orthant/linalg-core";
import { decodeNumbers, encodeNumbers, openJsonForm } from "@orthant/linalg-core/support";

export const EXACTLY: ApproxOptions = { absolute: 0, relative: 0 };

/** A squared length this near to 1 is as near as dividing by the length would bring it. */
export const UNIT_SLACK = 1e-15;

export function toForm<Type extends string>(type: Type, numbers: ArrayLike<number>): FixedJson<Type> {
  return { type, version: 1, data: encodeNumbers(numbers) };
}

export function fromForm(json: unknown, type: string, count: number): number[] {
  return decodeNumbers(`${type}.fromJSON`, openJsonForm(json, type).data, count);
}

/** Compares two numbers by the rule that vectors apply to their components. */
export function isClose(a: number, b: number, options?: ApproxOptions): boolean {
  return new Vector2(a, 0).approxEquals({ x: b, y: 0 }, options);
}
