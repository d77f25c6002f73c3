// The JSON form of a model: its own fields, with each value in that value's form.
import { Isometry3, Point3, Vector3 } from "@orthant/geometry";
import { Matrix3, ParseError } from "@orthant/linalg-core";
import { decodeNumber, decodeNumbers, encodeNumber, type JsonForm, openJsonForm } from "@orthant/linalg-core/support";
import { refuse } from "../shared/checks.js";
import { parseStored } from "../shared/stored.js";
import { checkCount, type Fail, findRoot, JOINT_TYPES, withFreeLeaders } from "./structure.js";
import type { UrdfCollision, UrdfGeometry, UrdfInertial, UrdfJoint, UrdfLink, UrdfMaterial } from "./types.js";

const OPERATION = "UrdfModel.fromJSON";

/**
 * The JSON form of a {@link UrdfModel}.
 * @category Robot files
 */
export interface UrdfModelJson extends JsonForm<"UrdfModel"> {
  readonly name: string;
  readonly root: string;
  readonly links: readonly object[];
  readonly joints: readonly object[];
  readonly defaultTip: string;
  readonly warnings: readonly string[];
}

interface ModelData {
  readonly name: string;
  readonly root: string;
  readonly links: readonly UrdfLink[];
  readonly joints: readonly UrdfJoint[];
  readonly warnings: readonly string[];
}

type Fields = Readonly<Record<string, unknown>>;

export function encodeModel(model: ModelData & { readonly defaultTip: string }): UrdfModelJson {
  const { name, root, links, joints, defaultTip, warnings } = model;
  const form = { type: "UrdfModel", version: 1, name, root, links, joints, defaultTip, warnings };
  return JSON.parse(JSON.stringify(form, (_, value) => (typeof value === "number" ? encodeNumber(value) : value)));
}

export function decodeModel(json: unknown): ModelData {
  const form = openJsonForm(json, "UrdfModel");
  return parseStored(OPERATION, () => {
    const links = list(form, "links", (link) => decodeLink(fields(link, "a link")));
    const joints = list(form, "joints", (joint) => decodeJoint(fields(joint, "a joint")));
    checkCount(OPERATION, links, joints);
    if (links.length === 0) refuse(OPERATION, "a link", undefined);
    const fail: Fail = (_, problem) => {
      throw new ParseError(OPERATION, problem);
    };
    const root = findRoot(links, joints, fail);
    const warnings = list(form, "warnings", (warning) => text({ warning }, "warning"));
    return { name: text(form, "name"), root, links, joints: withFreeLeaders(joints, fail), warnings };
  });
}

function fields(value: unknown, name: string): Fields {
  return typeof value === "object" && value !== null
    ? (value as Fields)
    : refuse(OPERATION, `${name} as an object`, value);
}

function text(holder: Fields, key: string): string {
  return typeof holder[key] === "string" ? holder[key] : refuse(OPERATION, `${key} to be a string`, holder[key]);
}

function list<T>(holder: Fields, key: string, decode: (item: unknown) => T): T[] {
  return Array.isArray(holder[key])
    ? Array.from(holder[key], decode)
    : refuse(OPERATION, `${key} to be a list`, holder[key]);
}

function optional<T>(holder: Fields, key: string, decode: (holder: Fields, key: string) => T): T | undefined {
  return holder[key] === undefined ? undefined : decode(holder, key);
}

function bound(holder: Fields, key: string): number {
  const value = decodeNumber(OPERATION, holder[key]);
  return Number.isNaN(value) ? refuse(OPERATION, `${key} to be a number`, value) : value;
}

function checked(key: string, values: readonly number[], least = -Infinity): void {
  const fault = values.find((value) => !(Number.isFinite(value) && value >= least));
  if (fault !== undefined) refuse(OPERATION, `${key} to be finite${least === 0 ? ", and zero or more" : ""}`, fault);
}

function finite(holder: Fields, key: string, least?: number): number {
  const value = decodeNumber(OPERATION, holder[key]);
  checked(key, [value], least);
  return value;
}

function vector(holder: Fields, key: string, least?: number): Vector3 {
  const value = Vector3.fromJSON(holder[key]);
  checked(key, value.toArray(), least);
  return value;
}

function decodeOrigin(holder: Fields): Isometry3 {
  const origin = Isometry3.fromJSON(holder.origin);
  checked("origin", origin.translation.toArray());
  return origin;
}

function decodeGeometry(shape: Fields): UrdfGeometry {
  const { type } = shape;
  if (type === "box") return { type, size: vector(shape, "size", 0) };
  if (type === "sphere") return { type, radius: finite(shape, "radius", 0) };
  if (type === "mesh") return { type, filename: text(shape, "filename"), scale: vector(shape, "scale") };
  if (type !== "cylinder" && type !== "capsule") refuse(OPERATION, "a box, sphere, cylinder, capsule or mesh", type);
  return { type, radius: finite(shape, "radius", 0), length: finite(shape, "length", 0) };
}

function decodePlacedShape(item: unknown): UrdfCollision {
  const placed = fields(item, "a shape");
  return { origin: decodeOrigin(placed), geometry: decodeGeometry(fields(placed.geometry, "geometry")) };
}

function decodeMaterial(visual: Fields, key: string): UrdfMaterial {
  const material = fields(visual[key], key);
  const color = optional(material, "color", () => decodeNumbers(OPERATION, material.color, 4));
  checked("color", color ?? [], 0);
  return {
    name: text(material, "name"),
    color: color as UrdfMaterial["color"],
    texture: optional(material, "texture", text),
  };
}

function decodeInertial(link: Fields, key: string): UrdfInertial {
  const { mass, center, inertia } = fields(link[key], key);
  return { mass: decodeNumber(OPERATION, mass), center: Point3.fromJSON(center), inertia: Matrix3.fromJSON(inertia) };
}

function decodeLink(link: Fields): UrdfLink {
  return {
    name: text(link, "name"),
    collisions: list(link, "collisions", decodePlacedShape),
    visuals: list(link, "visuals", (visual) => ({
      ...decodePlacedShape(visual),
      material: optional(visual as Fields, "material", decodeMaterial),
    })),
    inertial: optional(link, "inertial", decodeInertial),
  };
}

function decodeJoint(joint: Fields): UrdfJoint {
  const type = text(joint, "type") as UrdfJoint["type"];
  if (!JOINT_TYPES.includes(type)) refuse(OPERATION, `a joint's type to be one of ${JOINT_TYPES.join(", ")}`, type);
  const axis = vector(joint, "axis");
  if (Math.abs(axis.norm() - 1) > 1e-12) refuse(OPERATION, "an axis of length 1", axis.norm());
  const limit = fields(joint.limit, "limit");
  const mimic = optional(joint, "mimic", () => fields(joint.mimic, "mimic"));
  return {
    name: text(joint, "name"),
    type,
    parent: text(joint, "parent"),
    child: text(joint, "child"),
    origin: decodeOrigin(joint),
    axis: axis.normalize(),
    limit: { min: bound(limit, "min"), max: bound(limit, "max") },
    velocity: optional(joint, "velocity", bound),
    effort: optional(joint, "effort", bound),
    mimic: mimic && {
      joint: text(mimic, "joint"),
      multiplier: finite(mimic, "multiplier"),
      offset: finite(mimic, "offset"),
    },
  };
}
