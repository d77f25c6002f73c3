// Wavefront OBJ: the vertices and polygon faces of all objects and groups.
import { type CoordinateList, coordinateList } from "../mesh/growing-list.js";
import { type Contents, FEW_CORNERS_ADVICE, guessFullIntensity, toColorBytes, type Wishes } from "./contents.js";
import { Polygons } from "./polygons.js";
import { Scanner } from "./scanner.js";

export function readObj(operation: string, text: string, { dropDegenerate }: Wishes): Contents {
  const scanner = new Scanner(operation, text);
  const vertices = coordinateList();
  const normals = coordinateList();
  const channels = coordinateList();
  const polygons = new Polygons();
  // A face may name a vertex that comes later, so the highest index is checked at the end.
  let highest = 0;
  let highestPosition = 0;
  // Normals belong to vertices only while every corner gives both the same number.
  let areNormalsPerVertex = true;

  while (scanner.hasWord()) {
    if (scanner.accept("v")) {
      const x = scanner.number("a finite x coordinate");
      const y = scanner.number("a finite y coordinate");
      vertices.pushThree(x, y, scanner.number("a finite z coordinate"));
      // One more number is a weight; three more are a color.
      const red = scanner.hasWordOnLine() ? readExtra(scanner, "a weight or a color") : 0;
      if (scanner.hasWordOnLine()) {
        const green = readExtra(scanner, "a green channel");
        channels.pushThree(red, green, readExtra(scanner, "a blue channel"));
        if (scanner.hasWordOnLine()) readExtra(scanner, "an alpha channel");
      }
    } else if (scanner.accept("f") || scanner.accept("fo")) {
      while (scanner.hasWordOnLine()) {
        const start = scanner.position;
        const written = scanner.integer("a vertex number");
        const index = written < 0 ? vertices.length / 3 + written : written - 1;
        if (index < 0) {
          scanner.fail(`expected a vertex number from 1, or back to -${vertices.length / 3}, got ${written}`);
        }
        if (index >= highest) {
          highest = index + 1;
          highestPosition = start;
        }
        polygons.corners.push(index);
        if (areNormalsPerVertex) areNormalsPerVertex = scanner.word().endsWith(`/${written}`);
        else scanner.skipWord();
      }
      const size = polygons.endFace();
      if (size < 3 && !dropDegenerate) {
        scanner.fail(`expected three or more corners in a face, got ${size}; ${FEW_CORNERS_ADVICE}`);
      }
    } else if (scanner.accept("vn")) {
      if (!readNormal(scanner, normals)) areNormalsPerVertex = false;
    } else if (scanner.accept("surf")) {
      scanner.fail("expected polygon faces, got a free-form surface; export the model as a polygon mesh");
    } else skipStatement(scanner, vertices.length > 0);
    scanner.skipLine();
  }
  if (3 * highest > vertices.length) {
    scanner.position = highestPosition;
    scanner.fail(`expected a vertex number up to ${vertices.length / 3}, got ${highest}`);
  }
  if (vertices.length === 0 && !/# 0 vertices/i.test(text)) scanner.unexpected('a vertex, as in "v 0 0 0"');
  const hasOneEach = (list: CoordinateList): boolean => list.length > 0 && list.length === vertices.length;
  return {
    vertices: vertices.view(),
    faces: polygons.toTriangles(operation, vertices.view()),
    normals: areNormalsPerVertex && hasOneEach(normals) ? normals.view() : undefined,
    colors: hasOneEach(channels) ? toColorBytes(channels.view(), guessFullIntensity(channels.view())) : undefined,
  };
}

/** Exporters write `nan` for a color that they do not know. It becomes black. */
function readExtra(scanner: Scanner, what: string): number {
  return scanner.nonFinite() === undefined ? scanner.number(what) : 0;
}

/** Exporters write `nan` for the normals of degenerate faces, which is no reason to refuse the geometry. */
function readNormal(scanner: Scanner, normals: CoordinateList): boolean {
  const start = scanner.position;
  scanner.skipLine();
  const isUndefined = /nan|in[df]/i.test(scanner.text.slice(start, scanner.position));
  scanner.position = start;
  if (isUndefined) return false;
  const x = scanner.number("a normal's x");
  const y = scanner.number("a normal's y");
  normals.pushThree(x, y, scanner.number("a normal's z"));
  return true;
}

/** Unknown statements are passed over, but not a damaged vertex or face: losing one would shift or drop others. */
function skipStatement(scanner: Scanner, isInData: boolean): void {
  const head = scanner.text.slice(scanner.position, scanner.position + 3);
  if (isInData && /^[-+.\d]([-+.,/\d\s]{2}|\s|$)/.test(head) && /\d/.test(head))
    scanner.unexpected('a statement such as "v" or "f"');
  if (/^["']?[vf][-+.,;"'\d]|^["'][vf]\s/i.test(head)) scanner.unexpected('"v" or "f", and then a space');
}
