import { Isometry3 } from "@orthant/geometry";
import { LimitError, ParseError } from "@orthant/linalg-core";
import { decodeNumber, describeValue, openJsonForm } from "@orthant/linalg-core/support";
import { SerialChain } from "./chain/serial-chain.js";
import type { Kinematics } from "./kinematics.js";
import { checkParameters, type OpwParameters } from "./opw/parameters.js";
import { OpwRobot } from "./opw/robot.js";
import { checkPositive, refuse } from "./shared/checks.js";
import { decodeLimit } from "./shared/limits.js";
import { parseStored } from "./shared/stored.js";
import { NotUrError, urFromChain } from "./ur/from-chain.js";
import { deviationOf } from "./urdf/derived.js";
import { DerivedOpw, modelOf } from "./urdf/opw-derived.js";
import { withBase } from "./wrappers/base.js";
import { withFrame } from "./wrappers/frame.js";
import { withParallelogram } from "./wrappers/parallelogram.js";
import { withRail } from "./wrappers/rail.js";
import { withTool } from "./wrappers/tool.js";

const OPERATION = "robotFromJSON";
const MOST_WRAPPERS = 100;

function restoreDerived(form: Readonly<Record<string, unknown>>): DerivedOpw {
  const chain = SerialChain.fromJSON(form.chain);
  const parameters = checkParameters(OPERATION, form.parameters as OpwParameters);
  if (chain.jointCount !== parameters.dof) refuse(OPERATION, `a chain of ${parameters.dof} joints`, chain.jointCount);
  const derivation = { parameters, base: Isometry3.fromJSON(form.base), tool: Isometry3.fromJSON(form.tool) };
  // Measured anew, so that an edited form cannot give solutions that miss.
  return new DerivedOpw(chain, derivation, deviationOf(chain, modelOf(derivation)));
}

function restoreUr(form: Readonly<Record<string, unknown>>): Kinematics {
  try {
    return urFromChain(
      OPERATION,
      SerialChain.fromJSON(form.chain),
      checkPositive(OPERATION, "tolerance", form.tolerance),
    );
  } catch (cause) {
    if (!(cause instanceof NotUrError)) throw cause;
    throw new ParseError(OPERATION, `expected a UR arm, but ${cause.reasons.join("; ")}`, { cause });
  }
}

function restore(json: unknown, depth: number): Kinematics<unknown> {
  if (depth > MOST_WRAPPERS) throw new LimitError(OPERATION, `expected at most ${MOST_WRAPPERS} wrappers, got more`);
  const type = (json as { type?: unknown } | null | undefined)?.type;
  const read = (key: string): unknown => openJsonForm(json, type as string)[key];
  const inner = (): Kinematics<unknown> => restore(read("robot"), depth + 1);
  switch (type) {
    case "OpwRobot":
      return OpwRobot.fromJSON(json);
    case "SerialChain":
      return SerialChain.fromJSON(json);
    case "UrdfOpwRobot":
      return restoreDerived(openJsonForm(json, type));
    case "UrdfUrRobot":
      return restoreUr(openJsonForm(json, type));
    case "RobotWithRail":
      return withRail(inner(), SerialChain.fromJSON(read("rail")));
    case "RobotWithTool":
      return withTool(inner(), Isometry3.fromJSON(read("tool")));
    case "RobotWithBase":
      return withBase(inner(), Isometry3.fromJSON(read("base")));
    case "RobotWithFrame":
      return withFrame(inner(), Isometry3.fromJSON(read("frame")));
    case "RobotWithParallelogram": {
      const [driving, coupled, ratio] = ["driving", "coupled", "ratio"].map((key) =>
        decodeNumber(OPERATION, read(key)),
      );
      return withParallelogram(inner(), { driving, coupled, ratio, limit: decodeLimit(OPERATION, read("limit")) });
    }
    default: {
      const hint = typeof json === "string" ? "; call JSON.parse first" : "";
      throw new ParseError(OPERATION, `expected the JSON form of a robot, got ${describeValue(type ?? json)}${hint}`);
    }
  }
}

/**
 * Reverses the `toJSON` of any robot: bare, wrapped, or derived from a URDF. Throws `ParseError` for anything else.
 *
 * @typeParam Robot The type of the robot that was stored, on the caller's word. Default: one solved in closed form.
 * @example
 * ```ts
 * import { Isometry3 } from "@orthant/geometry";
 * import { OpwRobot, opwPresets, robotFromJSON, withTool } from "@orthant/kinematics";
 *
 * const stored = JSON.stringify(withTool(new OpwRobot(opwPresets.abbIrb2400_10), Isometry3.fromTranslation(0, 0, 0.3)));
 * console.log(robotFromJSON(JSON.parse(stored)).forward([0, 0, 0, 0, 0, 0]).translation.x); // 1.24
 * ```
 * @category Kinematics
 */
export function robotFromJSON<Robot extends Kinematics<unknown> = Kinematics>(json: unknown): Robot {
  return parseStored(OPERATION, () => restore(json, 0)) as Robot;
}
