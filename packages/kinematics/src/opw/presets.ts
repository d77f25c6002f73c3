// The dimensions are those published with rs-opw-kinematics 2.0.1, but for the ReBeL's, which are from its maker's URDF.
import type { OpwParameters } from "./parameters.js";

const QUARTER_TURN = 1.5707963267948966;

/**
 * The name of a robot in {@link opwPresets}.
 * @category OPW robots
 */
export type OpwPresetName =
  | "abbIrb1600"
  | "abbIrb2400_10"
  | "abbIrb2600_12_165"
  | "abbIrb4600_60_205"
  | "fanucR2000ib_200r"
  | "igusRebel"
  | "kukaKr6R700Sixx"
  | "staubliRx160"
  | "staubliTx40"
  | "staubliTx2_140"
  | "staubliTx2_160"
  | "staubliTx2_160l";

/**
 * The parameters of twelve industrial arms, in meters. They hold no joint limits. Not all count their joints as their
 * controllers do: the manual gives the variant, signs and zero of each.
 *
 * @example
 * ```ts
 * import { OpwRobot, opwPresets } from "@orthant/kinematics";
 *
 * const robot = new OpwRobot(opwPresets.kukaKr6R700Sixx);
 * console.log(robot.forward([0, 0, 0, 0, 0, 0]).translation.x); // 0.785
 * ```
 * @category OPW robots
 */
export const opwPresets: Readonly<Record<OpwPresetName, OpwParameters>> = {
  abbIrb1600: {
    a1: 0.15,
    a2: 0,
    b: 0,
    c1: 0.4865,
    c2: 0.7,
    c3: 0.6,
    c4: 0.065,
    offsets: [0, 0, -QUARTER_TURN, 0, 0, 0],
  },
  abbIrb2400_10: {
    a1: 0.1,
    a2: -0.135,
    b: 0,
    c1: 0.615,
    c2: 0.705,
    c3: 0.755,
    c4: 0.085,
    offsets: [0, 0, -QUARTER_TURN, 0, 0, 0],
  },
  abbIrb2600_12_165: {
    a1: 0.15,
    a2: -0.115,
    b: 0,
    c1: 0.445,
    c2: 0.7,
    c3: 0.795,
    c4: 0.085,
    offsets: [0, 0, -QUARTER_TURN, 0, 0, 0],
  },
  abbIrb4600_60_205: {
    a1: 0.175,
    a2: -0.175,
    b: 0,
    c1: 0.495,
    c2: 0.9,
    c3: 0.96,
    c4: 0.135,
    offsets: [0, 0, -QUARTER_TURN, 0, 0, 0],
  },
  fanucR2000ib_200r: {
    a1: 0.72,
    a2: -0.225,
    b: 0,
    c1: 0.6,
    c2: 1.075,
    c3: 1.28,
    c4: 0.235,
    offsets: [0, 0, -QUARTER_TURN, 0, 0, 0],
  },
  igusRebel: { a1: 0, a2: 0, b: 0, c1: 0.249, c2: 0.2384, c3: 0.289, c4: 0.122, signs: [-1, 1, 1, 1, 1, 1] },
  kukaKr6R700Sixx: {
    a1: 0.025,
    a2: -0.035,
    b: 0,
    c1: 0.4,
    c2: 0.315,
    c3: 0.365,
    c4: 0.08,
    offsets: [0, -QUARTER_TURN, 0, 0, 0, 0],
    signs: [-1, 1, 1, -1, 1, -1],
  },
  staubliRx160: { a1: 0.15, a2: 0, b: 0, c1: 0.55, c2: 0.825, c3: 0.625, c4: 0.11 },
  staubliTx40: {
    a1: 0,
    a2: 0,
    b: 0.035,
    c1: 0.32,
    c2: 0.225,
    c3: 0.225,
    c4: 0.065,
    offsets: [0, 0, -QUARTER_TURN, 0, 0, 0],
  },
  staubliTx2_140: { a1: 0.15, a2: 0, b: 0, c1: 0.55, c2: 0.625, c3: 0.625, c4: 0.11 },
  staubliTx2_160: { a1: 0.15, a2: 0, b: 0, c1: 0.55, c2: 0.825, c3: 0.625, c4: 0.11 },
  staubliTx2_160l: { a1: 0.15, a2: 0, b: 0, c1: 0.55, c2: 0.825, c3: 0.925, c4: 0.11 },
};
