// Children, attributes and numbers of the elements of a URDF or SRDF file.
import { Isometry3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { ParseError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import { isMisspelling } from "../shared/spelling.js";
import { numberHint, parseDecimal } from "../shared/text.js";
import { type Element, failAt } from "./xml.js";

const MOST_WARNINGS = 1000;

/** Names match in any letter case: an `<Origin>` passed over would silently give another robot. */
export function childrenNamed(element: Element, name: string): Element[] {
  return element.children.filter((child) => child.name.toLowerCase() === name);
}

export function attributeOf(element: Element | undefined, name: string): string | undefined {
  for (const [key, value] of element?.attributes ?? []) if (key.toLowerCase() === name) return value.trim();
  return undefined;
}

export function describeElement(element: Element): string {
  const name = attributeOf(element, "name");
  return name ? `${element.name} "${name}"` : `<${element.name}>`;
}

export class ElementReader {
  /** What was passed over, each with its line. */
  readonly warnings: string[] = [];
  private readonly operation: string;

  constructor(operation: string) {
    this.operation = operation;
  }

  fail(element: Element, problem: string): never {
    failAt(this.operation, element, problem);
  }

  warn({ line, file }: Element, problem: string): void {
    this.keep(`line ${line}: ${problem}${file === undefined ? "" : ` (in ${file})`}`);
  }

  /** For what a robot can move without: a fault becomes a warning, and the result is `undefined`. */
  tolerate<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      this.keep(error.message.slice(this.operation.length + 2));
      return undefined;
    }
  }

  /** Unknown names are extensions, but one that all but spells a missing name would silently give another robot. */
  children(element: Element, name: string): Element[] {
    const found = childrenNamed(element, name);
    const slip = found.length === 0 && element.children.find((child) => isMisspelling(child.name, name));
    if (slip) this.fail(slip, `expected <${name}> in ${describeElement(element)}, got <${slip.name}>`);
    return found;
  }

  /** Of several, the first counts, as in urdfdom. */
  child(element: Element, name: string): Element | undefined {
    const [first, second] = this.children(element, name);
    if (second)
      this.warn(second, `expected one <${name}> in ${describeElement(element)}, got several; the first counts`);
    return first;
  }

  requiredChild(element: Element, name: string): Element {
    return (
      this.child(element, name) ?? this.fail(element, `expected <${name}> in ${describeElement(element)}, got none`)
    );
  }

  text(element: Element, name: string): string {
    return (
      attributeOf(element, name) || this.fail(element, `expected the attribute ${name} on <${element.name}>, got none`)
    );
  }

  numbers(element: Element | undefined, name: string, ...counts: number[]): number[] | undefined {
    const text = attributeOf(element, name);
    if (element === undefined) return undefined;
    if (text === undefined) {
      const slip = [...element.attributes.keys()].find((key) => isMisspelling(key, name));
      if (slip) this.fail(element, `expected the attribute ${name} on <${element.name}>, got ${slip}`);
      return undefined;
    }
    const values = text.split(/\s+/, Math.max(...counts) + 1).map(parseDecimal);
    if (counts.includes(values.length) && values.every(Number.isFinite)) return values;
    const expected = counts[0] === 1 ? "a finite number" : `${counts[0]} finite numbers separated by spaces`;
    const hint = /\$[{(]/.test(text) ? "; this is xacro, which readXacro expands" : numberHint(text);
    return this.fail(
      element,
      `expected ${name} of <${element.name}> to be ${expected}, got ${describeValue(text)}${hint}`,
    );
  }

  requiredNumbers(element: Element, name: string, ...counts: number[]): number[] {
    this.text(element, name);
    return this.numbers(element, name, ...counts) as number[];
  }

  origin(parent: Element): Isometry3 {
    const origin = this.child(parent, "origin");
    const [x, y, z] = this.numbers(origin, "xyz", 3) ?? [0, 0, 0];
    const [roll, pitch, yaw] = this.numbers(origin, "rpy", 3) ?? [0, 0, 0];
    const quaternion = this.numbers(origin, "quat_xyzw", 4);
    if (!origin || !quaternion) return new Isometry3(new Vector3(x, y, z), UnitQuaternion.fromEuler(roll, pitch, yaw));
    if (attributeOf(origin, "rpy") !== undefined) this.fail(origin, "expected rpy or quat_xyzw on <origin>, got both");
    if (quaternion.every((value) => value === 0)) this.fail(origin, "expected quat_xyzw to have a length, got zeros");
    return new Isometry3(
      new Vector3(x, y, z),
      UnitQuaternion.fromXyzw(quaternion[0], quaternion[1], quaternion[2], quaternion[3]),
    );
  }

  private keep(warning: string): void {
    if (this.warnings.length < MOST_WARNINGS) this.warnings.push(warning);
  }
}
