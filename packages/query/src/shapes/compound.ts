import { Isometry3, type Isometry3Like, type Mesh } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { readPose, refuse } from "../check.js";
import { identityFrame } from "../convex/frame.js";
import type { ToMeshOptions } from "../types.js";
import { bodyOf } from "./body-of.js";
import { ConvexHull } from "./convex-hull.js";
import { Cuboid, HalfSpace, Segment, Triangle } from "./flat.js";
import { HeightField } from "./height-field.js";
import { checkNesting, readAnyForm, readForm, type ShapeJson } from "./json.js";
import { joinMeshes, readSegments } from "./meshing.js";
import { Ball, Capsule, Cone, Cylinder } from "./round.js";
import { Shape } from "./shape.js";
import { TriMesh } from "./tri-mesh.js";

/**
 * A shape and where it stands in a {@link Compound}.
 * @category Shapes
 */
export interface CompoundPart {
  readonly pose: Isometry3;
  readonly shape: Shape;
}

/**
 * The union of placed shapes, with a hierarchy over them. Parts may be meshes and compounds, but not half-spaces.
 *
 * @example
 * ```ts
 * import { Isometry3, Point3 } from "@orthant/geometry";
 * import { Ball, Compound, Cylinder } from "@orthant/query";
 *
 * const pin = new Compound([
 *   { shape: new Cylinder(2, 0.1) },
 *   { shape: new Ball(0.5), pose: Isometry3.fromTranslation(0, 2, 0) },
 * ]);
 * console.log(pin.projectPoint(new Point3(0, 4, 0)).part); // 1
 * ```
 * @category Shapes
 */
export class Compound extends Shape {
  readonly kind = "compound";
  readonly parts: readonly CompoundPart[];

  /** A part without a pose stands at the origin. */
  constructor(parts: readonly { readonly shape: Shape; readonly pose?: Isometry3Like }[]) {
    super();
    if (!Array.isArray(parts)) refuse("Compound", "an array of { shape, pose }", parts);
    this.parts = Array.from(parts, (part, i) => {
      if (part?.shape === undefined) refuse("Compound", `parts[${i}] to be { shape, pose }`, part);
      const { shape, pose = Isometry3.identity() } = part;
      if (shape?.kind === "halfSpace") {
        throw new InvalidValueError("Compound", `expected bounded parts, got a HalfSpace at ${i}; query it on its own`);
      }
      readPose("Compound", `parts[${i}].pose`, pose, identityFrame());
      return { pose: Isometry3.from(pose), shape };
    });
    checkNesting("Compound", bodyOf("Compound", "this", this).nesting);
  }

  /** Reverses `toJSON`. */
  static fromJSON(json: unknown): Compound {
    return readCompound(json, 1);
  }

  override toMesh(options?: ToMeshOptions): Mesh {
    readSegments(options);
    return joinMeshes(this.parts.map(({ pose, shape }) => shape.toMesh(options).transform(pose)));
  }

  toJSON(): ShapeJson {
    const parts = this.parts.map(({ pose, shape }) => ({ pose: pose.toJSON(), shape: shape.toJSON() }));
    return { type: "Compound", version: 1, parts };
  }

  override toString(): string {
    return `Compound(${this.parts.length} part${this.parts.length === 1 ? "" : "s"})`;
  }
}

function readCompound(json: unknown, nesting: number): Compound {
  checkNesting("Compound.fromJSON", nesting);
  return readForm(json, "Compound", ({ form }) => {
    const parts: unknown = form.parts;
    if (!Array.isArray(parts)) refuse("Compound", "an array of parts", parts);
    return new Compound(
      parts.map((part) => ({ pose: Isometry3.fromJSON(part?.pose), shape: readShape(part.shape, nesting) })),
    );
  });
}

function readShape(json: unknown, nesting: number): Shape {
  const compound = { fromJSON: (form: unknown) => readCompound(form, nesting + 1) };
  const convex = { Ball, Capsule, Cone, ConvexHull, Cuboid, Cylinder, HalfSpace, Segment, Triangle };
  return readAnyForm<Shape>(json, { ...convex, Compound: compound, HeightField, TriMesh });
}

/**
 * Reads the JSON form of a shape of any class. Throws `ParseError`.
 * @category Shapes
 */
export function shapeFromJSON(json: unknown): Shape {
  return readShape(json, 0);
}
