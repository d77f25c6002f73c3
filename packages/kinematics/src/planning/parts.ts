// The shapes of a scene, each fixed to a link, and the gap between two of them.
import { Isometry3, Mesh, Point3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { Ball, Capsule, type Compound, Cuboid, Cylinder, closestPoints, type Shape, TriMesh } from "@orthant/query";
import type { UrdfGeometry, UrdfLink } from "../urdf/types.js";

/** One shape that is no compound. */
export interface Part {
  /** The name of its link or obstacle. */
  readonly owner: string;
  readonly kind: "link" | "carried" | "surroundings";
  /** The link with which it moves. */
  readonly link: string;
  readonly shape: Shape;
  /** The shape's frame in the link's. */
  readonly pose: Isometry3;
  /** A ball around it, in the shape's frame. */
  readonly center: Point3;
  readonly radius: number;
  /** A point of each connected piece, in the shape's frame. */
  readonly samples: readonly Point3[];
  /** Whether it is a mesh with an inside, which pair queries take for a mere surface. */
  readonly isSolidMesh: boolean;
}

export function partsOf(holder: Pick<Part, "owner" | "kind" | "link">, shape: Shape, pose: Isometry3): Part[] {
  if (shape.kind === "compound") {
    return (shape as Compound).parts.flatMap((part) => partsOf(holder, part.shape, pose.compose(part.pose)));
  }
  const placed = { ...holder, shape, pose };
  if (shape.kind === "halfSpace") {
    return [{ ...placed, center: Point3.origin(), radius: Infinity, samples: [], isSolidMesh: false }];
  }
  const mesh = shape.kind === "triMesh" ? (shape as TriMesh).mesh : undefined;
  if (mesh?.faceCount === 0) return [];
  const box = shape.bounds();
  const center = box.center();
  const radius = shape.kind === "ball" ? (shape as Ball).radius : box.extent().norm() / 2;
  const samples = mesh ? mesh.patches().map((patch) => patch.triangle(0)[0]) : [shape.projectPoint(center).point];
  return [{ ...placed, center, radius, samples, isSolidMesh: mesh?.isWatertight() === true && mesh.volume() > 0 }];
}

/** A closed mesh is wound outward, whatever its file or a mirroring scale made of it. */
function scaledMesh(mesh: Mesh, scale: Vector3): Mesh {
  const factors = scale.toArray();
  const scaled = new Mesh(
    mesh.vertices.map((value, i) => value * factors[i % 3]),
    mesh.faces,
  );
  return scaled.isWatertight() && scaled.volume() < 0 ? scaled.reverse() : scaled;
}

function shapeOf(operation: string, geometry: UrdfGeometry, meshes: ReadonlyMap<string, Mesh>): Shape {
  switch (geometry.type) {
    case "box":
      return new Cuboid(geometry.size.scale(0.5));
    case "sphere":
      return new Ball(geometry.radius);
    case "cylinder":
      return new Cylinder(geometry.length / 2, geometry.radius);
    case "capsule":
      return new Capsule(geometry.length / 2, geometry.radius);
    default: {
      const mesh = meshes.get(geometry.filename);
      if (typeof mesh?.faceCount === "number") return new TriMesh(scaledMesh(mesh, geometry.scale));
      throw new InvalidValueError(
        operation,
        `expected a Mesh for ${geometry.filename} in the meshes option; loadCollisionMeshes reads them`,
      );
    }
  }
}

export function partsOfLink(operation: string, link: UrdfLink, meshes: ReadonlyMap<string, Mesh>): Part[] {
  // URDF's round shapes lie along z, and query's along y.
  const upright = Isometry3.fromRotation(UnitQuaternion.fromAxisAngle(new Vector3(1, 0, 0), Math.PI / 2));
  return link.collisions.flatMap(({ origin, geometry }) => {
    const pose = "length" in geometry ? origin.compose(upright) : origin;
    return partsOf({ owner: link.name, kind: "link", link: link.name }, shapeOf(operation, geometry, meshes), pose);
  });
}

function holds(outer: Part, outerPose: Isometry3, inner: Part, innerPose: Isometry3): boolean {
  if (!outer.isSolidMesh) return false;
  return inner.samples.some((sample) => {
    const point = outerPose.inverseTransformPoint(innerPose.transformPoint(sample));
    return point.distanceTo(outer.center) <= outer.radius && outer.shape.containsPoint(point);
  });
}

/** Whether a closed mesh has a piece of the other part inside it. */
export function areNested(a: Part, poseA: Isometry3, b: Part, poseB: Isometry3): boolean {
  return holds(a, poseA, b, poseB) || holds(b, poseB, a, poseA);
}

/** The distance between two placed shapes, or Infinity if it exceeds `farthest`. A mesh counts as a surface. */
export function distanceWithin(a: Part, poseA: Isometry3, b: Part, poseB: Isometry3, farthest: number): number {
  const apart = poseA.transformPoint(a.center).distanceTo(poseB.transformPoint(b.center));
  if (apart - a.radius - b.radius > farthest) return Infinity;
  const closest = closestPoints(poseA, a.shape, poseB, b.shape, farthest);
  if (closest.kind === "withinMargin") return closest.point1.distanceTo(closest.point2);
  return closest.kind === "intersecting" ? 0 : Infinity;
}
