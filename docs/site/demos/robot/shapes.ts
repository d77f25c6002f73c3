// What to draw for each link.
import { type Isometry3, type Mesh, UnitQuaternion, Vector3 } from "@orthant/geometry";
import type { UrdfGeometry, UrdfModel } from "@orthant/kinematics/urdf";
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

/** A rod from a link's origin to one of its joints. */
function rodTo(end: Vector3, radius: number): LinkShape["parts"][number] {
  const origin = poseOf({ translation: end.scale(0.5), rotation: UnitQuaternion.between(new Vector3(0, 0, 1), end) });
  return { origin, solid: { type: "capsule", radius, length: end.norm() } };
}

/** A link without geometry is drawn as rods, so that the arm stays in one piece. */
export function linkShapes(model: UrdfModel, meshes: ReadonlyMap<string, Mesh>, reach: number): LinkShape[] {
  return model.links.map(({ name, collisions }) => {
    const parts = collisions
      .map(({ origin, geometry }) => ({ origin: poseOf(origin), solid: solidOf(geometry, meshes) }))
      .filter(({ solid }) => solid.type !== "mesh" || solid.faces.length > 0);
    if (parts.length > 0) return { name, parts };
    const ends = model.joints.filter(({ parent }) => parent === name).map(({ origin }) => origin.translation);
    return { name, parts: ends.filter((end) => end.norm() > 0).map((end) => rodTo(end, reach / 50)) };
  });
}
