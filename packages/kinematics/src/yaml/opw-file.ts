import { LimitError } from "@orthant/linalg-core";
import type { FileContent } from "@orthant/linalg-core/io";
import { readOptions } from "@orthant/linalg-core/support";
import type { JointLimit } from "../kinematics.js";
import { checkParameters, type OpwParameters } from "../opw/parameters.js";
import { refuse } from "../shared/checks.js";
import { checkLimits } from "../shared/limits.js";
import { isMisspelling } from "../shared/spelling.js";
import { parseStored } from "../shared/stored.js";
import { readText } from "../shared/text.js";
import { fromDegrees, YamlFile } from "./document.js";

const MOST_CHARACTERS = 262_144;
const GEOMETRY = "opw_kinematics_geometric_parameters";
const OFFSETS = "opw_kinematics_joint_offsets";
const SIGNS = "opw_kinematics_joint_sign_corrections";
const LENGTHS = ["a1", "a2", "b", "c1", "c2", "c3", "c4"] as const;

/**
 * What an OPW parameter file holds. `new OpwRobot(file)` takes all of it, the limits included.
 * @category Robot files
 */
export interface OpwFile extends Required<OpwParameters> {
  /** The file's `constraints`, where it has them. */
  readonly limits?: readonly JointLimit[];
}

/**
 * Options of {@link readOpwYaml}.
 * @category Robot files
 */
export interface OpwYamlOptions {
  /** The key under which the parameters stand, in a file with several robots such as MoveIt's `kinematics.yaml`. */
  readonly group?: string;
}

/**
 * Reads a ROS-Industrial OPW parameter file. Throws `ParseError`, with the line, for a malformed or impossible value.
 *
 * @example
 * ```ts
 * import { OpwRobot } from "@orthant/kinematics";
 * import { readOpwYaml } from "@orthant/kinematics/yaml";
 *
 * const parameters = readOpwYaml(`
 * opw_kinematics_geometric_parameters: { a1: 0.1, a2: -0.05, b: 0, c1: 0.4, c2: 0.5, c3: 0.45, c4: 0.08 }
 * opw_kinematics_joint_offsets: [0, 0, deg(-90), 0, 0, 0]
 * `);
 * console.log(new OpwRobot(parameters).forward([0, 0, 0, 0, 0, 0]).translation);
 * ```
 * @category Robot files
 */
export function readOpwYaml(input: FileContent, options?: OpwYamlOptions): OpwFile {
  const operation = "readOpwYaml";
  const { group } = readOptions(operation, options, ["group"]);
  if (group !== undefined && typeof group !== "string") refuse(operation, "group to be a string", group);
  const text = readText(operation, input, MOST_CHARACTERS);
  try {
    return readRobot(operation, new YamlFile(operation, text), group);
  } catch (cause) {
    if (cause instanceof RangeError) throw new LimitError(operation, "expected less deeply nested YAML", { cause });
    throw cause;
  }
}

function readRobot(operation: string, file: YamlFile, group: string | undefined): OpwFile {
  const all = file.findMappingsWith(GEOMETRY);
  if (all.length === 0) file.fail(undefined, `expected the key ${GEOMETRY}, got none`);
  const chosen = all.filter(({ path }) => group === undefined || path.includes(group));
  if (chosen.length !== 1) {
    const groups = all.slice(0, 10).map(({ path }) => path.join(".") || "the top level");
    file.fail(undefined, `expected the group option to choose one robot, of those under ${groups.join(", ")}`);
  }
  const robot = file.entries(chosen[0].map, "the file");
  const geometry = file.entries(robot.get(GEOMETRY), GEOMETRY);
  refuseSlips(file, robot);
  const outer = chosen[0].path.length > 0 && !robot.has("constraints") && file.valueAt(file.root, "constraints");
  if (file.valueAt(outer, "from"))
    file.fail(outer, `expected constraints beside ${GEOMETRY}, got them at the top level`);
  for (const [key, node] of geometry) {
    if (![...LENGTHS, "dof"].includes(key))
      file.fail(node, `expected ${LENGTHS.join(", ")} or dof under ${GEOMETRY}, got ${key}`);
  }

  const [a1, a2, b, c1, c2, c3, c4] = LENGTHS.map((name) =>
    geometry.has(name)
      ? file.number(geometry.get(name), name)
      : file.fail(robot.get(GEOMETRY), `expected ${name} under ${GEOMETRY}, got none`),
  );
  const dof = readDof(file, [robot, geometry]);
  const listOf = (key: string): unknown[] | undefined =>
    robot.has(key) ? file.list(robot.get(key), key, [dof, 6]) : undefined;
  const offsets = listOf(OFFSETS)?.map((node, i) => file.number(node, `the offset of joint ${i + 1}`, "angle"));
  const signs = listOf(SIGNS)?.map((node, i) => {
    const sign = file.number(node, `the sign of joint ${i + 1}`);
    const isAllowed = Math.abs(sign) === 1 || (sign === 0 && i >= dof);
    return isAllowed ? sign : file.fail(node, `expected the sign of joint ${i + 1} to be -1 or 1, got ${sign}`);
  });
  const given = { a1, a2, b, c1, c2, c3, c4, offsets, signs, dof };
  const parameters = parseStored(operation, () => checkParameters(operation, given), file.lineOf(robot.get(GEOMETRY)));
  if (!robot.has("constraints")) return parameters;

  const node = robot.get("constraints");
  const constraints = file.entries(node, "constraints");
  const stray = [...constraints.keys()].find((key) =>
    ["from", "to"].some((end) => !constraints.has(end) && isMisspelling(key, end)),
  );
  if (stray) file.fail(constraints.get(stray), `expected from and to under constraints, got ${stray}`);
  const [from, to] = ["from", "to"].map((end) =>
    file
      .list(constraints.get(end), `constraints.${end}`, [dof, 6])
      .map((item) => file.number(item, `constraints.${end}`, "bound")),
  );
  const limits = from.slice(0, dof).map((min, i) => ({ min, max: to[i] }));
  return {
    ...parameters,
    limits: parseStored(operation, () => checkLimits(operation, limits, dof), file.lineOf(node)),
  };
}

/**
 * Other keys may stand beside the robot's, as in MoveIt's files. But all of its own save the geometry have defaults, so
 * one that is misspelled or wrongly indented would silently give another robot.
 */
function refuseSlips(file: YamlFile, robot: ReadonlyMap<string, unknown>): void {
  for (const [key, node] of robot) {
    if ([GEOMETRY, OFFSETS, SIGNS, "constraints", "dof"].includes(key)) continue;
    const isList = /^opw|joint.?offset|sign.?correction|^(offsets|signs)$/.test(key);
    if (isList || isMisspelling(key, OFFSETS) || isMisspelling(key, SIGNS))
      file.fail(node, `expected ${OFFSETS} or ${SIGNS}, got ${key}`);
    const holdsRange = file.valueAt(node, "from") && file.valueAt(node, "to");
    if (isMisspelling(key, "constraints") || holdsRange || key === "from" || key === "to")
      file.fail(node, `expected the limits as from and to under constraints, got the key ${key}`);
    if (isMisspelling(key, "dof") && String(file.resolve(node)) === "5") file.fail(node, `expected dof, got ${key}`);
  }
}

/** Files give `dof` beside the geometry, within it, or in both places. */
function readDof(file: YamlFile, places: Map<string, unknown>[]): 5 | 6 {
  let found: 5 | 6 | undefined;
  for (const place of places) {
    if (!place.has("dof")) continue;
    const node = place.get("dof");
    const dof = file.number(node, "dof");
    if (dof !== 5 && dof !== 6) file.fail(node, `expected dof to be 5 or 6, got ${dof}`);
    if (found !== undefined && found !== dof) file.fail(node, `expected one value of dof, got ${found} and ${dof}`);
    found = dof;
  }
  return found ?? 6;
}

/** In degrees where a short number of them reads back as exactly this angle. */
function angleText(angle: number): string {
  if (!Number.isFinite(angle)) return angle < 0 ? "-.inf" : ".inf";
  const degrees = Number(((angle / Math.PI) * 180).toFixed(4));
  return angle !== 0 && fromDegrees(degrees) === angle ? `deg(${degrees})` : numberText(angle);
}

/** YAML 1.1, which ROS reads, takes an exponent for a number only after a decimal point. */
function numberText(value: number): string {
  return String(value).replace(/^(-?\d+)e/, "$1.0e");
}

/**
 * The text of a ROS-Industrial OPW parameter file, which {@link readOpwYaml} reads back exactly. Limits are written as
 * `constraints`.
 *
 * @example
 * ```ts
 * import { opwPresets } from "@orthant/kinematics";
 * import { writeOpwYaml } from "@orthant/kinematics/yaml";
 *
 * console.log(writeOpwYaml(opwPresets.abbIrb2400_10));
 * ```
 * @category Robot files
 */
export function writeOpwYaml(parameters: OpwParameters & Pick<OpwFile, "limits">): string {
  const operation = "writeOpwYaml";
  const checked = checkParameters(operation, parameters);
  const lines = [
    `${GEOMETRY}:`,
    // ROS takes a number without a point for an integer parameter, and refuses it for a length.
    ...LENGTHS.map((name) => `  ${name}: ${numberText(checked[name]).replace(/^-?\d+$/, "$&.0")}`),
    `${OFFSETS}: [${checked.offsets.map((angle) => angleText(angle).replace(/^-?\d+$/, "$&.0")).join(", ")}]`,
    `${SIGNS}: [${checked.signs.join(", ")}]`,
  ];
  if (checked.dof === 5) lines.push("dof: 5");
  if (parameters.limits !== undefined) {
    const limits = checkLimits(operation, parameters.limits, checked.dof, 6);
    const from = limits.map(({ min }) => angleText(min));
    const to = limits.map(({ max }) => angleText(max));
    lines.push("constraints:", `  from: [${from.join(", ")}]`, `  to: [${to.join(", ")}]`);
  }
  return `${lines.join("\n")}\n`;
}
