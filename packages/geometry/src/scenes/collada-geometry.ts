// From a COLLADA <geometry> to triangles (COLLADA 1.4.1 and 1.5, chapter 5).
import type { XmlElement } from "@rgrove/parse-xml";
import { Polygons } from "../io/polygons.js";
import { indexList } from "../mesh/growing-list.js";
import { type ColladaDocument, childOf, childrenOf, OPERATION } from "./collada-document.js";
import { packColor, type Surface, surfaceOf, unroll } from "./scene.js";

const WITH_FACES = ["triangles", "polylist", "polygons", "tristrips", "trifans"];

export interface Geometry {
  readonly surfaces: readonly Surface[];
  /** For each surface, the name that an instance binds to a material. */
  readonly symbols: readonly (string | undefined)[];
}

/** Three values for each item of a source, and the place of the item's number among a corner's indices. */
interface Input {
  readonly values: Float64Array;
  readonly offset: number;
}

export function readGeometry(document: ColladaDocument, geometry: XmlElement): Geometry {
  const other = childOf(geometry, "brep") ?? childOf(geometry, "convex_mesh");
  if (other) document.fail(other, `expected a <mesh>, got <${other.name}>, which is not supported`);
  const mesh = childOf(geometry, "mesh");
  if (!mesh) return { surfaces: [], symbols: [] };
  const reader = new MeshReader(document, mesh);
  const lists = childrenOf(mesh).filter(
    (list) => WITH_FACES.includes(list.name.toLowerCase()) && document.count(list, "count", 1) > 0,
  );
  return {
    surfaces: lists.map((list) => reader.surface(list)),
    symbols: lists.map((list) => list.attributes.material),
  };
}

function inputOf(holder: XmlElement, semantic: string): XmlElement | undefined {
  return childrenOf(holder, "input").find(({ attributes }) => attributes.semantic?.toUpperCase() === semantic);
}

class MeshReader {
  private readonly document: ColladaDocument;
  /** Exporters repeat ids from one mesh to the next, so a mesh's own sources come first. */
  private readonly ownSources: ReadonlyMap<string, XmlElement>;
  private readonly vertices: XmlElement | undefined;

  constructor(document: ColladaDocument, mesh: XmlElement) {
    this.document = document;
    this.ownSources = new Map(childrenOf(mesh, "source").map((source) => [`#${source.attributes.id}`, source]));
    this.vertices = childOf(mesh, "vertices");
  }

  surface(list: XmlElement): Surface {
    const { document } = this;
    const positions =
      this.input(list, "POSITION") ?? document.fail(list, `expected positions for <${list.name}>, got none`);
    const colors = this.input(list, "COLOR");
    const stride =
      1 + childrenOf(list, "input").reduce((most, item) => Math.max(most, document.count(item, "offset", 0)), 0);
    const hole = childOf(list, "ph");
    if (hole) document.fail(hole, "expected polygons without holes, got <ph>; export the mesh as triangles");

    const runs = childrenOf(list, "p").map((run) => {
      const indices = document.numbers(run);
      if (indices.length % stride !== 0)
        document.fail(run, `expected ${stride} indices for each corner, got ${indices.length} in all`);
      return indices;
    });
    const itemsOf = ({ values, offset }: Input): Uint32Array => {
      const items = indexList();
      for (const indices of runs) {
        for (let i = offset; i < indices.length; i += stride) {
          const index = indices[i];
          if (!(Number.isInteger(index) && index >= 0 && 3 * index < values.length))
            document.fail(list, `expected whole indices below ${values.length / 3} in <${list.name}>, got ${index}`);
          items.push(index);
        }
      }
      return items.view();
    };
    const points = itemsOf(positions);
    const sizes = runs.map(({ length }) => length / stride);
    const corners = this.triangulate(list, sizes, points, positions.values);
    const faces = corners.map((corner) => points[corner]);
    if (!colors) return surfaceOf(positions.values, faces);
    const { values } = colors;
    const packed = itemsOf(colors).map((i) => packColor(values[3 * i], values[3 * i + 1], values[3 * i + 2]));
    return surfaceOf(
      positions.values,
      faces,
      corners.map((corner) => packed[corner]),
    );
  }

  /** Triangles, as places in `points`. `runs` are the numbers of corners in each `<p>`. */
  private triangulate(list: XmlElement, runs: number[], points: Uint32Array, positions: Float64Array): Uint32Array {
    const { document } = this;
    const kind = list.name.toLowerCase();
    const declared = document.count(list, "count", 0);
    if (kind === "triangles") {
      if (points.length % 3 !== 0 || points.length < 3 * declared)
        document.fail(list, `expected 3 corners for each of ${declared} triangles, got ${points.length}`);
      return points.map((_, corner) => corner);
    }
    const sizes = kind === "polylist" ? Array.from(document.numbers(document.required(list, "vcount"))) : runs;
    if (sizes.length < declared)
      document.fail(list, `expected ${declared} items in <${list.name}>, got ${sizes.length}`);
    if (
      !sizes.every((size) => Number.isInteger(size) && size >= 0) ||
      sizes.reduce((a, b) => a + b, 0) !== points.length
    )
      document.fail(list, `expected whole numbers in <vcount> that add up to the ${points.length} corners`);
    const polygons = new Polygons();
    let start = 0;
    for (const size of sizes) {
      if (kind === "tristrips" || kind === "trifans") {
        for (const corner of unroll(kind === "trifans" ? "fan" : "strip", size)) polygons.corners.push(start + corner);
      } else if (size >= 3) {
        for (let i = 0; i < size; i++) polygons.corners.push(start + i);
        polygons.endFace();
      }
      start += size;
    }
    const cornerPositions = new Float64Array(3 * points.length).map(
      (_, i) => positions[3 * points[(i / 3) | 0] + (i % 3)],
    );
    return polygons.toTriangles(OPERATION, cornerPositions);
  }

  /** An input has indices of its own, or stands in `<vertices>` and shares the vertex's. */
  private input(list: XmlElement, semantic: string): Input | undefined {
    const own = inputOf(list, semantic);
    const indexed = own ?? inputOf(list, "VERTEX");
    const input = own ?? (this.vertices && inputOf(this.vertices, semantic));
    if (!input || !indexed) return undefined;
    const source = this.ownSources.get(input.attributes.source) ?? this.document.follow("source", input, "source");
    return { values: this.document.triples(source), offset: this.document.count(indexed, "offset", 0) };
  }
}
