// The nodes and meshes of a glTF 2.0 file (the specification's sections 3.5, 3.7 and 3.9).
import type { Accessor, GLTF } from "@gltf-transform/core";
import { Matrix4 } from "@orthant/linalg-core";
import type { FileContent } from "@orthant/linalg-core/io";
import { readOptions } from "@orthant/linalg-core/support";
import { refuse } from "../support/checks.js";
import { fail, GltfFile, listOf, numbersOf, OPERATION } from "./gltf-file.js";
import { loadLibrary, toSrgb } from "./gltf-library.js";
import { rotationMatrix, scaleMatrix, translationMatrix } from "./matrices.js";
import {
  checkMaxFaces,
  clampChannel,
  packColor,
  type ReadSceneOptions,
  type Scene,
  SceneBuilder,
  type ScenePart,
  type Surface,
  surfaceOf,
  unroll,
} from "./scene.js";

const TRIANGLES = 4;
const STRIP = 5;
const FAN = 6;
/** A face has at most three indices, positions and colors of its own. */
const ELEMENTS_PER_FACE = 9;

/**
 * Options of {@link readGltf} and {@link readScene}.
 * @category Scene files
 */
export interface ReadGltfOptions extends ReadSceneOptions {
  /**
   * Gives the bytes of a buffer that a `.gltf` file keeps beside it, or a promise of them. The name comes from the
   * file: check it before reading from a disk or a server. Images are never asked for.
   */
  readonly readFile?: (name: string) => FileContent | undefined | Promise<FileContent | undefined>;
}

interface Shown {
  readonly name: string;
  readonly matrix: Matrix4;
  readonly mesh: GLTF.IMesh;
}

export function checkGltfOptions(operation: string, options?: ReadGltfOptions): ReadGltfOptions & { maxFaces: number } {
  const { readFile, maxFaces } = readOptions(operation, options, ["readFile", "maxFaces"]);
  if (readFile !== undefined && typeof readFile !== "function")
    refuse(operation, "readFile to be a function", readFile);
  return { readFile, maxFaces: checkMaxFaces(operation, maxFaces) };
}

/**
 * Reads the triangles and colors of a glTF 2.0 file, `.gltf` or `.glb`, with its nodes' transforms applied. It needs
 * the package `@gltf-transform/core`.
 *
 * @throws `ParseError`, also for compressed meshes, and `LimitError`.
 * @example
 * ```ts
 * import { Mesh } from "@orthant/geometry";
 * import { readGltf, writeGlb } from "@orthant/geometry/scenes";
 *
 * const bytes = await writeGlb(new Mesh([0, 0, 0, 2, 0, 0, 0, 3, 0], [0, 1, 2]));
 * console.log((await readGltf(bytes)).mesh.area()); // 3
 * ```
 * @category Scene files
 */
export async function readGltf(input: FileContent, options?: ReadGltfOptions): Promise<Scene> {
  const { readFile, maxFaces } = checkGltfOptions(OPERATION, options);
  const builder = new SceneBuilder(OPERATION, maxFaces);
  const file = new GltfFile(input, readFile);
  const shown = findShown(file, builder);
  const primitives = new Map(Array.from(new Set(shown.map(({ mesh }) => mesh)), (mesh) => [mesh, withFaces(mesh)]));
  const used = [...primitives.values()]
    .flat()
    .flatMap(({ attributes, indices }) => [attributes.POSITION, attributes.COLOR_0, indices]);
  const wanted = [...new Set(used)].filter((index) => index !== undefined);
  const accessors = await file.decode(await loadLibrary(OPERATION), wanted, ELEMENTS_PER_FACE * maxFaces);

  const surfaces = new Map<GLTF.IMesh, Surface[]>();
  for (const { name, matrix, mesh } of shown) {
    const list = primitives.get(mesh) as GLTF.IMeshPrimitive[];
    if (!surfaces.has(mesh)) surfaces.set(mesh, readSurfaces(list, accessors, builder));
    const colors = list.map((primitive) => colorOf(file, primitive));
    builder.add({ name, matrix, surfaces: surfaces.get(mesh) as Surface[], colors });
  }
  const scene = builder.finish("y");
  if (scene.parts.length === 0 && shown.length > 0) fail("faces, not only points and lines", shown[0].name);
  return scene;
}

function findShown(file: GltfFile, builder: SceneBuilder): Shown[] {
  const { json } = file;
  const shown: Shown[] = [];
  const show = (index: number, matrix: Matrix4, nodeName?: string): void => {
    const mesh = file.item("meshes", index);
    shown.push({ name: [nodeName, mesh.name].find((name) => name && typeof name === "string") ?? "", matrix, mesh });
  };
  const visit = (index: number, outer: Matrix4, depth: number): void => {
    builder.countNodes(1, depth);
    const node = file.item("nodes", index);
    if (node.extensions?.EXT_mesh_gpu_instancing) fail("a node for each instance", "EXT_mesh_gpu_instancing");
    const matrix = outer.matmul(matrixOf(node));
    // A skinned mesh is placed by its joints alone, and is shown as it was bound to them.
    if (node.mesh !== undefined) show(node.mesh, node.skin === undefined ? matrix : Matrix4.identity(), node.name);
    for (const child of listOf("children", node.children)) visit(child, matrix, depth + 1);
  };
  const nodes = listOf("nodes", json.nodes).map((_, index) => file.item("nodes", index));
  const children = new Set(nodes.flatMap((node) => listOf("children", node.children)));
  const roots =
    listOf("scenes", json.scenes).length > 0
      ? listOf("nodes", file.item("scenes", json.scene ?? 0).nodes)
      : [...nodes.keys()].filter((index) => !children.has(index));
  for (const root of roots) visit(root, Matrix4.identity(), 0);
  if (nodes.length === 0) for (const index of listOf("meshes", json.meshes).keys()) show(index, Matrix4.identity());
  return shown;
}

/** The library would take a matrix apart, and lose its shear. */
function matrixOf(node: GLTF.INode): Matrix4 {
  if (node.matrix !== undefined) {
    const byColumns = numbersOf("a node's matrix", node.matrix, new Array(16).fill(0));
    return new Matrix4(...(byColumns as ConstructorParameters<typeof Matrix4>)).transpose();
  }
  const [x, y, z] = numbersOf("a node's translation", node.translation, [0, 0, 0]);
  const [i, j, k, w] = numbersOf("a node's rotation", node.rotation, [0, 0, 0, 1]);
  const [a, b, c] = numbersOf("a node's scale", node.scale, [1, 1, 1]);
  if (!(i || j || k || w)) fail("a node's rotation to have a length", 0);
  return translationMatrix(x, y, z)
    .matmul(rotationMatrix(i, j, k, w))
    .matmul(scaleMatrix(a, b, c));
}

function withFaces(mesh: GLTF.IMesh): GLTF.IMeshPrimitive[] {
  return listOf("primitives", mesh.primitives).filter((primitive) => {
    if (!primitive?.attributes) fail("a primitive with attributes", primitive);
    const { mode = TRIANGLES, attributes } = primitive;
    if (!(Number.isInteger(mode) && mode >= 0 && mode <= FAN)) fail("a primitive's mode to be from 0 to 6", mode);
    return mode >= TRIANGLES && attributes.POSITION !== undefined;
  });
}

function readSurfaces(list: GLTF.IMeshPrimitive[], accessors: Map<number, Accessor>, builder: SceneBuilder): Surface[] {
  let faceCount = 0;
  return list.map(({ attributes, indices, mode = TRIANGLES }) => {
    const positions = accessors.get(attributes.POSITION) as Accessor;
    const count = positions.getCount();
    if (positions.getElementSize() !== 3) fail("positions of the type VEC3", positions.getType());
    const given = accessors.get(indices as number)?.getArray();
    const length = given?.length ?? count;
    if (mode === TRIANGLES && length % 3 !== 0) fail("a multiple of three corners", length);
    faceCount += mode === TRIANGLES ? length / 3 : Math.max(length - 2, 0);
    builder.checkRoomFor(faceCount);
    const places =
      mode === TRIANGLES ? new Uint32Array(length).map((_, i) => i) : unroll(mode === STRIP ? "strip" : "fan", length);
    const corners = places.map((place) => {
      const index = given ? given[place] : place;
      return Number.isInteger(index) && index >= 0 && index < count
        ? index
        : fail(`whole indices below ${count}`, index);
    });
    const surface = surfaceOf(
      positions.getArray() as Float32Array,
      corners,
      cornerColors(accessors.get(attributes.COLOR_0), corners, count),
    );
    const { vertices } = surface;
    // A normalized integer stands for its share of the greatest one.
    if (positions.getNormalized() && positions.getComponentSize() < 4) {
      const isSigned = positions.getComponentType() % 2 === 0;
      const greatest = 2 ** (8 * positions.getComponentSize() - Number(isSigned)) - 1;
      for (let i = 0; i < vertices.length; i++) vertices[i] = Math.max(vertices[i] / greatest, -1);
    }
    if (!vertices.every(Number.isFinite))
      fail(
        "finite positions",
        vertices.find((value) => !Number.isFinite(value)),
      );
    return surface;
  });
}

function cornerColors(colors: Accessor | undefined, corners: Uint32Array, count: number): Uint32Array | undefined {
  if (!colors) return undefined;
  if (colors.getCount() < count || colors.getElementSize() < 3) fail(`${count} vertex colors`, colors.getCount());
  const rgba = [0, 0, 0, 1];
  return corners.map((index) => {
    colors.getElement(index, rgba);
    return packColor(toSrgb(rgba[0]), toSrgb(rgba[1]), toSrgb(rgba[2]));
  });
}

function colorOf(file: GltfFile, primitive: GLTF.IMeshPrimitive): ScenePart["color"] {
  if (primitive.material === undefined) return undefined;
  const { pbrMetallicRoughness: pbr, alphaMode } = file.item("materials", primitive.material);
  if (pbr?.baseColorTexture && !pbr.baseColorFactor) return undefined;
  const [red, green, blue, alpha] = numbersOf("baseColorFactor", pbr?.baseColorFactor, [1, 1, 1, 1]).map(clampChannel);
  return [toSrgb(red), toSrgb(green), toSrgb(blue), alphaMode === "BLEND" ? alpha : 1];
}
