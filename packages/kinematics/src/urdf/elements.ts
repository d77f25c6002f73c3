// From <link> and <joint> elements to their values, with the defaults of the URDF specification.
import { Isometry3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { describeValue } from "@orthant/linalg-core/support";
import { numberHint, parseDecimal } from "../shared/text.js";
import type { UrdfGeometry, UrdfJoint, UrdfLink } from "./types.js";
import { type Element, failAt } from "./xml.js";

const JOINT_TYPES = ["revolute", "continuous", "prismatic", "fixed", "floating", "planar"];

/** Names match in any letter case: an `<Origin>` passed over would silently give another robot. */
export function childrenNamed(element: Element, name: string): Element[] {
  return element.children.filter((child) => child.name.toLowerCase() === name);
}

export function attributeOf(element: Element | undefined, name: string): string | undefined {
  for (const [key, value] of element?.attributes ?? []) if (key.toLowerCase() === name) return value.trim();
  return undefined;
}

/** Whether `written` is `name` with one letter added, dropped or changed, or with two neighbors swapped. */
function isMisspelling(written: string, name: string): boolean {
  const text = written.toLowerCase();
  if (text === name || Math.abs(text.length - name.length) > 1) return false;
  let at = 0;
  while (text[at] === name[at]) at++;
  const restMatches = (inText: number, inName: number): boolean => text.slice(at + inText) === name.slice(at + inName);
  const isSwap = text[at] === name[at + 1] && text[at + 1] === name[at] && restMatches(2, 2);
  return isSwap || restMatches(1, 0) || restMatches(0, 1) || restMatches(1, 1);
}

export class ElementReader {
  private readonly operation: string;

  constructor(operation: string) {
    this.operation = operation;
  }

  link(element: Element): UrdfLink {
    const collisions = this.children(element, "collision").map((collision) => ({
      origin: this.origin(collision),
      geometry: this.geometry(this.requiredChild(collision, "geometry")),
    }));
    return { name: this.text(element, "name"), collisions };
  }

  joint(element: Element): UrdfJoint {
    const name = this.text(element, "name");
    const type = this.text(element, "type").toLowerCase() as UrdfJoint["type"];
    if (!JOINT_TYPES.includes(type)) {
      this.fail(
        element,
        `expected the type of joint "${name}" to be one of ${JOINT_TYPES.join(", ")}, got ${describeValue(type)}`,
      );
    }
    const isBounded = type === "revolute" || type === "prismatic";
    const moves = isBounded || type === "continuous";
    const limit = isBounded ? this.requiredChild(element, "limit") : this.child(element, "limit");
    const mimic = moves ? this.child(element, "mimic") : undefined;
    const travel = type === "continuous" ? Infinity : 0;
    return {
      name,
      type,
      parent: this.text(this.requiredChild(element, "parent"), "link"),
      child: this.text(this.requiredChild(element, "child"), "link"),
      origin: this.origin(element),
      axis: this.axis(element, moves),
      limit: isBounded
        ? { min: this.bound(limit, "lower") ?? 0, max: this.bound(limit, "upper") ?? 0 }
        : { min: 0 - travel, max: travel },
      velocity: this.bound(limit, "velocity"),
      effort: this.bound(limit, "effort"),
      mimic: mimic && {
        joint: this.text(mimic, "joint"),
        multiplier: this.numbers(mimic, "multiplier", 1)?.[0] ?? 1,
        offset: this.numbers(mimic, "offset", 1)?.[0] ?? 0,
      },
    };
  }

  private fail(element: Element, problem: string): never {
    failAt(this.operation, element, problem);
  }

  /** Unknown names are extensions, but one that all but spells a missing name would silently give another robot. */
  private children(element: Element, name: string): Element[] {
    const found = childrenNamed(element, name);
    const slip = found.length === 0 && element.children.find((child) => isMisspelling(child.name, name));
    if (slip) this.fail(slip, `expected <${name}> in ${describeElement(element)}, got <${slip.name}>`);
    return found;
  }

  private child(element: Element, name: string): Element | undefined {
    const [first, second] = this.children(element, name);
    if (second) this.fail(second, `expected one <${name}> in ${describeElement(element)}, got several`);
    return first;
  }

  private requiredChild(element: Element, name: string): Element {
    return (
      this.child(element, name) ?? this.fail(element, `expected <${name}> in ${describeElement(element)}, got none`)
    );
  }

  private text(element: Element, name: string): string {
    return (
      attributeOf(element, name) || this.fail(element, `expected the attribute ${name} on <${element.name}>, got none`)
    );
  }

  private numbers(element: Element | undefined, name: string, ...counts: number[]): number[] | undefined {
    const text = attributeOf(element, name);
    if (element === undefined) return undefined;
    if (text === undefined) {
      const slip = [...element.attributes.keys()].find((key) => isMisspelling(key, name));
      if (slip) this.fail(element, `expected the attribute ${name} on <${element.name}>, got ${slip}`);
      return undefined;
    }
    const values = text.split(/\s+/, 5).map(parseDecimal);
    if (counts.includes(values.length) && values.every(Number.isFinite)) return values;
    const expected = counts[0] === 1 ? "a finite number" : `${counts[0]} finite numbers separated by spaces`;
    const hint = /\$[{(]/.test(text) ? "; this is xacro, which readXacro expands" : numberHint(text);
    return this.fail(
      element,
      `expected ${name} of <${element.name}> to be ${expected}, got ${describeValue(text)}${hint}`,
    );
  }

  private bound(element: Element | undefined, name: string): number | undefined {
    const infinite = /^([+-]?)inf(inity)?$/i.exec(attributeOf(element, name) ?? "");
    if (infinite) return infinite[1] === "-" ? -Infinity : Infinity;
    return this.numbers(element, name, 1)?.[0];
  }

  private sizes(element: Element, name: string, count: number): number[] {
    this.text(element, name);
    const values = this.numbers(element, name, count) as number[];
    if (values.some((value) => value < 0))
      this.fail(element, `expected ${name} of <${element.name}> to be zero or more, got ${values.join(" ")}`);
    return values;
  }

  private origin(parent: Element): Isometry3 {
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

  private axis(joint: Element, moves: boolean): Vector3 {
    const element = this.child(joint, "axis");
    const axis = Vector3.fromArray(this.numbers(element, "xyz", 3) ?? [1, 0, 0]).tryNormalize();
    if (!axis && moves)
      this.fail(element ?? joint, `expected the axis of ${describeElement(joint)} to have a length, got zeros`);
    return axis ?? new Vector3(1, 0, 0);
  }

  private geometry(element: Element): UrdfGeometry {
    if (element.children.length !== 1)
      this.fail(element, `expected one shape in <geometry>, got ${element.children.length}`);
    const [shape] = element.children;
    const type = shape.name.toLowerCase();
    switch (type) {
      case "box":
        return { type, size: Vector3.fromArray(this.sizes(shape, "size", 3)) };
      case "sphere":
        return { type, radius: this.sizes(shape, "radius", 1)[0] };
      case "cylinder":
      case "capsule":
        return { type, radius: this.sizes(shape, "radius", 1)[0], length: this.sizes(shape, "length", 1)[0] };
      case "mesh": {
        const [x, y = x, z = x] = this.numbers(shape, "scale", 3, 1) ?? [1];
        return { type, filename: this.text(shape, "filename"), scale: new Vector3(x, y, z) };
      }
      default:
        return this.fail(shape, `expected a box, sphere, cylinder, capsule or mesh, got <${shape.name}>`);
    }
  }
}

function describeElement(element: Element): string {
  const name = attributeOf(element, "name");
  return name ? `${element.name} "${name}"` : `<${element.name}>`;
}
