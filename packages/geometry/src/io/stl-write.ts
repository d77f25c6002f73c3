import { readOptions } from "@orthant/linalg-core/support";
import { checkMesh, checkOptionalChoice } from "../mesh/arguments.js";
import { faceNormal } from "../mesh/measure.js";
import type { Mesh } from "../mesh/mesh.js";
import { checkSinglePrecision } from "./single-precision.js";
import { STL_FACET_BYTES, STL_HEADER_BYTES } from "./stl-read.js";
import { formatTriple, TextOutput, toOneLine } from "./text-output.js";

/**
 * Options of {@link writeStl}.
 * @category Mesh files
 */
export interface WriteStlOptions {
  /** `"binary"`, the default, rounds coordinates to float32; `"ascii"` keeps them exactly. */
  readonly format?: "binary" | "ascii";
  /** The solid's name. A binary file keeps as much of it as fits in 75 bytes. */
  readonly name?: string;
}

/**
 * The bytes of an STL file.
 *
 * @throws `InvalidValueError` where rounding to float32 would move a vertex by over a thousandth of the mesh's size.
 * @example
 * ```ts
 * import { Mesh } from "@orthant/geometry";
 * import { readMesh, writeStl } from "@orthant/geometry/io";
 *
 * const triangle = new Mesh([0, 0, 0, 1, 0, 0, 0, 1, 0], [0, 1, 2]);
 * console.log(readMesh(writeStl(triangle)).equals(triangle)); // true
 * ```
 * @category Mesh files
 */
export function writeStl(mesh: Mesh, options: WriteStlOptions = {}): Uint8Array<ArrayBuffer> {
  checkMesh("writeStl", mesh);
  readOptions("writeStl", options, ["format", "name"]);
  checkOptionalChoice("writeStl", "format", options.format, ["binary", "ascii"]);
  const name = toOneLine("writeStl", "name", options.name ?? "mesh");
  // Readers that ignore line ends would take these words in a name for the start of the data or its end.
  return options.format === "ascii"
    ? toAscii(mesh, name.replace(/(fac|end)(et|solid)/gi, "$1_$2"))
    : toBinary(mesh, name);
}

function toAscii(mesh: Mesh, name: string): Uint8Array<ArrayBuffer> {
  const { vertices, faces } = mesh;
  const output = new TextOutput("writeStl");
  const normal = new Float64Array(3);
  output.line(`solid ${name}`);
  for (let face = 0; 3 * face < faces.length; face++) {
    faceNormal(mesh, face, normal);
    output.line(`facet normal ${formatTriple(normal, 0)}\n outer loop`);
    for (let h = 3 * face; h < 3 * face + 3; h++) output.line(`  vertex ${formatTriple(vertices, faces[h])}`);
    output.line(" endloop\nendfacet");
  }
  output.line(`endsolid ${name}`);
  return output.toBytes();
}

function toBinary(mesh: Mesh, name: string): Uint8Array<ArrayBuffer> {
  const { vertices, faces } = mesh;
  checkSinglePrecision("writeStl", vertices, 'move it to the origin, or pass format: "ascii"');
  const count = faces.length / 3;
  const bytes = new Uint8Array(STL_HEADER_BYTES + STL_FACET_BYTES * count);
  // Many readers take a header that begins with "solid" for text. Some look for it in the first five places.
  new TextEncoder().encodeInto(`STL: ${name}`, bytes.subarray(0, 80));
  const view = new DataView(bytes.buffer);
  view.setUint32(80, count, true);
  const normal = new Float64Array(3);
  for (let face = 0; face < count; face++) {
    const start = STL_HEADER_BYTES + STL_FACET_BYTES * face;
    faceNormal(mesh, face, normal);
    for (let axis = 0; axis < 3; axis++) {
      view.setFloat32(start + 4 * axis, normal[axis], true);
      for (let corner = 0; corner < 3; corner++) {
        view.setFloat32(start + 12 * (corner + 1) + 4 * axis, vertices[3 * faces[3 * face + corner] + axis], true);
      }
    }
  }
  return bytes;
}
