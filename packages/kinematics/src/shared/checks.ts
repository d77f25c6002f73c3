// Checks at the public edge. Each gives back the value that it let through.
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import type { Joints, Kinematics } from "../kinematics.js";

export function refuse(operation: string, expected: string, value: unknown): never {
  throw new InvalidValueError(operation, `expected ${expected}, got ${describeValue(value)}`);
}

export function checkObject<T>(operation: string, name: string, value: T): T & object {
  if (typeof value !== "object" || value === null) refuse(operation, `${name} to be an object`, value);
  return value;
}

/** Lets through an object of values by name. A `Map` or an array would pass for an empty or a wrong one. */
export function checkRecord<T>(operation: string, name: string, value: T): T & object {
  if (Object.prototype.toString.call(value) !== "[object Object]")
    refuse(operation, `${name} to be an object of values by name`, value);
  return value as T & object;
}

export function checkArray<T>(operation: string, name: string, value: readonly T[]): readonly T[] {
  if (!Array.isArray(value)) refuse(operation, `${name} to be an array`, value);
  return value;
}

export function checkFinite(operation: string, name: string, value: unknown): number {
  if (!Number.isFinite(value)) refuse(operation, `${name} to be a finite number`, value);
  return value as number;
}

export function checkPositive(operation: string, name: string, value: unknown): number {
  if (checkFinite(operation, name, value) <= 0) refuse(operation, `${name} to be positive`, value);
  return value as number;
}

export function checkNonNegative(operation: string, name: string, value: unknown): number {
  if (checkFinite(operation, name, value) < 0) refuse(operation, `${name} to be zero or more`, value);
  return value as number;
}

export function checkInteger(operation: string, name: string, value: unknown, least = -Infinity): number {
  if (!Number.isSafeInteger(value) || (value as number) < least) {
    refuse(operation, `${name} to be an integer${least > -Infinity ? ` of at least ${least}` : ""}`, value);
  }
  return value as number;
}

export function checkNumberList(operation: string, name: string, values: Joints): Joints {
  if (typeof values !== "object" || values === null || typeof values.length !== "number") {
    refuse(operation, `${name} to be an array of numbers`, values);
  }
  return values;
}

/** Lets through `count` finite numbers, or `otherCount` where that is given. */
export function checkNumbers(
  operation: string,
  name: string,
  values: Joints,
  count: number,
  otherCount = count,
): Joints {
  const { length } = checkNumberList(operation, name, values);
  if (length !== count && length !== otherCount) {
    throw new ShapeError(operation, `expected ${name} to have ${count} values, got ${length}`);
  }
  for (let i = 0; i < length; i++) {
    if (!Number.isFinite(values[i])) checkFinite(operation, `${name}[${i}]`, values[i]);
  }
  return values;
}

export function checkRobot<T extends Kinematics<unknown>>(operation: string, robot: T): T {
  if (typeof robot?.forward !== "function" || typeof robot.screwAxes !== "function") {
    refuse(operation, "a robot, such as an OpwRobot or a SerialChain", robot);
  }
  return robot;
}

export function checkCenterWeight(operation: string, weight: unknown = 0): number {
  if (typeof weight !== "number" || !(weight >= 0 && weight <= 1)) {
    refuse(operation, "centerWeight to be from 0 to 1", weight);
  }
  return weight;
}
