// The tables of the "Coming from" pages: their code, the values that Orthant's column runs on, and how it is compared.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { marked } from "marked";
import { root } from "../../../.config/workspace.js";
import { filesIn } from "../../site/sources.js";

const ARM_JOINTS = [
  ["0 0 0.4", "0 0 1"],
  ["0.1 0 0", "0 1 0"],
  ["0 0 0.6", "0 1 0"],
  ["0 0 0.2", "0 0 1"],
  ["0 0 0.3", "0 1 0"],
  ["0 0 0.1", "0 0 1"],
].map(
  ([origin, axis], i) => `
  <link name="link${i + 1}"><inertial>
    <origin xyz="0.02 0.01 0.1" rpy="0.1 0.2 0.3"/><mass value="${7 - i}"/>
    <inertia ixx="0.3" ixy="0.01" ixz="0.02" iyy="0.2" iyz="0.03" izz="0.25"/>
  </inertial></link>
  <joint name="joint${i + 1}" type="revolute">
    <parent link="link${i}"/><child link="link${i + 1}"/><origin xyz="${origin}"/><axis xyz="${axis}"/>
    <limit lower="-3" upper="3" velocity="2" effort="${600 - 50 * i}"/>
  </joint>`,
);
export const URDF = `<robot name="arm"><link name="link0"/>${ARM_JOINTS.join("")}
  <link name="tool0"><collision><geometry><sphere radius="0.05"/></geometry></collision></link>
  <joint name="flange" type="fixed"><parent link="link6"/><child link="tool0"/><origin xyz="0 0 0.05"/></joint>
</robot>`;

/** The peers build the same values. None has a symmetry that would hide a transpose or an order of operands. */
const VALUES = {
  a: "Matrix.fromRows([[4, 1, 0], [2, 3, 1], [0, -1, 2]])",
  b: "Matrix.fromRows([[1, 2, 0], [0, 1, 3], [5, 0, 1]])",
  k: "Matrix.fromRows([[4, 1, 0], [1, 3, 1], [0, 1, 2]])",
  z: "ComplexMatrix.from({ re: a, im: b })",
  s: "SparseMatrix.fromDense(k)",
  x: "Vector.from([1, 2, 3])",
  y: "Vector.from([4, 5, 7])",
  t: "Tensor.from({ batch: 2, i: 3, k: 4 }, Array.from({ length: 24 }, (_, n) => Math.sin(n)))",
  u: "Tensor.from({ k: 4, j: 5 }, Array.from({ length: 20 }, (_, n) => Math.cos(n)))",
  layout: "Layout.fromShape([2, 3])",
  start: "Tensor.from({ c: 1 }, [0.5])",
  f: '(c: Tensor<"c">) => Tensor.from({ i: 3 }, [1, 2, 3]).mul(c).exp().sub(Tensor.from({ i: 3 }, [3, 11, 27]))',
  v: "new Vector3(-1, 2, -3)",
  w: "new Vector3(0.5, 1, 2)",
  p: "new Point3(3, 2, 5)",
  q: "UnitQuaternion.fromEuler(1, 0.2, 0.3)",
  r: "UnitQuaternion.fromEuler(0.4, 1, -0.5)",
  pose: "new Isometry3(new Vector3(1, 0, 0), q)",
  other: "new Isometry3(new Vector3(0, 1, 0), r)",
  m: "Homogeneous3.fromIsometry(other).prependScaling(w).matrix",
  points: "Float64Array.of(-9, -8, -1, 9, -7, 0, 0, 9, 1, 1, 0, -6)",
  moved: "other.transformPoints(points)",
  mesh: "new Mesh(points, [0, 1, 2, 0, 3, 1, 1, 3, 2, 2, 3, 0])",
  plane: "new Plane3(w, 0)",
  curve: "new Curve2([0, 0, 4, 0, 4, 2], { closed: true })",
  shape: "new Cuboid(w)",
  csvText: '"1,2\\n3,4"',
  npyBytes: "writeNpy(a)",
  stlBytes: "writeStl(mesh)",
  urdf: JSON.stringify(URDF),
  srdf: JSON.stringify('<robot name="arm"><disable_collisions link1="link0" link2="tool0"/></robot>'),
  model: "readUrdf(urdf)",
  chain: "model.chain()",
  tree: "new RigidBodyTree(model)",
  scene: "new CollisionScene(model, { obstacles: { box: { shape: new Ball(0.1), pose } } })",
  arm: "new OpwRobot(opwPresets.abbIrb2400_10)",
  joints: "[0.1, 0.2, 0.9, 0.4, 0.5, 0.6]",
  goal: "[0.3, 0.2, 0.8, 0.4, 0.6, 0.6]",
  rates: "[1, -2, 0.5, 3, -1, 2]",
  torques: "[5, -40, 3, 2, -1, 0.5]",
  target: "chain.forward(goal)",
};

/** Where a name is looked for, in this order. */
const ENTRY_POINTS = `linalg-core linalg-core/io linalg-core/complex linalg-core/generic decomp decomp/sparse geometry
  geometry/io query query/cloud kinematics kinematics/urdf kinematics/planning kinematics/dynamics kinematics/trajectory
  tensor autodiff autodiff/linalg`.split(/\s+/);
const NAMESPACES = { complex: "decomp/complex" };

export const PAGES = filesIn("docs", ".md").filter((page) => page.includes("coming-from-"));

const tablesOf = (page) => marked.lexer(readFileSync(join(root, page), "utf8")).filter(({ type }) => type === "table");
const codeIn = (cell): string[] => cell.tokens.filter(({ type }) => type === "codespan").map(({ text }) => text);

/** The code in the last column of each table, which is Orthant's. */
export const expressionsOf = (page): string[] =>
  tablesOf(page).flatMap(({ rows }) => rows.flatMap((row) => codeIn(row.at(-1))));

/** The peer's code and Orthant's, piece by piece, from the tables whose first column is the peer's. */
export function pairsOf(peer: string): string[][] {
  const tables = PAGES.flatMap(tablesOf).filter(({ header }) => header[0].text === peer);
  return tables.flatMap(({ rows }) =>
    rows.flatMap((row) => {
      const [theirs, ours] = row.map(codeIn);
      if (theirs.length !== ours.length) throw new Error(`The two sides of ${row[0].text} do not pair up`);
      return theirs.map((code, i) => [code, ours[i]]);
    }),
  );
}

/** The variables that code uses: no member, key or word of a string. */
const namesIn = (code): string[] => code.replace(/"(\\.|[^"\\])*"/g, "").match(/(?<![.\w])[A-Za-z]\w*\b(?!:)/g) ?? [];

function declarationsFor(code, found = new Map()) {
  for (const name of namesIn(code)) {
    if (!Object.hasOwn(VALUES, name) || found.has(name)) continue;
    declarationsFor(VALUES[name], found).set(name, `const ${name} = ${VALUES[name]};`);
  }
  return found;
}

function load(entry) {
  const [id, subpath = ""] = entry.split("/");
  return import(join(root, "packages", id, "src", subpath, "index.ts"));
}
const modules = new Map();
for (const entry of [...ENTRY_POINTS, ...Object.values(NAMESPACES)]) modules.set(entry, await load(entry));
const entryOf = (name) => ENTRY_POINTS.find((entry) => name in modules.get(entry));

/** A module that prints an expression of Orthant's column. */
export function moduleOf(expression: string): string {
  const body = [...declarationsFor(expression).values(), `console.log(${expression});`].join("\n");
  const imports = [...new Set(namesIn(body))].flatMap((name) => {
    if (Object.hasOwn(NAMESPACES, name)) return [`import * as ${name} from "@orthant/${NAMESPACES[name]}";`];
    return entryOf(name) ? [`import { ${name} } from "@orthant/${entryOf(name)}";`] : [];
  });
  return [...imports, body].join("\n");
}

/** Runs statements that end in a `return`, with the names of `scope`. */
export const runIn = (scope: object, code: string) =>
  new Function(...Object.keys(scope), code)(...Object.values(scope));

/** The value of an expression of Orthant's column, on fresh values. */
export function ours(expression: string) {
  const body = [...declarationsFor(expression).values(), `return ${expression};`].join("\n");
  const scope = namesIn(body).flatMap((name) => {
    if (Object.hasOwn(NAMESPACES, name)) return [[name, modules.get(NAMESPACES[name])]];
    return entryOf(name) ? [[name, modules.get(entryOf(name))[name]]] : [];
  });
  return runIn(Object.fromEntries(scope), body.replace(/: Tensor<"\w+">/, ""));
}

/** The elements of a value of Orthant's, row by row. Real parts come before imaginary ones, and a rotation is its matrix. */
export function elementsOf(value): unknown[] {
  if (typeof value !== "object") return [value];
  if ("re" in value) return [value.re, value.im].flatMap(elementsOf);
  if ("inverseCompose" in value) return elementsOf(value.toHomogeneous());
  if ("rotationTo" in value) return elementsOf(value.toMatrix());
  if ("prependScaling" in value) return elementsOf(value.matrix);
  if ("toDense" in value) return elementsOf(value.toDense());
  if ("toArray" in value) return value.toArray();
  return (Symbol.iterator in value ? [...value] : Object.values(value)).flatMap(elementsOf);
}

/** How a pair is compared where its two sides are not simply equal. */
export interface Comparison {
  /** What stands for Orthant's result, as an expression in which `$` is the table's. */
  readonly ours?: string;
  /** Likewise for the peer. */
  readonly theirs?: string;
  /** What is left of the elements once a free choice, such as a sign, is taken away. */
  readonly upTo?: (elements: number[]) => number[];
  readonly tolerance?: number;
}
export const SIGNS: Comparison = { upTo: (elements) => elements.map(Math.abs) };
export const ORDER: Comparison = { upTo: (elements) => elements.toSorted((left, right) => left - right) };

/** How the two sides of a pair differ, or the empty string. `theirs` runs the peer's code, and gives its elements. */
export function differenceOf([peerCode, code]: string[], theirs, comparison: Comparison = {}): string {
  const { upTo = (elements) => elements, tolerance = 1e-9 } = comparison;
  const within = (template = "$", inner) => template.replace("$", () => inner);
  try {
    const expected = upTo(theirs(within(comparison.theirs, peerCode)));
    const found = upTo(elementsOf(ours(within(comparison.ours, code))));
    const agrees = (value, i) =>
      value === found[i] || Math.abs(value - found[i]) <= tolerance * Math.max(1, Math.abs(value));
    if (expected.length > 0 && expected.length === found.length && expected.every(agrees)) return "";
    return `${peerCode} gives ${expected}, but ${code} gives ${found}`;
  } catch (error) {
    return `${peerCode} beside ${code}: ${error}`;
  }
}

/** The differences in all the tables of a peer. `comparisons` goes by the peer's code. */
export function differencesFrom(peer: string, theirs, comparisons: Record<string, Comparison>): string[] {
  const pairs = pairsOf(peer);
  if (pairs.length === 0) return [`no table has a column for ${peer}`];
  const unused = Object.keys(comparisons).filter((key) => !pairs.some(([code]) => code === key));
  const differences = pairs.map((pair) => differenceOf(pair, theirs, comparisons[pair[0]]));
  return [...unused.map((key) => `no table has ${key}`), ...differences.filter(Boolean)];
}
