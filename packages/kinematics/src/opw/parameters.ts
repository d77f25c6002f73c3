import { InvalidValueError } from "@orthant/linalg-core";
import { checkFinite, checkNumbers, checkObject, checkPositive, refuse } from "../shared/checks.js";

/**
 * The dimensions of an arm with an ortho-parallel base and a spherical wrist, measured with the arm pointing straight
 * up along z and its elbow axis along y. The model's angle for a joint is `joint × sign − offset`.
 * @category OPW robots
 */
export interface OpwParameters {
  /** From axis 1 to axis 2, along x. */
  readonly a1: number;
  /** From axis 3 to axis 4, along x. */
  readonly a2: number;
  /** From axis 1 to the wrist center, along y. */
  readonly b: number;
  /** From the base up to axis 2. */
  readonly c1: number;
  /** From axis 2 up to axis 3. */
  readonly c2: number;
  /** From axis 3 up to the wrist center. */
  readonly c3: number;
  /** From the wrist center up to the flange. */
  readonly c4: number;
  /** One angle a joint. Default zeros. */
  readonly offsets?: readonly number[];
  /** 1 or −1 a joint. Default ones. A five-axis arm may have 0 as its sixth. */
  readonly signs?: readonly number[];
  /** The number of joints. A five-axis arm lacks the last, and its lists may hold five values. Default 6. */
  readonly dof?: 5 | 6;
}

const LOOK_ALIKE = /offset|sign(?!at)|limit|constraint/i;

/** A checked copy, with six offsets and six signs. */
export function checkParameters(operation: string, parameters: OpwParameters): Required<OpwParameters> {
  const given = checkObject(operation, "parameters", parameters);
  const { dof = 6, offsets = [0, 0, 0, 0, 0, 0], signs = [1, 1, 1, 1, 1, 1] } = given;
  // The lists have defaults, so one under another name would silently give another robot.
  const stray = Object.keys(given).find((key) => LOOK_ALIKE.test(key) && !["offsets", "signs", "limits"].includes(key));
  if (stray !== undefined) refuse(operation, "the lists to be named offsets, signs and limits", stray);
  if (dof !== 5 && dof !== 6) refuse(operation, "dof to be 5 or 6", dof);
  const checked = {
    a1: checkFinite(operation, "a1", given.a1),
    a2: checkFinite(operation, "a2", given.a2),
    b: checkFinite(operation, "b", given.b),
    c1: checkFinite(operation, "c1", given.c1),
    c2: checkPositive(operation, "c2", given.c2),
    c3: checkFinite(operation, "c3", given.c3),
    c4: checkFinite(operation, "c4", given.c4),
    offsets: [...Array.from(checkNumbers(operation, "offsets", offsets, dof, 6)), 0].slice(0, 6),
    signs: [...Array.from(checkNumbers(operation, "signs", signs, dof, 6)), 0].slice(0, 6),
    dof,
  };
  checked.signs.forEach((sign, i) => {
    if (Math.abs(sign) !== 1 && (i < dof || sign !== 0))
      refuse(operation, `the sign of joint ${i + 1} to be -1 or 1`, sign);
  });
  if (checked.a2 === 0 && checked.c3 === 0) {
    throw new InvalidValueError(operation, "expected a forearm of some length, got a2 = c3 = 0");
  }
  return checked;
}

/** A bound on the distance from the base to the flange, by which tolerances scale. */
export function sizeOf({ a1, a2, b, c1, c2, c3, c4 }: OpwParameters): number {
  return Math.abs(a1) + Math.abs(b) + Math.abs(c1) + c2 + Math.hypot(a2, c3) + Math.abs(c4);
}
