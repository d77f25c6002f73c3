// One square pyramid, of area 96 and volume 48, as each format writes it.

export const OBJ = `# pyramid
mtllib stone.mtl
o pyramid
v -3 -3 0.5
v 3 -3 0.5
v 3 3 0.5
v -3 3 0.5
v 0 0 4.5
f 1 4 3 2
f 1 2 5
f 2 3 5
f 3 4 5
f 4 1 5
`;

export const PLY = `ply
format ascii 1.0
comment pyramid
element vertex 5
property float x
property float y
property float z
element face 5
property list uchar int vertex_indices
end_header
-3 -3 0.5
3 -3 0.5
3 3 0.5
-3 3 0.5
0 0 4.5
4 0 3 2 1
3 0 1 4
3 1 2 4
3 2 3 4
3 3 0 4
`;

const CORNERS = ["-3 -3 0.5", "3 -3 0.5", "3 3 0.5", "-3 3 0.5", "0 0 4.5"];
const facet = (face) =>
  `facet normal 0 0 0\n outer loop\n${[...face].map((i) => `  vertex ${CORNERS[i]}\n`).join("")} endloop\nendfacet\n`;

export const STL = `solid pyramid\n${["032", "021", "014", "124", "234", "304"].map(facet).join("")}endsolid pyramid\n`;

export const XYZ = `${CORNERS.join("\n")}\n`;
export const CSV = `x,y,z\n${XYZ.replaceAll(" ", ",")}`;
export const POINTS = CORNERS.flatMap((corner) => corner.split(" ").map(Number));

const utf16 = (text) => Buffer.from(text, "utf16le");

/** Ways in which people's tools save any text file. */
export const RESAVINGS = Object.entries({
  "a string": (text) => text,
  "an ArrayBuffer": (text) => new TextEncoder().encode(text).buffer,
  "a view into a larger buffer": (text) => Buffer.from(`\0\0\0${text}\0`).subarray(3, -1),
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "a byte-order mark in a string": (text) => `\ufeff${text}`,
  "UTF-16": (text) => utf16(`\ufeff${text}`),
  "big-endian UTF-16": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 without a mark": utf16,
  "Windows-1252": (text) => Buffer.from(text.replaceAll("pyramid", "Würfel"), "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "no last line end": (text) => text.trimEnd(),
  "blank lines and trailing spaces": (text) => `\n${text.replaceAll("\n", " \t\n\n")}`,
  tabs: (text) => text.replaceAll(" ", "\t"),
  "upper case": (text) => text.toUpperCase(),
  exponents: (text) => text.replace(/\b(\d)\.5/g, "+$15.0E-001"),
  "a title": (text) => `Exported by the survey office\n${text}`,
  "a closing Ctrl-Z": (text) => Buffer.from(`${text}\x1a`),
});

export function errorOf(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
}
