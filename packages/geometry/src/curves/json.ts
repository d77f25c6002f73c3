import { ParseError } from "@orthant/linalg-core";
import { decodeNumber, decodeNumbers, describeValue, encodeNumbers, openJsonForm } from "@orthant/linalg-core/support";
import type { Polyline } from "./polyline.js";
import type { CurveJson, CurveOptions } from "./types.js";

export function curveToJson<Type extends string>(type: Type, line: Polyline): CurveJson<Type> {
  return { type, version: 1, points: encodeNumbers(line.points), closed: line.isClosed, tolerance: line.tolerance };
}

/** The arguments that rebuild a stored curve. */
export function curveFromJson(json: unknown, type: string): [number[], CurveOptions] {
  const operation = `${type}.fromJSON`;
  const { points, closed, tolerance } = openJsonForm(json, type);
  if (typeof closed !== "boolean") {
    throw new ParseError(operation, `expected closed to be true or false, got ${describeValue(closed)}`);
  }
  return [decodeNumbers(operation, points), { closed, tolerance: decodeNumber(operation, tolerance) }];
}
