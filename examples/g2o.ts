// Reads and writes the pose graphs of the g2o text format, in the plane or in space.
import { ParseError } from "@orthant/linalg-core";
import { decodeText, type FileContent } from "@orthant/linalg-core/io";

/** A pose is x, y and an angle in the plane. In space it is x, y, z and a quaternion's x, y, z, w. */
export interface PoseGraph {
  readonly dimensions: 2 | 3;
  readonly ids: readonly string[];
  readonly poses: readonly (readonly number[])[];
  /** Places among the poses. */
  readonly fixed: readonly number[];
  readonly edges: readonly Edge[];
}

export interface Edge {
  readonly from: number;
  readonly to: number;
  /** The pose of `to`, as seen from `from`. */
  readonly measured: readonly number[];
  /** The inverse of the measurement's covariance: its upper triangle, by rows. */
  readonly information: readonly number[];
}

const SUFFIXES = { 2: "SE2", 3: "SE3:QUAT" } as const;
const POSE_LENGTHS = { 2: 3, 3: 7 } as const;
const TRIANGLE_LENGTHS = { 2: 6, 3: 21 } as const;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

interface Line {
  readonly line: number;
  readonly tag: string;
  readonly words: readonly string[];
}

function refuse(line: number | undefined, expected: string, got: string): never {
  throw new ParseError("readG2o", `expected ${expected}, got ${got.slice(0, 60)}`, { line });
}

/** The numbers that follow the line's ids. The first `poseLength` are a pose, whose quaternion is made a unit one. */
function numbersOf({ line, tag, words }: Line, idCount: number, poseLength: number, count: number): number[] {
  if (words.length !== idCount + count) refuse(line, `${idCount + count} fields after ${tag}`, `${words.length}`);
  const numbers = words.slice(idCount).map((word) => {
    if (NUMBER.test(word) && Number.isFinite(Number(word))) return Number(word);
    return refuse(line, `a number${word.includes(",") ? " with a decimal point" : ""}`, `"${word}"`);
  });
  if (poseLength === 3) return numbers;
  const length = Math.hypot(...numbers.slice(3, 7));
  if (!(Math.abs(length - 1) < 0.1)) refuse(line, "a unit quaternion", `one of length ${length}`);
  return numbers.map((value, k) => (k >= 3 && k < 7 ? value / length : value));
}

/** Without a FIX line, the first pose is the fixed one. */
export function readG2o(content: FileContent): PoseGraph {
  const lines = decodeText(content, { operation: "readG2o" })
    .split(/\r\n?|\n/)
    .map((text, k): Line => {
      const [tag, ...words] = text.split("#")[0].trim().split(/\s+/);
      return { line: k + 1, tag: tag.toUpperCase(), words };
    })
    .filter(({ tag }) => tag !== "");
  const dimensions = lines.find(({ tag }) => tag !== "FIX")?.tag.endsWith(SUFFIXES[3]) ? 3 : 2;
  const [vertexTag, edgeTag] = ["VERTEX", "EDGE"].map((kind) => `${kind}_${SUFFIXES[dimensions]}`);
  const other = lines.find(({ tag }) => ![vertexTag, edgeTag, "FIX"].includes(tag));
  if (other) refuse(other.line, `${vertexTag}, ${edgeTag} or FIX`, `"${other.tag}"`);
  const tagged = (wanted: string): Line[] => lines.filter(({ tag }) => tag === wanted);
  const size = POSE_LENGTHS[dimensions];

  const places = new Map<string, number>();
  const poses = tagged(vertexTag).map((vertex, place) => {
    const pose = numbersOf(vertex, 1, size, size);
    if (places.has(vertex.words[0])) refuse(vertex.line, "each vertex once", `${vertex.words[0]} again`);
    places.set(vertex.words[0], place);
    return pose;
  });
  const placeOf = (line: number, id: string): number =>
    places.get(id) ?? refuse(line, `an id that a ${vertexTag} line gives a first pose`, `"${id}"`);
  const edges = tagged(edgeTag).map((edge): Edge => {
    const numbers = numbersOf(edge, 2, size, size + TRIANGLE_LENGTHS[dimensions]);
    const [from, to] = edge.words.slice(0, 2).map((id) => placeOf(edge.line, id));
    return { from, to, measured: numbers.slice(0, size), information: numbers.slice(size) };
  });
  if (edges.length === 0) refuse(undefined, `at least one ${edgeTag} line`, "none");
  const fixed = tagged("FIX").flatMap(({ line, words }) => words.map((id) => placeOf(line, id)));
  return { dimensions, ids: [...places.keys()], poses, fixed: fixed.length > 0 ? fixed : [0], edges };
}

export function writeG2o({ dimensions, ids, poses, fixed, edges }: PoseGraph): string {
  const suffix = SUFFIXES[dimensions];
  const lines = [
    ...poses.map((pose, k) => [`VERTEX_${suffix}`, ids[k], ...pose]),
    ...fixed.map((k) => ["FIX", ids[k]]),
    ...edges.map(({ from, to, measured, information }) => [
      `EDGE_${suffix}`,
      ids[from],
      ids[to],
      ...measured,
      ...information,
    ]),
  ];
  return `${lines.map((words) => words.join(" ")).join("\n")}\n`;
}
