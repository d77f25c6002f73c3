// The JSON forms of shapes.
import type { Isometry3, MeshJson, Point3Like } from "@orthant/geometry";
import { LimitError, type Matrix, OrthantError, ParseError } from "@orthant/linalg-core";
import {
  decodeNumbers,
  describeValue,
  encodeNumbers,
  type JsonNumber,
  openJsonForm,
} from "@orthant/linalg-core/support";

/**
 * The JSON form of a shape. `type` is the name of its class, and the other fields are named as the class's are.
 * @category Shapes
 */
export type ShapeJson = { readonly version: number } & (
  | { readonly type: "Ball"; readonly radius: number }
  | { readonly type: "Capsule"; readonly a: JsonNumber[]; readonly b: JsonNumber[]; readonly radius: number }
  | { readonly type: "Cylinder" | "Cone"; readonly halfHeight: number; readonly radius: number }
  | { readonly type: "Cuboid"; readonly halfExtents: JsonNumber[] }
  | { readonly type: "Segment"; readonly a: JsonNumber[]; readonly b: JsonNumber[] }
  | { readonly type: "Triangle"; readonly a: JsonNumber[]; readonly b: JsonNumber[]; readonly c: JsonNumber[] }
  | { readonly type: "HalfSpace"; readonly normal: JsonNumber[]; readonly offset: number }
  | { readonly type: "ConvexHull"; readonly vertices: JsonNumber[] }
  | { readonly type: "TriMesh"; readonly mesh: MeshJson }
  | {
      readonly type: "HeightField";
      readonly heights: ReturnType<Matrix["toJSON"]>;
      readonly spacing: { readonly x: number; readonly z: number };
      readonly holes: [row: number, col: number][];
    }
  | {
      readonly type: "Compound";
      readonly parts: { readonly pose: ReturnType<Isometry3["toJSON"]>; readonly shape: ShapeJson }[];
    }
);

export function encodeXyz({ x, y, z }: Point3Like): JsonNumber[] {
  return encodeNumbers([x, y, z]);
}

export function formatXyz({ x, y, z }: Point3Like): string {
  return `(${x}, ${y}, ${z})`;
}

interface Fields {
  /** Not yet checked: the constructor does that. */
  readonly form: Readonly<Record<string, never>>;
  xyz(name: string): Point3Like;
}

/** Opens a form and builds its value. What the constructor refuses becomes a `ParseError`. */
export function readForm<T>(json: unknown, type: string, build: (fields: Fields) => T): T {
  const operation = `${type}.fromJSON`;
  const form = openJsonForm(json, type) as Fields["form"];
  const xyz = (name: string): Point3Like => {
    const [x, y, z] = decodeNumbers(operation, form[name], 3);
    return { x, y, z };
  };
  try {
    return build({ form, xyz });
  } catch (cause) {
    if (!(cause instanceof OrthantError) || (cause.code !== "INVALID_VALUE" && cause.code !== "SHAPE")) throw cause;
    throw new ParseError(operation, cause.message.replace(`${type}: `, ""), { cause });
  }
}

/** Reads a form by the class that its type names. */
export function readAnyForm<T>(json: unknown, classes: Readonly<Record<string, { fromJSON(json: unknown): T }>>): T {
  const type = (json as { type?: unknown } | undefined)?.type;
  if (typeof type === "string" && Object.hasOwn(classes, type)) return classes[type].fromJSON(json);
  const hint = typeof json === "string" ? "; call JSON.parse first" : "";
  throw new ParseError("shapeFromJSON", `expected the form of a shape, got ${describeValue(type ?? json)}${hint}`);
}

/** Queries recurse through nested compounds. */
const MAX_NESTING = 64;

export function checkNesting(operation: string, nesting: number): void {
  if (nesting > MAX_NESTING) throw new LimitError(operation, `expected compounds nested at most ${MAX_NESTING} deep`);
}
