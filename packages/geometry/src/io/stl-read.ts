// STL lists three corners for each triangle and shares none, so equal corners are joined as they are read. Stored
// normals are ignored: the winding decides.
import { ParseError } from "@orthant/linalg-core";
import { BLOCK_LENGTH, PointTable } from "../mesh/point-table.js";
import type { Contents } from "./contents.js";
import { Polygons } from "./polygons.js";
import { Scanner } from "./scanner.js";

export const STL_HEADER_BYTES = 84;
export const STL_FACET_BYTES = 50;

/** The length that a binary STL file with this header has, or NaN if there is no whole header. */
export function declaredStlLength(bytes: Uint8Array): number {
  if (bytes.length < STL_HEADER_BYTES) return Number.NaN;
  return STL_HEADER_BYTES + STL_FACET_BYTES * new DataView(bytes.buffer, bytes.byteOffset).getUint32(80, true);
}

function checkedFacetCount(operation: string, bytes: Uint8Array): number {
  const length = declaredStlLength(bytes);
  if (Number.isNaN(length)) {
    const problem = `expected the ${STL_HEADER_BYTES}-byte header of a binary STL file, got the end of the file`;
    throw new ParseError(operation, problem, { byteOffset: bytes.length });
  }
  const count = (length - STL_HEADER_BYTES) / STL_FACET_BYTES;
  const present = Math.floor((bytes.length - STL_HEADER_BYTES) / STL_FACET_BYTES);
  const mismatch = `expected the ${count} triangles that the binary STL header declares, got bytes for ${present}`;
  if (present < count) {
    const byteOffset = STL_HEADER_BYTES + STL_FACET_BYTES * present;
    throw new ParseError(operation, `${mismatch}; the file is cut short, or is not STL`, { byteOffset });
  }
  // Padding and a closing line of text are harmless. Anything else may be triangles that would be lost.
  const isData = (byte: number): boolean => byte > 126 || (byte > 0 && byte < 9);
  const isPadding = present === count || !bytes.subarray(length).some(isData);
  if (!isPadding)
    throw new ParseError(operation, `${mismatch}; the count is wrong, or this is not STL`, { byteOffset: length });
  return count;
}

export function readBinaryStl(operation: string, bytes: Uint8Array): Contents {
  const count = checkedFacetCount(operation, bytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // A closed surface has about half as many vertices as triangles.
  const table = new PointTable(Math.ceil(0.51 * count));
  const faces = new Uint32Array(3 * count);
  const block = new Float64Array(9 * BLOCK_LENGTH);
  for (let face = 0, filled = 0; face < count; face++) {
    for (let corner = 0; corner < 3; corner++) {
      const byteOffset = STL_HEADER_BYTES + STL_FACET_BYTES * face + 12 * (corner + 1);
      const x = view.getFloat32(byteOffset, true);
      const y = view.getFloat32(byteOffset + 4, true);
      const z = view.getFloat32(byteOffset + 8, true);
      if (!Number.isFinite(x + y + z)) {
        const problem = `expected finite coordinates in triangle ${face}, got (${x}, ${y}, ${z})`;
        throw new ParseError(operation, problem, { byteOffset });
      }
      block[filled++] = x;
      block[filled++] = y;
      block[filled++] = z;
    }
    if (filled < block.length && face + 1 < count) continue;
    table.addAll(block.subarray(0, filled), faces, 3 * (face + 1) - filled / 3);
    filled = 0;
  }
  return { vertices: table.points.view(), faces };
}

export function readAsciiStl(operation: string, text: string): Contents {
  const scanner = new Scanner(operation, text);
  const table = new PointTable();
  const polygons = new Polygons();
  const titleEnd = text.search(/(?:^|[\r\n])[ \t\ufeff]*(?:solid|facet)\b/i);
  scanner.position = Math.max(titleEnd, 0);
  if (!scanner.hasWord()) scanner.unexpected('"solid"');
  let isOpen = false;
  while (scanner.hasWord()) {
    if (scanner.accept("facet")) {
      readFacet(scanner, table, polygons);
      isOpen = true;
    } else if (scanner.accept("solid")) {
      skipName(scanner);
      isOpen = true;
    } else if (acceptPair(scanner, "end", "solid")) {
      skipName(scanner);
      isOpen = false;
    } else if (scanner.accept("color")) scanner.skipLine();
    else scanner.unexpected(isOpen ? '"facet" or "endsolid"' : '"solid" or the end of the file');
  }
  if (isOpen) scanner.unexpected('"facet" or "endsolid"');
  const vertices = table.points.view();
  return { vertices, faces: polygons.toTriangles(operation, vertices) };
}

/** A name is the rest of its line, unless the whole file stands on one line. */
function skipName(scanner: Scanner): void {
  const start = scanner.position;
  const lineEndOrFacet = /[\r\n]|[ \t]facet[ \t]+normal[ \t]+[-+.\d]/gi;
  lineEndOrFacet.lastIndex = start;
  scanner.position = lineEndOrFacet.exec(scanner.text)?.index ?? scanner.text.length;
}

/** Passes two words, whether or not a space parts them. */
function acceptPair(scanner: Scanner, first: string, second: string): boolean {
  const start = scanner.position;
  if (scanner.accept(first) && scanner.hasWordOnLine() && scanner.accept(second)) return true;
  scanner.position = start;
  return scanner.accept(first + second);
}

function readFacet(scanner: Scanner, table: PointTable, polygons: Polygons): void {
  if (scanner.hasWord() && scanner.accept("normal")) {
    // Not parsed, because exporters spell the normal of a degenerate facet in many ways.
    for (let axis = 0; axis < 3 && scanner.hasWordOnLine(); axis++) scanner.skipWord();
  }
  if (!scanner.hasWord() || !acceptPair(scanner, "outer", "loop")) scanner.unexpected('"outer loop"');
  while (scanner.hasWord() && scanner.accept("vertex")) {
    const x = scanner.number("a finite x coordinate");
    const y = scanner.number("a finite y coordinate");
    polygons.corners.push(table.add(x, y, scanner.number("a finite z coordinate")));
  }
  if (polygons.endFace() < 3) scanner.unexpected('"vertex", three times in each facet');
  if (!scanner.accept("endloop") && !acceptPair(scanner, "end", "loop")) scanner.unexpected('"endloop"');
  scanner.hasWord();
  if (!scanner.accept("endfacet") && !acceptPair(scanner, "end", "facet")) scanner.unexpected('"endfacet"');
}
