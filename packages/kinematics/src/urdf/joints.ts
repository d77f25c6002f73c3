// From a <joint> element to its value, with the defaults of the URDF specification.
import { Vector3 } from "@orthant/geometry";
import { describeValue } from "@orthant/linalg-core/support";
import { attributeOf, describeElement, type ElementReader } from "./elements.js";
import { JOINT_TYPES } from "./structure.js";
import type { UrdfJoint } from "./types.js";
import type { Element } from "./xml.js";

export function readJoint(reader: ElementReader, element: Element): UrdfJoint {
  const name = reader.text(element, "name");
  const type = reader.text(element, "type").toLowerCase() as UrdfJoint["type"];
  if (!JOINT_TYPES.includes(type)) {
    reader.fail(
      element,
      `expected the type of joint "${name}" to be one of ${JOINT_TYPES.join(", ")}, got ${describeValue(type)}`,
    );
  }
  const isBounded = type === "revolute" || type === "prismatic";
  const moves = isBounded || type === "continuous";
  /** Exporters leave anything in the axis and limits of a joint that has no use for them. */
  const ifMoving = <T>(read: () => T): T | undefined => (moves ? read() : reader.tolerate(read));
  const limit = isBounded ? reader.requiredChild(element, "limit") : ifMoving(() => reader.child(element, "limit"));
  const bound = (key: string): number | undefined => ifMoving(() => readBound(reader, limit, key));
  const mimic = moves ? reader.child(element, "mimic") : undefined;
  const travel = type === "continuous" ? Infinity : 0;
  return {
    name,
    type,
    parent: reader.text(reader.requiredChild(element, "parent"), "link"),
    child: reader.text(reader.requiredChild(element, "child"), "link"),
    origin: reader.origin(element),
    axis: ifMoving(() => readAxis(reader, element, moves)) ?? Vector3.unitX(),
    limit: isBounded ? { min: bound("lower") ?? 0, max: bound("upper") ?? 0 } : { min: 0 - travel, max: travel },
    velocity: bound("velocity"),
    effort: bound("effort"),
    mimic: mimic && {
      joint: reader.text(mimic, "joint"),
      multiplier: reader.numbers(mimic, "multiplier", 1)?.[0] ?? 1,
      offset: reader.numbers(mimic, "offset", 1)?.[0] ?? 0,
    },
  };
}

function readBound(reader: ElementReader, limit: Element | undefined, name: string): number | undefined {
  const infinite = /^([+-]?)inf(inity)?$/i.exec(attributeOf(limit, name) ?? "");
  if (infinite) return infinite[1] === "-" ? -Infinity : Infinity;
  return reader.numbers(limit, name, 1)?.[0];
}

function readAxis(reader: ElementReader, joint: Element, moves: boolean): Vector3 | undefined {
  const element = reader.child(joint, "axis");
  const axis = Vector3.fromArray(reader.numbers(element, "xyz", 3) ?? [1, 0, 0]).tryNormalize();
  if (!axis && moves)
    reader.fail(element ?? joint, `expected the axis of ${describeElement(joint)} to have a length, got zeros`);
  return axis;
}
