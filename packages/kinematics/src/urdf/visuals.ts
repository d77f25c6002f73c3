import { Mesh, type Vector3 } from "@orthant/geometry";
import type { ScenePart } from "@orthant/geometry/scenes";
import { type LoadMeshesOptions, loadScenes } from "./mesh-files.js";
import type { UrdfModel } from "./model.js";
import { checkModel } from "./tree.js";
import type { ReadFile, UrdfGeometry } from "./types.js";

const SEGMENTS = 32;

/**
 * Everything that a viewer draws, by the name of its link and in that link's frame. Mesh files are read, scaled and
 * placed, and boxes and round shapes become triangles. A part has its file's color, or else that of the URDF's material.
 *
 * @example
 * ```ts
 * import { loadVisuals, readUrdf } from "@orthant/kinematics/urdf";
 *
 * const model = readUrdf(`<robot name="crate"><link name="body"><visual>
 *   <geometry><box size="1 2 3"/></geometry>
 *   <material name="red"><color rgba="1 0 0 1"/></material>
 * </visual></link></robot>`);
 * const visuals = await loadVisuals(model, () => undefined);
 * for (const { mesh, color } of visuals.get("body") ?? []) console.log(mesh.volume(), color); // 6 [1, 0, 0, 1]
 * ```
 * @category Robot files
 */
export async function loadVisuals(
  model: UrdfModel,
  readFile: ReadFile,
  options?: LoadMeshesOptions,
): Promise<Map<string, ScenePart[]>> {
  const operation = "loadVisuals";
  const { links } = checkModel(operation, model);
  const scenes = await loadScenes(
    operation,
    links.flatMap(({ visuals }) => visuals),
    readFile,
    options,
  );
  const partsOf = (geometry: UrdfGeometry): ScenePart[] =>
    geometry.type === "mesh"
      ? (scenes.get(geometry.filename)?.parts ?? []).map((part) => ({
          ...part,
          mesh: stretched(part.mesh, geometry.scale),
        }))
      : [{ name: "", mesh: meshOf(geometry) }];
  return new Map(
    links.map(({ name, visuals }) => [
      name,
      visuals.flatMap(({ origin, geometry, material }) =>
        partsOf(geometry).map((part) => ({
          ...part,
          name: part.name || name,
          mesh: part.mesh.transform(origin),
          color: part.color ?? (part.vertexColors ? undefined : material?.color),
        })),
      ),
    ]),
  );
}

/** A mirror keeps the outside out. */
function stretched(mesh: Mesh, scale: Vector3): Mesh {
  const factors = scale.toArray();
  const result = new Mesh(
    mesh.vertices.map((value, i) => value * factors[i % 3]),
    mesh.faces,
  );
  return scale.x * scale.y * scale.z < 0 ? result.reverse() : result;
}

function meshOf(shape: Exclude<UrdfGeometry, { type: "mesh" }>): Mesh {
  if (shape.type === "box") {
    const corners = Array.from({ length: 24 }, (_, i) => ((Math.floor(i / 3) >> (i % 3)) & 1) - 0.5);
    const sides = [
      [0, 2, 3, 1],
      [4, 5, 7, 6],
      [0, 1, 5, 4],
      [2, 6, 7, 3],
      [0, 4, 6, 2],
      [1, 3, 7, 5],
    ];
    return stretched(
      new Mesh(
        corners,
        sides.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]),
      ),
      shape.size,
    );
  }
  const { radius } = shape;
  const half = shape.type === "sphere" ? 0 : shape.length / 2;
  if (shape.type === "cylinder") return revolved([[radius, half]], half);
  const cap = Array.from({ length: SEGMENTS / 4 }, (_, i): [number, number] => {
    const latitude = (2 * Math.PI * i) / SEGMENTS;
    return [radius * Math.cos(latitude), half + radius * Math.sin(latitude)];
  });
  return revolved(cap, half + radius);
}

/** A solid about z, symmetric about the xy plane. `upper` holds the radius and height of its rings, up to a pole at `top`. */
function revolved(upper: readonly (readonly [number, number])[], top: number): Mesh {
  const lower = upper.filter(([, z]) => z > 0).map(([radius, z]) => [radius, -z]);
  const rings = [...lower.reverse(), ...upper];
  const vertices = [0, 0, -top, 0, 0, top];
  const faces: number[] = [];
  const at = (ring: number, i: number): number => 2 + ring * SEGMENTS + (i % SEGMENTS);
  rings.forEach(([radius, z], ring) => {
    for (let i = 0; i < SEGMENTS; i++) {
      const angle = (2 * Math.PI * i) / SEGMENTS;
      vertices.push(radius * Math.cos(angle), radius * Math.sin(angle), z);
      const [a, b] = [at(ring, i), at(ring, i + 1)];
      if (ring === 0) faces.push(0, b, a);
      else faces.push(at(ring - 1, i), at(ring - 1, i + 1), b, at(ring - 1, i), b, a);
      if (ring === rings.length - 1) faces.push(a, b, 1);
    }
  });
  return new Mesh(vertices, faces);
}
