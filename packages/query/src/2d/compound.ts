import { Isometry2, type Isometry2Like } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { refuse } from "../check.js";
import { checkNesting, readAnyForm, readForm } from "../shapes/json.js";
import { compoundBody, type Part } from "./body.js";
import { readPose } from "./frame.js";
import { Polygon, Polyline } from "./outlines.js";
import { Capsule, Circle, HalfPlane, Rectangle, Segment } from "./primitives.js";
import { bodyOf, Shape, setBody } from "./shape.js";
import type { ShapeJson } from "./types.js";

/**
 * A shape and where it stands in a {@link Compound}.
 * @category The plane
 */
export interface CompoundPart {
  readonly pose: Isometry2;
  readonly shape: Shape;
}

/**
 * The union of placed shapes, with a hierarchy over them. Parts may be compounds, but not half-planes.
 * @category The plane
 */
export class Compound extends Shape {
  readonly kind = "compound2";
  readonly parts: readonly CompoundPart[];

  /** A part without a pose stands at the origin. */
  constructor(parts: readonly { readonly shape: Shape; readonly pose?: Isometry2Like }[]) {
    super();
    if (!Array.isArray(parts)) refuse("Compound", "an array of { shape, pose }", parts);
    const placed: Part[] = [];
    this.parts = Array.from(parts, (part, index) => {
      if (part?.shape === undefined) refuse("Compound", `parts[${index}] to be { shape, pose }`, part);
      const { shape, pose = Isometry2.identity() } = part;
      const body = bodyOf("Compound", `parts[${index}].shape`, shape);
      if (body.isPlane) {
        throw new InvalidValueError(
          "Compound",
          `expected bounded parts, got a HalfPlane at ${index}; query it on its own`,
        );
      }
      const frame = readPose("Compound", `parts[${index}].pose`, pose);
      checkNesting("Compound", body.nesting + 1);
      if (!body.isEmpty) placed.push({ index, body, frame });
      return { pose: Isometry2.from(pose), shape };
    });
    setBody(this, compoundBody(placed));
  }

  /** Reverses `toJSON`. */
  static fromJSON(json: unknown): Compound {
    return readCompound(json, 1);
  }

  toJSON(): ShapeJson {
    const parts = this.parts.map(({ pose, shape }) => ({ pose: pose.toJSON(), shape: shape.toJSON() }));
    return { type: "Compound2", version: 1, parts };
  }

  override toString(): string {
    return `Compound(${this.parts.length} part${this.parts.length === 1 ? "" : "s"})`;
  }
}

function readCompound(json: unknown, nesting: number): Compound {
  checkNesting("Compound.fromJSON", nesting);
  return readForm(json, "Compound2", ({ form }) => {
    const parts: unknown = form.parts;
    if (!Array.isArray(parts)) refuse("Compound2", "an array of parts", parts);
    return new Compound(
      parts.map((part) => ({ pose: Isometry2.fromJSON(part?.pose), shape: readShape(part.shape, nesting) })),
    );
  });
}

function readShape(json: unknown, nesting: number): Shape {
  const Compound2 = { fromJSON: (form: unknown) => readCompound(form, nesting + 1) };
  return readAnyForm<Shape>(json, {
    Capsule2: Capsule,
    Circle,
    Compound2,
    HalfPlane,
    Polygon,
    Polyline,
    Rectangle,
    Segment2: Segment,
  });
}

/**
 * Reads the JSON form of a shape of the plane, of any class. Throws `ParseError`.
 * @category The plane
 */
export function shapeFromJSON(json: unknown): Shape {
  return readShape(json, 0);
}
