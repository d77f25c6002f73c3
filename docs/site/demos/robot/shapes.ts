// What to draw for each link.
import { type Isometry3, type Mesh, UnitQuaternion, Vector3 } from "@orthant/geometry";
import type { UrdfGeometry, UrdfLink, UrdfModel } from "@orthant/kinematics/urdf";
import type { LinkShape, Pose, Solid, Triple } from "./messages.js";

export const tripleOf = ({ x, y, z }: Vector3): Triple => [x, y, z];

export function poseOf({ translation, rotation }: Pick<Isometry3, "translation" | "rotation">): Pose {
  return { position: tripleOf(translation), quaternion: [rotation.x, rotation.y, rotation.z, rotation.w] };
}

function solidOf(geometry: UrdfGeometry, meshes: ReadonlyMap<string, Mesh>): Solid {
  if (geometry.type === "box") return { type: "box", size: tripleOf(geometry.size) };
  if (geometry.type !== "mesh") return geometry;
  const { vertices, faces } = meshes.get(geometry.filename) as Mesh;
  return { type: "mesh", vertices, faces, scale: tripleOf(geometry.scale) };
}

/** Stands in for the shape of a link that has none, from its origin to one of its joints. */
export interface Rod {
  readonly link: string;
  readonly end: Vector3;
  readonly radius: number;
}

function ownParts({ collisions }: UrdfLink, meshes: ReadonlyMap<string, Mesh>): LinkShape["parts"] {
  return collisions
    .map(({ origin, geometry }) => ({ origin: poseOf(origin), solid: solidOf(geometry, meshes) }))
    .filter(({ solid }) => solid.type !== "mesh" || solid.faces.length > 0);
}

export function rodsOf(model: UrdfModel, meshes: ReadonlyMap<string, Mesh>, radius: number): Rod[] {
  const bare = new Set(model.links.filter((link) => ownParts(link, meshes).length === 0).map(({ name }) => name));
  return model.joints
    .filter(({ parent, origin }) => bare.has(parent) && origin.translation.norm() > 0)
    .map(({ parent, origin }) => ({ link: parent, end: origin.translation, radius }));
}

function partOf({ end, radius }: Rod): LinkShape["parts"][number] {
  const origin = poseOf({ translation: end.scale(0.5), rotation: UnitQuaternion.between(new Vector3(0, 0, 1), end) });
  return { origin, solid: { type: "capsule", radius, length: end.norm() } };
}

export function linkShapes(model: UrdfModel, meshes: ReadonlyMap<string, Mesh>, rods: readonly Rod[]): LinkShape[] {
  return model.links.map((link) => ({
    name: link.name,
    parts: [...ownParts(link, meshes), ...rods.filter((rod) => rod.link === link.name).map(partOf)],
  }));
}
