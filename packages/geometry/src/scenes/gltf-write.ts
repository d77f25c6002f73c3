import type { Document, Material, Node } from "@gltf-transform/core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkSinglePrecision } from "../io/single-precision.js";
import { checkMesh, checkOptionalChoice, isMesh } from "../mesh/arguments.js";
import type { Mesh } from "../mesh/mesh.js";
import { refuse } from "../support/checks.js";
import { loadLibrary, quietIo, toLinear } from "./gltf-library.js";
import type { ScenePart } from "./scene.js";

const OPERATION = "writeGlb";

/**
 * Options of {@link writeGlb}.
 * @category Scene files
 */
export interface WriteGlbOptions {
  /**
   * The axis of the meshes that is up. glTF's is y, so for another the file turns them, and viewers show them upright.
   * Default `"y"`, with which coordinates read back as they were.
   */
  readonly upAxis?: "x" | "y" | "z";
}

type Part = Pick<ScenePart, "mesh"> & Partial<ScenePart>;

function checkPart(part: Part): Part {
  const { mesh, name = "", color, vertexColors } = part ?? refuse(OPERATION, "a part with a mesh", part);
  checkMesh(OPERATION, mesh);
  if (typeof name !== "string") refuse(OPERATION, "a part's name to be a string", name);
  const isChannel = (value: unknown, full: number): boolean => typeof value === "number" && value >= 0 && value <= full;
  const holds = (list: ArrayLike<number>, length: number, full: number): boolean =>
    list?.length === length && Array.prototype.every.call(list, (value) => isChannel(value, full));
  if (color !== undefined && !holds(color, 4, 1)) refuse(OPERATION, "a color of four numbers from 0 to 1", color);
  if (vertexColors !== undefined && !holds(vertexColors, mesh.vertices.length, 255))
    refuse(OPERATION, `${mesh.vertices.length} vertexColors from 0 to 255`, vertexColors);
  return part;
}

/**
 * The bytes of a binary glTF file, with a node for each part. It needs the package `@gltf-transform/core`.
 *
 * @example
 * ```ts
 * import { Mesh } from "@orthant/geometry";
 * import { readGltf, writeGlb } from "@orthant/geometry/scenes";
 *
 * const mesh = new Mesh([0, 0, 0, 2, 0, 0, 0, 3, 0], [0, 1, 2]);
 * const bytes = await writeGlb([{ name: "fin", mesh, color: [1, 0, 0, 1] }]);
 * console.log((await readGltf(bytes)).parts[0].color); // [1, 0, 0, 1]
 * ```
 * @category Scene files
 */
export async function writeGlb(
  source: Mesh | readonly (Pick<ScenePart, "mesh"> & Partial<ScenePart>)[] | { readonly parts: readonly ScenePart[] },
  options?: WriteGlbOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  const { upAxis = "y" } = readOptions(OPERATION, options, ["upAxis"]);
  checkOptionalChoice(OPERATION, "upAxis", upAxis, ["x", "y", "z"]);
  const given = isMesh(source) ? [{ mesh: source }] : ((source as { parts?: unknown })?.parts ?? source);
  if (!Array.isArray(given)) refuse(OPERATION, "a Mesh, a scene or a list of parts", source);
  const parts = Array.from(given, checkPart).filter(({ mesh }) => mesh.faces.length > 0);

  const library = await loadLibrary(OPERATION);
  const document = new library.Document();
  const root = document.createNode();
  if (upAxis === "z") root.setRotation([-Math.SQRT1_2, 0, 0, Math.SQRT1_2]);
  if (upAxis === "x") root.setRotation([0, 0, Math.SQRT1_2, Math.SQRT1_2]);
  document.getRoot().setDefaultScene(document.createScene().addChild(root));
  if (parts.length > 0) document.createBuffer();
  const materials = new Map<string, Material>();
  for (const part of parts) root.addChild(nodeOf(document, part, materials));
  return quietIo(library).writeBinary(document);
}

function nodeOf(document: Document, { mesh, name, color, vertexColors }: Part, materials: Map<string, Material>): Node {
  const [buffer] = document.getRoot().listBuffers();
  const accessorOf = (type: "SCALAR" | "VEC3", array: Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>) =>
    document.createAccessor("", buffer).setType(type).setArray(array);
  // Vertices are float32 and a node's translation is not, so a part far from the origin is stored about its own.
  const { vertices } = mesh;
  const size = vertices.reduce((most, value, i) => Math.max(most, Math.abs(value - vertices[i % 3])), 0);
  const [x, y, z] = [0, 1, 2].map((axis) => (Math.abs(vertices[axis]) > Math.max(2 * size, 1) ? vertices[axis] : 0));
  const origin: [number, number, number] = [x, y, z];
  const local = vertices.map((value, i) => value - origin[i % 3]);
  checkSinglePrecision(OPERATION, local, "scale the mesh first");
  const primitive = document
    .createPrimitive()
    .setAttribute("POSITION", accessorOf("VEC3", new Float32Array(local)))
    .setIndices(accessorOf("SCALAR", new Uint32Array(mesh.faces)));
  if (vertexColors) {
    primitive.setAttribute(
      "COLOR_0",
      accessorOf(
        "VEC3",
        Float32Array.from(vertexColors, (byte) => toLinear(byte / 255)),
      ),
    );
  }
  if (color) {
    const [red, green, blue, alpha] = color;
    const material =
      materials.get(String(color)) ??
      document
        .createMaterial()
        .setBaseColorFactor([toLinear(red), toLinear(green), toLinear(blue), alpha])
        .setAlphaMode(alpha < 1 ? "BLEND" : "OPAQUE")
        .setMetallicFactor(0);
    materials.set(String(color), material);
    primitive.setMaterial(material);
  }
  return document.createNode(name).setTranslation(origin).setMesh(document.createMesh(name).addPrimitive(primitive));
}
