// The nodes and materials of a COLLADA file (COLLADA 1.4.1 and 1.5, chapters 5, 7 and 8).
import { Matrix4, Vector3 } from "@orthant/linalg-core";
import type { FileContent } from "@orthant/linalg-core/io";
import { describeValue, readOptions } from "@orthant/linalg-core/support";
import type { XmlElement } from "@rgrove/parse-xml";
import { ColladaDocument, childOf, childrenOf, OPERATION } from "./collada-document.js";
import { type Geometry, readGeometry } from "./collada-geometry.js";
import { rotationMatrix, scaleMatrix, translationMatrix } from "./matrices.js";
import { clampChannel, type ReadSceneOptions, type Scene, SceneBuilder, type ScenePart } from "./scene.js";

/**
 * Reads the triangles and colors of a COLLADA (`.dae`) file. Its unit and its nodes' transforms are applied. Its up
 * axis is only reported, as ROS does not turn a mesh for it.
 *
 * @throws `ParseError` with the line, and `LimitError`.
 * @example
 * ```ts
 * import { readCollada } from "@orthant/geometry/scenes";
 *
 * const { mesh, parts } = readCollada(`<COLLADA>
 *   <asset><unit meter="0.01"/></asset>
 *   <library_geometries><geometry name="wedge"><mesh>
 *     <source id="xyz">
 *       <float_array>0 0 0  100 0 0  0 100 0</float_array>
 *       <technique_common><accessor count="3" stride="3"/></technique_common>
 *     </source>
 *     <vertices id="v"><input semantic="POSITION" source="#xyz"/></vertices>
 *     <triangles count="1"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles>
 *   </mesh></geometry></library_geometries>
 * </COLLADA>`);
 * console.log(mesh.area(), parts.length); // 0.5 1
 * ```
 * @category Scene files
 */
export function readCollada(input: FileContent, options?: ReadSceneOptions): Scene {
  const builder = new SceneBuilder(OPERATION, readOptions(OPERATION, options, ["maxFaces"]).maxFaces);
  const document = new ColladaDocument(input);
  const { root } = document;
  const walker = new NodeWalker(document, builder);
  const meters = unitOf(document);
  const unit = scaleMatrix(meters, meters, meters);
  const inLibraries = (library: string, name: string): XmlElement[] =>
    childrenOf(root, library).flatMap((element) => childrenOf(element, name));
  const chosen = childOf(root, "scene", "instance_visual_scene");
  const [first] = inLibraries("library_visual_scenes", "visual_scene");
  const top = (chosen && document.find("visual_scene", chosen.attributes.url)) ?? first;
  const geometries = inLibraries("library_geometries", "geometry");
  if (top) walker.visit(top, unit, 0);
  else for (const geometry of geometries) walker.show(geometry, geometry, unit, "");

  const up = childOf(root, "asset", "up_axis")?.text.trim()[0]?.toLowerCase();
  const scene = builder.finish(up === "x" || up === "z" ? up : "y");
  if (scene.parts.length === 0 && geometries.length > 0)
    document.fail(geometries[0], "expected faces, got only lines, or geometry that no node shows");
  return scene;
}

function unitOf(document: ColladaDocument): number {
  const unit = childOf(document.root, "asset", "unit");
  const text = unit?.attributes.meter;
  const meters = Number(text?.replace(",", ".") ?? 1);
  if (unit && !(meters > 0 && meters < Infinity))
    document.fail(unit, `expected meter of <unit> to be a positive number, got ${describeValue(text)}`);
  return meters;
}

function nameOf({ attributes }: XmlElement): string {
  return attributes.name || attributes.id || "";
}

class NodeWalker {
  private readonly document: ColladaDocument;
  private readonly builder: SceneBuilder;
  private readonly geometries = new Map<XmlElement, Geometry>();
  private readonly colors = new Map<XmlElement | undefined, ScenePart["color"]>();

  constructor(document: ColladaDocument, builder: SceneBuilder) {
    this.document = document;
    this.builder = builder;
  }

  visit(node: XmlElement, outer: Matrix4, depth: number): void {
    const { document } = this;
    const children = childrenOf(node);
    // A node has a few transforms besides; only a crowd of children counts for more.
    this.builder.countNodes(1 + (children.length >> 4), depth);
    const matrix = children.reduce((product, child) => {
      const step = this.transformOf(child);
      return step ? product.matmul(step) : product;
    }, outer);
    for (const child of children) {
      const kind = child.name.toLowerCase();
      if (kind === "node") this.visit(child, matrix, depth + 1);
      else if (kind === "instance_node") this.visit(document.follow("node", child, "url"), matrix, depth + 1);
      else if (kind === "instance_geometry")
        this.show(document.follow("geometry", child, "url"), child, matrix, nameOf(node));
      else if (kind === "instance_controller") this.showControlled(child, matrix, nameOf(node));
    }
  }

  show(element: XmlElement, instance: XmlElement, matrix: Matrix4, name: string): void {
    const geometry = this.geometries.get(element) ?? readGeometry(this.document, element);
    this.geometries.set(element, geometry);
    const bindings = childrenOf(childOf(instance, "bind_material", "technique_common"), "instance_material");
    this.builder.countNodes(bindings.length >> 4);
    const targets = new Map(bindings.map(({ attributes }) => [attributes.symbol, attributes.target]));
    const colors = geometry.symbols.map((symbol = "") => {
      const material = this.document.find("material", targets.get(symbol) ?? symbol);
      if (!this.colors.has(material)) this.colors.set(material, colorOf(this.document, material));
      return this.colors.get(material);
    });
    this.builder.add({ name: name || nameOf(element), matrix, surfaces: geometry.surfaces, colors });
  }

  /** A skin or a morph is shown at rest. */
  private showControlled(instance: XmlElement, outer: Matrix4, name: string): void {
    const { document } = this;
    let controller = document.follow("controller", instance, "url");
    let matrix = outer;
    for (let depth = 0; ; depth++) {
      this.builder.countNodes(1, depth);
      const deformer = childOf(controller, "morph") ?? document.required(controller, "skin");
      const bindShape = childOf(deformer, "bind_shape_matrix");
      if (bindShape) matrix = matrix.matmul(this.matrixIn(bindShape));
      const geometry = document.find("geometry", deformer.attributes.source);
      if (geometry) {
        this.show(geometry, instance, matrix, name);
        return;
      }
      controller = document.follow("controller", deformer, "source");
    }
  }

  private matrixIn(element: XmlElement): Matrix4 {
    return new Matrix4(...(Array.from(this.document.numbers(element, 16)) as ConstructorParameters<typeof Matrix4>));
  }

  private transformOf(element: XmlElement): Matrix4 | undefined {
    const { document } = this;
    switch (element.name.toLowerCase()) {
      case "matrix":
        return this.matrixIn(element);
      case "translate": {
        const [x, y, z] = document.numbers(element, 3);
        return translationMatrix(x, y, z);
      }
      case "scale": {
        const [x, y, z] = document.numbers(element, 3);
        return scaleMatrix(x, y, z);
      }
      case "rotate": {
        const [x, y, z, degrees] = document.numbers(element, 4);
        const half = (degrees / 360) * Math.PI;
        const axis = new Vector3(x, y, z).tryNormalize()?.scale(Math.sin(half));
        return axis && rotationMatrix(axis.x, axis.y, axis.z, Math.cos(half));
      }
      case "lookat": {
        const numbers = document.numbers(element, 9);
        const [eye, target, up] = [0, 3, 6].map((i) => new Vector3(numbers[i], numbers[i + 1], numbers[i + 2]));
        const z = eye.sub(target).tryNormalize();
        const x = z && up.cross(z).tryNormalize();
        if (!z || !x) return document.fail(element, "expected a view and an up direction that differ in <lookat>");
        const y = z.cross(x);
        return new Matrix4(x.x, y.x, z.x, eye.x, x.y, y.y, z.y, eye.y, x.z, y.z, z.z, eye.z, 0, 0, 0, 1);
      }
      case "skew":
        if (document.numbers(element, 7)[0] === 0) return undefined;
        return document.fail(element, "expected a transform other than <skew>, which is not supported");
      default:
        return undefined;
    }
  }
}

/** The diffuse color of a material of the common profile. A texture gives none. */
function colorOf(document: ColladaDocument, material: XmlElement | undefined): ScenePart["color"] {
  const effect = document.find("effect", childOf(material, "instance_effect")?.attributes.url);
  const technique = childOf(effect, "profile_common", "technique");
  const shader = ["phong", "lambert", "blinn", "constant"].map((name) => childOf(technique, name)).find(Boolean);
  const numbersAt = (...path: string[]): Float64Array | number[] => {
    const element = childOf(shader, ...path);
    return element ? document.numbers(element) : [];
  };
  const [red, green, blue, alpha = 1] = numbersAt(shader?.name === "constant" ? "emission" : "diffuse", "color");
  if (blue === undefined) return undefined;
  const [r, g, b, a = 1] = numbersAt("transparent", "color");
  const [amount = 1] = numbersAt("transparency", "float");
  const mode = childOf(shader, "transparent")?.attributes.opaque ?? "A_ONE";
  const filter = amount * (mode.startsWith("RGB") && b !== undefined ? 0.2126 * r + 0.7152 * g + 0.0722 * b : a);
  // Several exporters write a transparency of 0 for "opaque", which by the specification would hide the mesh.
  const opacity = clampChannel(alpha * (mode.endsWith("ZERO") ? 1 - filter : filter)) || 1;
  return [clampChannel(red), clampChannel(green), clampChannel(blue), opacity];
}
