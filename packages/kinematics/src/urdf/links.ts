// From a <link> element to its value. A robot moves and collides without its looks and masses, so a fault in those is
// a warning, as in urdfdom.
import { Point3, Vector3 } from "@orthant/geometry";
import { Matrix3 } from "@orthant/linalg-core";
import { attributeOf, childrenNamed, type ElementReader } from "./elements.js";
import type { UrdfCollision, UrdfGeometry, UrdfInertial, UrdfLink, UrdfMaterial, UrdfVisual } from "./types.js";
import type { Element } from "./xml.js";

const SHAPES = ["box", "sphere", "cylinder", "capsule", "mesh"];

export function readLinks(reader: ElementReader, robot: Element, elements: readonly Element[]): UrdfLink[] {
  const materialOf = materialReader(reader, robot, elements);
  const readVisual = (visual: Element): UrdfVisual | undefined =>
    reader.tolerate(() => ({ ...readPlacedShape(reader, visual), material: materialOf(visual) }));
  return elements.map((link) => ({
    name: reader.text(link, "name"),
    collisions: reader.children(link, "collision").map((collision) => readPlacedShape(reader, collision)),
    visuals:
      reader.tolerate(() => reader.children(link, "visual"))?.flatMap((visual) => readVisual(visual) ?? []) ?? [],
    inertial: (reader.tolerate(() => [readInertial(reader, link)]) ?? [unknownInertial()])[0],
  }));
}

function readPlacedShape(reader: ElementReader, element: Element): UrdfCollision {
  return { origin: reader.origin(element), geometry: readGeometry(reader, reader.requiredChild(element, "geometry")) };
}

function readGeometry(reader: ElementReader, element: Element): UrdfGeometry {
  const shape = element.children.find(({ name }) => SHAPES.includes(name.toLowerCase()));
  if (!shape) {
    const [other] = element.children;
    reader.fail(
      other ?? element,
      `expected a box, sphere, cylinder, capsule or mesh, got ${other ? `<${other.name}>` : "none"}`,
    );
  }
  for (const other of element.children) {
    if (other !== shape)
      reader.warn(other, `expected one shape in <geometry>, got <${other.name}> too; it is left out`);
  }
  const sizes = (name: string, count: number): number[] => {
    const values = reader.requiredNumbers(shape, name, count);
    if (values.some((value) => value < 0))
      reader.fail(shape, `expected ${name} of <${shape.name}> to be zero or more, got ${values.join(" ")}`);
    return values;
  };
  const type = shape.name.toLowerCase() as UrdfGeometry["type"];
  switch (type) {
    case "box":
      return { type, size: Vector3.fromArray(sizes("size", 3)) };
    case "sphere":
      return { type, radius: sizes("radius", 1)[0] };
    case "mesh": {
      const [x, y = x, z = x] = reader.numbers(shape, "scale", 3, 1) ?? [1];
      return { type, filename: reader.text(shape, "filename"), scale: new Vector3(x, y, z) };
    }
    default:
      return { type, radius: sizes("radius", 1)[0], length: sizes("length", 1)[0] };
  }
}

function readInertial(reader: ElementReader, link: Element): UrdfInertial | undefined {
  const element = reader.child(link, "inertial");
  if (!element?.children.length) return undefined;
  const [mass] = reader.requiredNumbers(reader.requiredChild(element, "mass"), "value", 1);
  const { translation, rotation } = reader.origin(element);
  const center = Point3.fromArray(translation.toArray());
  const tensor = reader.child(element, "inertia");
  if (!tensor) {
    reader.warn(element, "expected <inertia> in <inertial>, got none; the link is a point mass");
    return { mass, center, inertia: Matrix3.zero() };
  }
  const [xx, yy, zz] = ["ixx", "iyy", "izz"].map((name) => reader.requiredNumbers(tensor, name, 1)[0]);
  // The six names are a letter apart, so a missing product is told from a misspelled one by the count.
  const isDiagonal = tensor.attributes.size === 3;
  const [xy, xz, yz] = ["ixy", "ixz", "iyz"].map((name) =>
    isDiagonal ? 0 : reader.requiredNumbers(tensor, name, 1)[0],
  );
  const axes = rotation.toMatrix();
  const { m00, m01, m02, m11, m12, m22 } = axes
    .matmul(new Matrix3(xx, xy, xz, xy, yy, yz, xz, yz, zz))
    .matmul(axes.transpose());
  return { mass, center, inertia: new Matrix3(m00, m01, m02, m01, m11, m12, m02, m12, m22) };
}

/** Unlike a missing `<inertial>`, one that cannot be read must not pass for a link without mass. */
function unknownInertial(): UrdfInertial {
  return { mass: Number.NaN, center: Point3.origin(), inertia: Matrix3.zero() };
}

/** Gives a visual's material. One that is only a name refers to a definition anywhere in the file. */
function materialReader(
  reader: ElementReader,
  robot: Element,
  links: readonly Element[],
): (visual: Element) => UrdfMaterial | undefined {
  const holders = [robot, ...links.flatMap((link) => childrenNamed(link, "visual"))];
  const written = new Map<Element, UrdfMaterial>();
  const named = new Map<string, UrdfMaterial>();
  for (const element of holders.flatMap((holder) => childrenNamed(holder, "material"))) {
    const material = {
      name: attributeOf(element, "name") ?? "",
      color: reader.tolerate(() => readColor(reader, element)),
      texture: attributeOf(childrenNamed(element, "texture")[0], "filename") || undefined,
    };
    if (!material.color && !material.texture) continue;
    written.set(element, material);
    if (material.name !== "" && !named.has(material.name)) named.set(material.name, material);
  }
  return (visual) => {
    const [element] = childrenNamed(visual, "material");
    if (!element) return undefined;
    const name = attributeOf(element, "name") ?? "";
    return written.get(element) ?? named.get(name) ?? { name, color: undefined, texture: undefined };
  };
}

function readColor(reader: ElementReader, material: Element): UrdfMaterial["color"] {
  const element = reader.child(material, "color");
  if (!element) return undefined;
  const [red, green, blue, alpha = 1] = reader.requiredNumbers(element, "rgba", 4, 3);
  const color = [red, green, blue, alpha] as const;
  if (color.some((value) => value < 0 || value > 1))
    reader.fail(element, `expected rgba of <color> to be from 0 to 1, got ${color.join(" ")}`);
  return color;
}
