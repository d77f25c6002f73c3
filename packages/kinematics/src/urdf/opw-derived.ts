// The robot that `opwFromUrdf` gives. It imports no reader, so that the main entry point can restore a stored one.
import type { Isometry3 } from "@orthant/geometry";
import type { SerialChain } from "../chain/serial-chain.js";
import type { Joints, Kinematics, RobotJson } from "../kinematics.js";
import { checkParameters, type OpwParameters } from "../opw/parameters.js";
import { OpwRobot, type OpwRobotOptions } from "../opw/robot.js";
import { withBase } from "../wrappers/base.js";
import { withTool } from "../wrappers/tool.js";
import { DEVIATION_PER_TOLERANCE, DerivedRobot, looseLimits } from "./derived.js";

/** A closed form that strays from the chain by less than this is used as it is. */
export const EXACT = 1e-10;

/**
 * A URDF's arm, solved in closed form. Its poses are `base`, then the OPW model of `parameters`, then `tool`.
 * @category Robot files
 */
export interface UrdfOpwRobot extends Kinematics {
  readonly parameters: Required<OpwParameters>;
  /** The model's base in the frame of the chain's base link. */
  readonly base: Isometry3;
  /** The tip link in the frame of the model's flange. */
  readonly tool: Isometry3;
  readonly jointNames: readonly string[];
  /**
   * The most by which the model strayed from the chain when checked, in radians or as a fraction of the arm's length.
   * Above 1e-10, poses come from the chain itself and each solution is refined against it.
   */
  readonly deviation: number;
}

type Derivation = Pick<UrdfOpwRobot, "parameters" | "base" | "tool">;

export function modelOf({ parameters, base, tool }: Derivation, options?: OpwRobotOptions): Kinematics {
  return withTool(withBase(new OpwRobot(parameters, options), base), tool);
}

export class DerivedOpw extends DerivedRobot implements UrdfOpwRobot {
  readonly parameters: Required<OpwParameters>;
  readonly base: Isometry3;
  readonly tool: Isometry3;

  constructor(chain: SerialChain, derivation: Derivation, deviation: number) {
    const options =
      deviation > EXACT
        ? { limits: looseLimits(chain, deviation), tolerance: DEVIATION_PER_TOLERANCE * deviation }
        : { limits: chain.limits };
    super(modelOf(derivation, options), "opwFromUrdf", chain, deviation, deviation <= EXACT);
    this.parameters = new OpwRobot(derivation.parameters).parameters;
    this.base = derivation.base;
    this.tool = derivation.tool;
  }

  override forward(joints: Joints): Isometry3 {
    return (this.deviation > EXACT ? this.chain : this.inner).forward(joints);
  }

  override toJSON(): RobotJson {
    const parts = {
      chain: this.chain.toJSON(),
      parameters: checkParameters("toJSON", this.parameters),
      base: this.base.toJSON(),
      tool: this.tool.toJSON(),
    };
    return { type: "UrdfOpwRobot", version: 1, ...parts };
  }
}
