import { readOptions } from "@orthant/linalg-core/support";
import { checkPositive } from "../shared/checks.js";
import { type UrdfUrRobot, urFromChain } from "../ur/from-chain.js";
import type { UrdfModel } from "./model.js";
import type { OpwFromUrdfOptions } from "./opw.js";
import { chainOf, checkModel } from "./tree.js";

/**
 * The closed-form solver of a URDF's six-joint arm whose axes 2, 3 and 4 are parallel, as Universal Robots' are. It gives
 * up to eight solutions. The dimensions come from the geometry of the joint axes, and are checked against the chain.
 * Throws `NotUrError`, which names each condition that fails, for any other kind of arm.
 * @category Robot files
 */
export function urFromUrdf(model: UrdfModel, options?: OpwFromUrdfOptions): UrdfUrRobot {
  const operation = "urFromUrdf";
  const { tip, base, tolerance = 1e-4 } = readOptions(operation, options, ["tip", "base", "tolerance"]);
  checkPositive(operation, "tolerance", tolerance);
  return urFromChain(operation, chainOf(operation, checkModel(operation, model), { tip, base }), tolerance);
}
