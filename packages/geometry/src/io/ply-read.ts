// PLY (Turk, 1994): vertices with their normals, colors and scalars, polygon faces and triangle strips.
import {
  type Contents,
  FEW_CORNERS_ADVICE,
  guessFullIntensity,
  NON_FINITE_ADVICE,
  toColorBytes,
  type Wishes,
} from "./contents.js";
import { type PlyElement, type PlyHeader, type PlyProperty, readPlyHeader } from "./ply-header.js";
import { AsciiPlyValues, BinaryPlyValues, type PlyValues } from "./ply-values.js";
import { Polygons } from "./polygons.js";
import { Scanner } from "./scanner.js";

const MAX_HEADER_BYTES = 2 ** 20;

/** The start of a file with one character for each byte, so that positions in it are byte offsets. */
function headerText(bytes: Uint8Array): string {
  let text = "";
  for (let start = 0; start < Math.min(bytes.length, MAX_HEADER_BYTES); start += 4096) {
    text += String.fromCharCode(...bytes.subarray(start, start + 4096));
    if (/end_header[^\r\n]*[\r\n]./is.test(text.slice(-8192)) && /[\r\n]\s{0,80}end_header/i.test(text)) break;
  }
  return text.replace(/^\xef\xbb\xbf/, "   ");
}

/** Whether these bytes begin a PLY header that declares a binary body. */
export function isBinaryPly(bytes: Uint8Array): boolean {
  if (!/^(\xef\xbb\xbf)?\s*ply\s/i.test(String.fromCharCode(...bytes.subarray(0, 64)))) return false;
  return /[\r\n][ \t]*format[ \t]+(\w*)/i.exec(headerText(bytes))?.[1].toLowerCase().startsWith("binary") ?? false;
}

export function readBinaryPly(operation: string, bytes: Uint8Array, wishes: Wishes): Contents {
  const scanner = new Scanner(operation, headerText(bytes));
  const header = readPlyHeader(scanner);
  // The body may itself begin with a line feed, so the header's own line ending decides how much to pass.
  const usesBareReturns = !scanner.text.slice(0, scanner.position).includes("\n");
  let offset = scanner.position;
  while (bytes[offset] === 32 || bytes[offset] === 9) offset++;
  if (bytes[offset] === 13 && !usesBareReturns) offset++;
  offset = Math.min(offset + 1, bytes.length);
  const isLittleEndian = header.encoding === "binary_little_endian";
  return readBody(operation, header, new BinaryPlyValues(operation, bytes, offset, isLittleEndian), wishes);
}

export function readAsciiPly(operation: string, text: string, wishes: Wishes): Contents {
  const scanner = new Scanner(operation, text, Math.max(0, text.search(/(?:^|[\r\n])[ \t]*ply\s/i)));
  const header = readPlyHeader(scanner);
  if (header.encoding !== "ascii") scanner.fail("expected the bytes of a binary PLY file, got it decoded as text");
  return readBody(operation, header, new AsciiPlyValues(scanner), wishes);
}

function readBody(operation: string, { elements }: PlyHeader, values: PlyValues, wishes: Wishes): Contents {
  const vertexElement = elements.find((element) => element.name === "vertex");
  if (vertexElement === undefined) return values.fail("expected a vertex element in the header, got none");
  let points: Omit<Contents, "faces"> = { vertices: new Float64Array(0) };
  const polygons = new Polygons();
  for (const element of elements) {
    if (element.count === 0) continue;
    const room = values.room(element);
    if (element.count > room) {
      const declared = `the ${element.count} ${element.name.slice(0, 40)} records that the header declares`;
      values.fail(`expected ${declared}, got room for ${room} at most; the file may be cut short`);
    }
    if (element === vertexElement) points = readVertices(element, values, wishes);
    else if (!wishes.allowsNonFinite && (element.name === "face" || element.name === "tristrips")) {
      readFaces(element, values, vertexElement.count, polygons, wishes);
    } else skipElement(element, values);
  }
  values.endFile();
  return { ...points, faces: polygons.toTriangles(operation, points.vertices) };
}

function readLength({ lengthType }: PlyProperty, values: PlyValues): number {
  const length = lengthType === undefined ? 1 : values.read(lengthType);
  if (!Number.isInteger(length) || length < 0) values.fail(`expected a whole list length of 0 or more, got ${length}`);
  return length;
}

function skipProperty(property: PlyProperty, values: PlyValues): void {
  for (let left = readLength(property, values); left > 0; left--) values.skip(property.type);
}

function skipElement({ count, properties }: PlyElement, values: PlyValues): void {
  for (let record = 0; record < count && properties.length > 0; record++) {
    values.beginRecord();
    for (const property of properties) skipProperty(property, values);
    values.endRecord();
  }
}

function readVertices(
  { count, properties }: PlyElement,
  values: PlyValues,
  { allowsNonFinite, keepsScalars }: Wishes,
): Omit<Contents, "faces"> {
  const targets: (Float64Array | undefined)[] = properties.map(() => undefined);
  const axes = new Uint8Array(properties.length);
  /** Routes the first of these triples of properties that is present into a new array. */
  const collect = (...spellings: string[]): Float64Array | undefined => {
    const found = spellings
      .map((names) => names.split(" ").map((name) => properties.findIndex((p) => p.name === name && !p.lengthType)))
      .find((indices) => !indices.includes(-1));
    const target = found && new Float64Array(3 * count);
    found?.forEach((index, axis) => {
      targets[index] = target;
      axes[index] = axis;
    });
    return target;
  };
  const vertices = collect("x y z");
  if (vertices === undefined) return values.fail("expected the vertex properties x, y and z in the header");
  const normals = collect("nx ny nz", "normal_x normal_y normal_z");
  const channels = collect("red green blue", "r g b", "diffuse_red diffuse_green diffuse_blue");
  const others = properties.map(({ lengthType }, i) =>
    keepsScalars && !targets[i] && !lengthType ? new Float64Array(count) : undefined,
  );

  for (let record = 0; record < count; record++) {
    values.beginRecord();
    for (let i = 0; i < properties.length; i++) {
      const target = targets[i];
      if (target === undefined) {
        const other = others[i];
        if (other) other[record] = values.readLoosely(properties[i].type);
        else skipProperty(properties[i], values);
        continue;
      }
      const value = values.read(properties[i].type);
      if (Number.isFinite(value) || (allowsNonFinite && target === vertices)) target[3 * record + axes[i]] = value;
      else if (target === vertices) {
        const advice = allowsNonFinite === false ? `; ${NON_FINITE_ADVICE}` : "";
        values.fail(`expected a finite ${properties[i].name} in vertex ${record}, got ${value}${advice}`);
      }
    }
    values.endRecord();
  }
  const named = properties.flatMap(({ spelling }, i) => (others[i] ? [[spelling, others[i]]] : []));
  const scalars = named.length > 0 ? Object.fromEntries(named) : undefined;
  if (channels === undefined) return { vertices, normals, scalars };
  const { type } = properties[targets.indexOf(channels)];
  const full = type === "uint16" ? 65535 : type.startsWith("float") ? guessFullIntensity(channels) : 255;
  return { vertices, normals, scalars, colors: toColorBytes(channels, full) };
}

function readFaces(
  element: PlyElement,
  values: PlyValues,
  vertexCount: number,
  polygons: Polygons,
  { dropDegenerate }: Wishes,
): void {
  const lists = element.properties.filter((property) => property.lengthType !== undefined);
  const indices = lists.find(({ name }) => /^vert(ex|s)?_?(ind(ex|ices|exes)|ids?)?$|^vertices$/.test(name));
  if (indices === undefined) values.fail(`expected the list property vertex_indices in the ${element.name} element`);
  const isStrip = element.name === "tristrips";
  for (let record = 0; record < element.count; record++) {
    values.beginRecord();
    for (const property of element.properties) {
      if (property !== indices) {
        skipProperty(property, values);
        continue;
      }
      const length = readLength(property, values);
      if (!isStrip && length < 3 && !dropDegenerate) {
        values.fail(`expected three or more corners in face ${record}, got ${length}; ${FEW_CORNERS_ADVICE}`);
      }
      const strip: number[] | undefined = isStrip ? [] : undefined;
      for (let i = 0; i < length; i++) {
        const index = values.read(property.type);
        if (!(Number.isInteger(index) && index >= (isStrip ? -1 : 0) && index < vertexCount)) {
          values.fail(`expected a vertex index in [0, ${vertexCount}) in face ${record}, got ${index}`);
        }
        if (strip) strip.push(index);
        else polygons.corners.push(index);
      }
      if (strip) addStrips(strip, polygons);
      else polygons.endFace();
    }
    values.endRecord();
  }
}

/** Index −1 parts the strips. Repeated indices only turn a strip around. */
function addStrips(indices: readonly number[], polygons: Polygons): void {
  for (let i = 0, start = 0; i < indices.length; i++) {
    if (indices[i] < 0) start = i + 1;
    if (i - start < 2) continue;
    const odd = (i - start) % 2;
    const a = indices[i - 2 + odd];
    const b = indices[i - 1 - odd];
    if (a === b || a === indices[i] || b === indices[i]) continue;
    polygons.corners.pushThree(a, b, indices[i]);
    polygons.endFace();
  }
}
