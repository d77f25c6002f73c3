import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { checkFinite, checkNumberList, checkObject, refuse } from "../shared/checks.js";
import { POSE_SIZE, tryNormalizePose } from "../shared/poses.js";
import { flangePose, loadAngles } from "./forward.js";
import type { OpwParameters } from "./parameters.js";
import { MOST_SOLUTIONS, type OpwSolver } from "./solver.js";

/**
 * The solutions of many poses. Solution `s` of pose `p` begins at `solutions[(8 * p + s) * jointCount]`.
 * @category OPW robots
 */
export interface BatchSolutions {
  /** Room for eight solutions a pose. The unused ones come last and hold NaN. */
  readonly solutions: Float64Array;
  /** How many solutions each pose has. */
  readonly counts: Uint8Array;
}

function countRecords(operation: string, name: string, values: ArrayLike<number>, size: number): number {
  const { length } = checkNumberList(operation, name, values);
  if (length % size !== 0)
    throw new ShapeError(operation, `expected ${name} in groups of ${size}, got ${length} numbers`);
  for (let i = 0; i < length; i++) {
    if (!Number.isFinite(values[i])) checkFinite(operation, `${name}[${i}]`, values[i]);
  }
  return length / size;
}

function checkOut(operation: string, name: string, out: Float64Array | Uint8Array, type: string, length: number): void {
  if (out?.[Symbol.toStringTag] !== type) refuse(operation, `${name} to be a ${type}`, out);
  if (out.length !== length) throw new ShapeError(operation, `expected ${name} of length ${length}, got ${out.length}`);
}

function apartFrom(input: ArrayLike<number>, ...outputs: ArrayBufferView[]): ArrayLike<number> {
  const overlaps = ArrayBuffer.isView(input) && outputs.some((out) => out.buffer === input.buffer);
  return overlaps ? Float64Array.from(input) : input;
}

export function forwardBatch(
  parameters: Required<OpwParameters>,
  joints: ArrayLike<number>,
  out?: Float64Array,
): Float64Array {
  const operation = "OpwRobot.forwardBatch";
  const { dof } = parameters;
  const count = countRecords(operation, "joints", joints, dof);
  if (out !== undefined) checkOut(operation, "out", out, "Float64Array", count * POSE_SIZE);
  const poses = out ?? new Float64Array(count * POSE_SIZE);
  const source = apartFrom(joints, poses);
  const angles = new Float64Array(6);
  for (let i = 0; i < count; i++) {
    flangePose(parameters, loadAngles(parameters, source, i * dof, dof, angles), poses, i * POSE_SIZE);
  }
  return poses;
}

export function inverseBatch(
  solver: OpwSolver,
  dof: number,
  poses: ArrayLike<number>,
  out?: BatchSolutions,
): BatchSolutions {
  const operation = "OpwRobot.inverseBatch";
  const count = countRecords(operation, "poses", poses, POSE_SIZE);
  const room = MOST_SOLUTIONS * dof;
  if (out !== undefined) {
    checkOut(operation, "out.solutions", checkObject(operation, "out", out).solutions, "Float64Array", count * room);
    checkOut(operation, "out.counts", out.counts, "Uint8Array", count);
  }
  const result = out ?? { solutions: new Float64Array(count * room), counts: new Uint8Array(count) };
  const { solutions, counts } = result;
  const source = apartFrom(poses, solutions, counts);
  const { target, solutions: found } = solver;
  solver.prefer(undefined);
  for (let p = 0; p < count; p++) {
    for (let i = 0; i < POSE_SIZE; i++) target[i] = source[p * POSE_SIZE + i];
    if (!tryNormalizePose(target)) {
      throw new InvalidValueError(
        operation,
        `expected a unit quaternion in pose ${p}, got ${target.subarray(3).join(", ")}`,
      );
    }
    const solved = solver.solve(dof === 5 ? 0 : undefined);
    counts[p] = solved;
    const at = p * room;
    if (dof === 6) solutions.set(found, at);
    else for (let i = 0; i < 5 * solved; i++) solutions[at + i] = found[i + Math.floor(i / 5)];
    for (let i = dof * solved; i < room; i++) solutions[at + i] = Number.NaN;
  }
  return result;
}
