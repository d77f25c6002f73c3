// All that a scene needs of a robot. It depends on no obstacle, so the scenes of one model share it.
import { Isometry3, Mesh, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { Ball, Capsule, Cuboid, Cylinder, type Shape, TriMesh } from "@orthant/query";
import type { SerialChain } from "../../chain/serial-chain.js";
import { POSE_SIZE, toIsometry } from "../../shared/poses.js";
import { treeOfUrdf } from "../../tree/from-urdf.js";
import type { UrdfModel } from "../../urdf/model.js";
import { chainOf } from "../../urdf/tree.js";
import type { ChainEnds, UrdfGeometry } from "../../urdf/types.js";
import type { Mechanism } from "./groups.js";
import { joinLinks, type Member, memberOf } from "./members.js";
import { formsOf, type PlacedForm } from "./parts.js";

/** Enough for each arm of a robot, with its gripper open and shut. */
const ROBOTS_KEPT = 8;

type MeshGeometry = Extract<UrdfGeometry, { type: "mesh" }>;

/** The shape of each `<collision>`, link by link. */
export type LinkShapes = readonly (readonly Shape[])[];

export interface Robot extends Mechanism {
  /** In the base's frame, as is the tree. */
  readonly chain: SerialChain;
  readonly shapes: LinkShapes;
  /** The links that have a shape, body by body. */
  readonly members: readonly Member[];
  /** For each of those links, the next one toward the root. */
  readonly neighbors: ReadonlyMap<string, string>;
}

const knownShapes = /* @__PURE__ */ new WeakMap<UrdfGeometry, { shape: Shape; source?: Mesh }>();
const knownRobots = /* @__PURE__ */ new WeakMap<UrdfModel, Map<string, Robot>>();

/** A closed mesh is wound outward, whatever its file or a mirroring scale made of it. */
function scaledMesh(mesh: Mesh, scale: Vector3): Mesh {
  const factors = scale.toArray();
  const scaled = new Mesh(
    mesh.vertices.map((value, i) => value * factors[i % 3]),
    mesh.faces,
  );
  return scaled.isWatertight() && scaled.volume() < 0 ? scaled.reverse() : scaled;
}

function meshShape(operation: string, geometry: MeshGeometry, meshes: ReadonlyMap<string, Mesh>): Shape {
  const mesh = meshes.get(geometry.filename);
  if (typeof mesh?.faceCount !== "number") {
    throw new InvalidValueError(
      operation,
      `expected a Mesh for ${geometry.filename} in the meshes option; loadCollisionMeshes reads them`,
    );
  }
  // By content, since a mesh's arrays can be written to.
  const known = knownShapes.get(geometry);
  if (known?.source?.equals(mesh)) return known.shape;
  const shape = new TriMesh(scaledMesh(mesh, geometry.scale));
  knownShapes.set(geometry, { shape, source: new Mesh(mesh.vertices, mesh.faces) });
  return shape;
}

function primitiveShape(geometry: Exclude<UrdfGeometry, MeshGeometry>): Shape {
  if (geometry.type === "box") return new Cuboid(geometry.size.scale(0.5));
  if (geometry.type === "sphere") return new Ball(geometry.radius);
  return new (geometry.type === "cylinder" ? Cylinder : Capsule)(geometry.length / 2, geometry.radius);
}

export function shapesOf(operation: string, model: UrdfModel, meshes: ReadonlyMap<string, Mesh>): LinkShapes {
  return model.links.map(({ collisions }) =>
    collisions.map(({ geometry }) => {
      if (geometry.type === "mesh") return meshShape(operation, geometry, meshes);
      const known = knownShapes.get(geometry)?.shape;
      const shape = known ?? primitiveShape(geometry);
      if (!known) knownShapes.set(geometry, { shape });
      return shape;
    }),
  );
}

/** Something fixed to a link, from its forms in that link's frame. */
export function memberOnLink(mechanism: Mechanism, name: string, link: string, forms: readonly PlacedForm[]): Member {
  const { linkNames, linkBodies, linkOrigins } = mechanism.tree;
  const index = linkNames.indexOf(link);
  const origin = toIsometry(linkOrigins, POSE_SIZE * index);
  const placed = forms.map(({ form, pose }) => ({ form, pose: origin.compose(pose) }));
  return memberOf(mechanism, name, linkBodies[index], true, placed);
}

function neighborsOf({ links, joints }: UrdfModel): Map<string, string> {
  const parents = new Map(joints.map(({ parent, child }) => [child, parent]));
  const shaped = new Set(links.filter(({ collisions }) => collisions.length > 0).map(({ name }) => name));
  const neighbors = new Map<string, string>();
  for (const name of shaped) {
    // A link without geometry, such as the cross of a gimbal, does not part its neighbors.
    let above = parents.get(name);
    while (above !== undefined && !shaped.has(above)) above = parents.get(above);
    if (above !== undefined) neighbors.set(name, above);
  }
  return neighbors;
}

function makeRobot(
  model: UrdfModel,
  chain: SerialChain,
  base: string | undefined,
  held: ReadonlyMap<string, number>,
  shapes: LinkShapes,
): Robot {
  const mechanism = { tree: treeOfUrdf(model, chain.jointNames, { base, held, alongZ: true }), limits: chain.limits };
  // URDF's round shapes lie along z, and query's along y.
  const upright = Isometry3.fromRotation(UnitQuaternion.fromAxisAngle(new Vector3(1, 0, 0), Math.PI / 2));
  const byBody = new Map<number, Member[]>();
  model.links.forEach(({ name, collisions }, link) => {
    const forms = collisions.flatMap(({ origin, geometry }, i) =>
      formsOf(shapes[link][i], "length" in geometry ? origin.compose(upright) : origin),
    );
    if (forms.length === 0) return;
    const member = memberOnLink(mechanism, name, name, forms);
    if (!byBody.get(member.body)?.push(member)) byBody.set(member.body, [member]);
  });
  const members = Array.from(byBody.values(), (links) => joinLinks(mechanism, links));
  return { ...mechanism, chain, shapes, members, neighbors: neighborsOf(model) };
}

/** @param held The values of joints outside the chain. */
export function robotOf(
  operation: string,
  model: UrdfModel,
  ends: ChainEnds,
  held: ReadonlyMap<string, number>,
  shapes: LinkShapes,
): Robot {
  const kept = knownRobots.get(model) ?? new Map<string, Robot>();
  const key = JSON.stringify([ends.tip, ends.base, ...held]);
  const known = kept.get(key);
  if (known?.shapes.every((own, link) => own.every((shape, i) => shape === shapes[link][i]))) return known;
  const robot = makeRobot(model, chainOf(operation, model, ends), ends.base, held, shapes);
  if (kept.size === ROBOTS_KEPT) kept.delete(kept.keys().next().value as string);
  knownRobots.set(model, kept.set(key, robot));
  return robot;
}
