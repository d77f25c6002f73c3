// The shapes of a scene, each fixed to a body of the kinematic tree.
import { type Isometry3, Point3 } from "@orthant/geometry";
import type { Ball, Compound, Cuboid, Cylinder, Shape, TriMesh } from "@orthant/query";
import { GROUND } from "../../tree/tree.js";
import { sphereTreeOf } from "./covers.js";
import { faceTreeOf, MOST_SPHERES } from "./mesh-trees.js";
import { buildSphereTree, INNER, OUTER, SPHERE_SIZE } from "./sphere-tree.js";

/** A shape that is no compound, or a cloud of points, with what is known of it in its own frame. */
export interface Form {
  /** A cloud has none: the leaves of its tree are all there is to it. */
  readonly shape: Shape | undefined;
  /** A ball around it. */
  readonly center: Point3;
  readonly radius: number;
  /** Whether it is a mesh with an inside, which pair queries and its spheres take for a mere surface. */
  readonly isSolidMesh: boolean;
  /** A point of each connected piece, and the trees of spheres, once they have been asked for. */
  samples: readonly Point3[] | undefined;
  tree: Float64Array | undefined;
  faceTree?: Float64Array;
}

export interface PlacedForm {
  readonly form: Form;
  readonly pose: Isometry3;
}

/** A form, with its pose in the frame of the body that it moves with. */
export interface Part extends PlacedForm {
  /** The name of its link or obstacle. */
  readonly owner: string;
  readonly body: number;
  /** For each body, a bound on the speed that its joint gives the part, for each unit of the joint's own speed. */
  readonly levers: ArrayLike<number>;
}

/** Scenes come and go, and obstacles move, but their shapes stay. */
const forms = /* @__PURE__ */ new WeakMap<Shape, Form>();

function radiusOfMesh({ vertices }: TriMesh["mesh"], { x, y, z }: Point3): number {
  let most = 0;
  for (let at = 0; at < vertices.length; at += 3) {
    most = Math.max(most, (vertices[at] - x) ** 2 + (vertices[at + 1] - y) ** 2 + (vertices[at + 2] - z) ** 2);
  }
  return Math.sqrt(most);
}

/** The radius of the shapes that lie around their origin. Scenes are mostly made of these, and `bounds` is slower. */
function radiusAboutOrigin(shape: Shape): number | undefined {
  if (shape.kind === "cuboid") return (shape as Cuboid).halfExtents.norm();
  if (shape.kind === "cylinder") return Math.hypot((shape as Cylinder).halfHeight, (shape as Cylinder).radius);
  if (shape.kind === "ball") return (shape as Ball).radius;
  return shape.kind === "halfSpace" ? Infinity : undefined;
}

function makeForm(shape: Shape): Form {
  const mesh = shape.kind === "triMesh" ? (shape as TriMesh).mesh : undefined;
  let center = Point3.origin();
  let radius = radiusAboutOrigin(shape);
  if (radius === undefined) {
    const box = shape.bounds();
    center = box.center();
    radius = mesh ? radiusOfMesh(mesh, center) : box.extent().norm() / 2;
  }
  const isSolidMesh = mesh?.isWatertight() === true && mesh.volume() > 0;
  return { shape, center, radius, isSolidMesh, samples: undefined, tree: undefined };
}

/** The pieces of a shape, with compounds taken apart and empty meshes left out. */
export function formsOf(shape: Shape, pose: Isometry3): PlacedForm[] {
  if (shape.kind === "compound") {
    return (shape as Compound).parts.flatMap((part) => formsOf(part.shape, pose.compose(part.pose)));
  }
  if (shape.kind === "triMesh" && (shape as TriMesh).mesh.faceCount === 0) return [];
  const form = forms.get(shape) ?? makeForm(shape);
  forms.set(shape, form);
  return [{ form, pose }];
}

/** Balls of one radius about at least one point. */
export function cloudOf(points: ArrayLike<number>, radius: number): Form {
  const spheres = new Float64Array((points.length / 3) * SPHERE_SIZE);
  for (let from = 0, at = 0; from < points.length; from += 3, at += SPHERE_SIZE) {
    for (let k = 0; k < 3; k++) spheres[at + k] = points[from + k];
    spheres[at + OUTER] = spheres[at + INNER] = radius;
  }
  const tree = buildSphereTree(spheres);
  const center = new Point3(tree[0], tree[1], tree[2]);
  return { shape: undefined, center, radius: tree[OUTER], isSolidMesh: false, samples: [], tree };
}

export function treeOf({ form, body }: Part): Float64Array {
  const mesh = form.shape?.kind === "triMesh" ? (form.shape as TriMesh).mesh : undefined;
  // A finer mesh is covered so closely that its faces would only take up memory.
  if (mesh && body === GROUND && mesh.faceCount <= MOST_SPHERES) {
    form.faceTree ??= faceTreeOf(mesh);
    return form.faceTree;
  }
  form.tree ??= sphereTreeOf(form.shape as Shape);
  return form.tree;
}

export function samplesOf(form: Form): readonly Point3[] {
  const shape = form.shape as Shape;
  if (form.samples) return form.samples;
  if (shape.kind === "triMesh") form.samples = (shape as TriMesh).mesh.patches().map((patch) => patch.triangle(0)[0]);
  else form.samples = shape.kind === "halfSpace" ? [] : [shape.projectPoint(form.center).point];
  return form.samples;
}
