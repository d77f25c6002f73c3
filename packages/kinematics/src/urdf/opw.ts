import { OrthantError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { OpwRobot } from "../opw/robot.js";
import { checkPositive } from "../shared/checks.js";
import { DEVIATION_PER_TOLERANCE, deviationOf } from "./derived.js";
import type { UrdfModel } from "./model.js";
import { DerivedOpw, EXACT, modelOf, type UrdfOpwRobot } from "./opw-derived.js";
import { failedConditions, measureArm } from "./opw-geometry.js";
import { chainOf, checkModel } from "./tree.js";
import type { ChainEnds } from "./types.js";

/**
 * An arm does not have an ortho-parallel base and a spherical wrist. Code `NOT_OPW`.
 * @category Robot files
 */
export class NotOpwError extends OrthantError {
  /** Each condition that fails, in words. */
  readonly reasons: readonly string[];

  constructor(operation: string, reasons: readonly string[]) {
    super("NOT_OPW", operation, `expected an OPW arm, but ${reasons.join("; ")}. Its chain() solves numerically`);
    this.name = "NotOpwError";
    this.reasons = reasons;
  }
}

/**
 * Options of {@link opwFromUrdf} and {@link urFromUrdf}.
 * @category Robot files
 */
export interface OpwFromUrdfOptions extends ChainEnds {
  /**
   * How far the axes may be from parallel, perpendicular or meeting, in radians and as a fraction of the arm's length.
   * The default, 1e-4, allows for right angles written as 1.5708.
   */
  readonly tolerance?: number;
}

/**
 * The closed-form solver of a URDF's arm, with its limits. Parameters, offsets, signs, base and tool come from the
 * geometry of the joint axes, and are checked against the chain. Throws `NotOpwError`, which names each condition that
 * fails, for any other kind of arm.
 * @category Robot files
 */
export function opwFromUrdf(model: UrdfModel, options?: OpwFromUrdfOptions): UrdfOpwRobot {
  const operation = "opwFromUrdf";
  const { tip, base: baseLink, tolerance = 1e-4 } = readOptions(operation, options, ["tip", "base", "tolerance"]);
  checkPositive(operation, "tolerance", tolerance);
  const chain = chainOf(operation, checkModel(operation, model), { tip, base: baseLink });
  const reasons = failedConditions(chain, tolerance);
  if (reasons.length > 0) throw new NotOpwError(operation, reasons);

  const { parameters, base } = measureArm(chain, tolerance);
  const zeros = chain.limits.map(() => 0);
  const tool = base.compose(new OpwRobot(parameters).forward(zeros)).inverse().compose(chain.forward(zeros));
  const deviation = deviationOf(chain, modelOf({ parameters, base, tool }));
  if (!(deviation <= EXACT + DEVIATION_PER_TOLERANCE * tolerance)) {
    throw new NotOpwError(operation, [`the nearest OPW model strays from the chain by ${deviation}`]);
  }
  return new DerivedOpw(chain, { parameters, base, tool }, deviation);
}
