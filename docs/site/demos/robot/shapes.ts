// What to draw for each link.
import { Isometry3, type Mesh, UnitQuaternion, Vector3 } from "@orthant/geometry";
import type { UrdfCollision, UrdfGeometry } from "@orthant/kinematics/urdf";
import {
  BoxGeometry,
  BufferAttribute,
  BufferGeometry,
  CapsuleGeometry,
  CylinderGeometry,
  Quaternion,
  SphereGeometry,
} from "three";
import { toCreasedNormals } from "three/addons/utils/BufferGeometryUtils.js";
import type { Description } from "./description.js";
import type { LinkShape, Pose, Surface, Triple } from "./messages.js";

const CREASE_ANGLE = 0.6;
/** `toCreasedNormals` takes vertices within 0.01 for one, which in meters would blur all detail. */
const MAGNIFIED = 1000;

export const tripleOf = ({ x, y, z }: Vector3): Triple => [x, y, z];

export function poseOf({ translation, rotation }: Isometry3): Pose {
  return { position: tripleOf(translation), quaternion: [rotation.x, rotation.y, rotation.z, rotation.w] };
}

function trianglesOf({ vertices, faces }: Mesh): BufferGeometry {
  return new BufferGeometry()
    .setAttribute("position", new BufferAttribute(Float32Array.from(vertices), 3))
    .setIndex(new BufferAttribute(faces, 1));
}

function geometryOf(shape: UrdfGeometry, meshes: Description["meshes"]): BufferGeometry {
  switch (shape.type) {
    case "box":
      return new BoxGeometry(...tripleOf(shape.size));
    case "sphere":
      return new SphereGeometry(shape.radius, 24, 14);
    case "cylinder":
      return new CylinderGeometry(shape.radius, shape.radius, shape.length, 40).rotateX(Math.PI / 2);
    case "capsule":
      return new CapsuleGeometry(shape.radius, shape.length, 6, 20).rotateX(Math.PI / 2);
    case "mesh":
      return trianglesOf(meshes.get(shape.filename) as Mesh).scale(...tripleOf(shape.scale));
  }
}

function surfaceOf(geometry: BufferGeometry, color?: Triple): Surface {
  const creased = toCreasedNormals(geometry.scale(MAGNIFIED, MAGNIFIED, MAGNIFIED), CREASE_ANGLE);
  const { position, normal } = creased.attributes;
  const positions = (position.array as Float32Array).map((value) => value / MAGNIFIED);
  return { positions, normals: normal.array as Float32Array, color };
}

const isPresent = ({ geometry }: UrdfCollision, meshes: Description["meshes"]): boolean =>
  geometry.type !== "mesh" || (meshes.get(geometry.filename) as Mesh).faceCount > 0;

/** Stands in for the collision shape of a link that has none, from its origin to one of its joints. */
export interface Rod {
  readonly link: string;
  readonly end: Vector3;
  readonly radius: number;
}

export function rodsOf({ model, meshes }: Description, radius: number): Rod[] {
  const bare = model.links.filter(({ collisions }) => !collisions.some((shape) => isPresent(shape, meshes)));
  return model.joints
    .filter(({ parent, origin }) => bare.some(({ name }) => name === parent) && origin.translation.norm() > 0)
    .map(({ parent, origin }) => ({ link: parent, end: origin.translation, radius }));
}

function shapeOf({ end, radius }: Rod): UrdfCollision {
  const origin = new Isometry3(end.scale(0.5), UnitQuaternion.between(new Vector3(0, 0, 1), end));
  return { origin, geometry: { type: "capsule", radius, length: end.norm() } };
}

export function linkShapes({ model, meshes, visuals }: Description, rods: readonly Rod[]): LinkShape[] {
  const placed = ({ origin, geometry }: UrdfCollision): Surface => {
    const { position, quaternion } = poseOf(origin);
    const turned = geometryOf(geometry, meshes).applyQuaternion(new Quaternion(...quaternion));
    return surfaceOf(turned.translate(...position));
  };
  return model.links.map(({ name, collisions }) => ({
    name,
    visuals: (visuals.get(name) ?? []).map(({ mesh, color }) =>
      surfaceOf(trianglesOf(mesh), color && [color[0], color[1], color[2]]),
    ),
    collisions: [
      ...collisions.filter((shape) => isPresent(shape, meshes)),
      ...rods.filter(({ link }) => link === name).map(shapeOf),
    ].map(placed),
  }));
}
