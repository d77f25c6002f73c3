// Solves A X B = Y for two unknown poses. The rotations come from Shah, "Solving the Robot-World/Hand-Eye Calibration
// Problem Using the Kronecker Product" (2013), the translations from linear least squares, and Gauss–Newton steps then
// fit all twelve numbers together.
import { lstsq, svd } from "@orthant/decomp";
import { Isometry3, type Isometry3Like, Rotation3, Vector3 } from "@orthant/geometry";
import { InvalidValueError, Matrix, Matrix3, ShapeError, Vector } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkPositive, refuse } from "../shared/checks.js";
import { type CalibrationOptions, checkPoses, fitPivot, rootMeanSquare } from "./pivot.js";

const STEPS = 5;
/** With fewer poses, the residuals say too little about which of the two kinds of measurement to trust. */
const LEAST_TO_REFINE = 5;

/**
 * Options of {@link calibrateHandEye}.
 * @category Calibration
 */
export interface HandEyeOptions extends CalibrationOptions {
  /** `flange` (the default): the robot carries the camera, and the target stands still. `fixed`: the reverse. */
  readonly camera?: "flange" | "fixed";
}

/**
 * The result of {@link calibrateHandEye}. Of the camera and the target, the one that the robot carries is given in the
 * flange's frame, and the other in the robot's.
 * @category Calibration
 */
export interface HandEyeCalibration {
  readonly camera: Isometry3;
  readonly target: Isometry3;
  /** For each pair of poses, how far the target was seen from where the result puts it. */
  readonly residuals: { readonly distance: number; readonly angle: number }[];
  readonly rms: { readonly distance: number; readonly angle: number };
}

/** The rotation of X. Each pair maps its nine entries to those of Y's by a Kronecker product, which keeps their length. */
function cameraRotation(operation: string, moves: Isometry3[], views: Isometry3[], minTilt: number): Rotation3 {
  const sum = Matrix.zeros(9, 9);
  moves.forEach((move, k) => {
    const [a, b] = [move, views[k].inverse()].map(({ rotation }) => rotation.toMatrix().toArray());
    sum.mapInPlace((value, i, j) => value + a[3 * Math.floor(i / 3) + Math.floor(j / 3)] * b[3 * (i % 3) + (j % 3)]);
  });
  const { s, v } = svd(sum);
  if (!(s.get(0) - s.get(1) > (moves.length * minTilt ** 2) / 8)) {
    throw new InvalidValueError(
      operation,
      "expected poses that fix the camera's rotation, got ones that two rotations fit alike, as when they differ by half turns",
    );
  }
  const entries = Matrix3.fromColumnMajor(v.column(0).toArray()).transpose();
  return Rotation3.nearestTo(entries.scale(Math.sign(entries.det()) || 1));
}

function calibrationOf(
  moves: Isometry3[],
  views: Isometry3[],
  camera: Isometry3,
  target: Isometry3,
): HandEyeCalibration {
  const residuals = moves.map((move, k) => {
    const { translation, rotation } = move.compose(camera).compose(views[k]);
    return { distance: translation.distanceTo(target.translation), angle: rotation.angleTo(target.rotation) };
  });
  const distance = rootMeanSquare(residuals.map((residual) => residual.distance));
  return { camera, target, residuals, rms: { distance, angle: rootMeanSquare(residuals.map(({ angle }) => angle)) } };
}

/** One step, with distances and angles each weighed by their own scatter, so that the length unit plays no part. */
function refined(
  moves: Isometry3[],
  views: Isometry3[],
  { camera, target, rms }: HandEyeCalibration,
): HandEyeCalibration {
  const units = [Vector3.unitX(), Vector3.unitY(), Vector3.unitZ()];
  const zero = Vector3.zero();
  const weighed = (shift: Vector3, turn: Vector3): number[] => [
    ...shift.scale(1 / rms.distance).toArray(),
    ...turn.scale(1 / rms.angle).toArray(),
  ];
  const columns = Array.from({ length: 12 }, (): number[] => []);
  const misses: number[] = [];
  moves.forEach((move, k) => {
    const eye = move.compose(camera);
    const seen = eye.compose(views[k]);
    misses.push(
      ...weighed(target.translation.sub(seen.translation), seen.rotation.rotationTo(target.rotation).toScaledAxis()),
    );
    units.forEach((unit, i) => {
      const axis = eye.transformVector(unit);
      const swing = axis.cross(seen.translation.sub(eye.translation));
      // Each unknown counts in units of the scatter too, which keeps the columns of one size.
      columns[i].push(...weighed(axis.scale(rms.distance), zero));
      columns[i + 3].push(...weighed(swing.scale(rms.angle), axis.scale(rms.angle)));
      columns[i + 6].push(...weighed(unit.scale(-rms.distance), zero));
      columns[i + 9].push(...weighed(zero, unit.scale(-rms.angle)));
    });
  });
  const step = lstsq(Matrix.fromColumns(columns), Vector.from(misses)).x.toArray();
  const [shift, turn, targetShift, targetTurn] = [0, 3, 6, 9].map((at) =>
    Vector3.fromArray(step, at).scale(at % 6 === 0 ? rms.distance : rms.angle),
  );
  return calibrationOf(
    moves,
    views,
    camera.compose(new Isometry3(shift, Rotation3.fromScaledAxis(turn))),
    target.appendRotation(Rotation3.fromScaledAxis(targetTurn), target.translation).appendTranslation(targetShift),
  );
}

/**
 * Finds where a camera is mounted, from three or more poses of the flange in the robot's frame and the pose of a target
 * in the camera's frame at each. Throws `InvalidValueError` for poses that leave the answer open, such as those that all
 * turn about one axis. Poses given the wrong way round show in large residuals.
 * @category Calibration
 */
export function calibrateHandEye(
  flangePoses: readonly Isometry3Like[],
  targetPoses: readonly Isometry3Like[],
  options?: HandEyeOptions,
): HandEyeCalibration {
  const operation = "calibrateHandEye";
  const { camera: mount = "flange", minTilt = 0.02 } = readOptions(operation, options, ["camera", "minTilt"]);
  if (mount !== "flange" && mount !== "fixed") refuse(operation, 'camera to be "flange" or "fixed"', mount);
  const flanges = checkPoses(operation, "flangePoses", flangePoses);
  const views = checkPoses(operation, "targetPoses", targetPoses);
  if (views.length !== flanges.length) {
    throw new ShapeError(operation, `expected ${flanges.length} targetPoses, one a flange pose, got ${views.length}`);
  }
  // Only for its check, which names the direction that the poses leave untilted.
  fitPivot(operation, flanges, checkPositive(operation, "minTilt", minTilt));

  // Seen from the flange, a fixed camera is carried by the robot's base.
  const moves = mount === "flange" ? flanges : flanges.map((pose) => pose.inverse());
  const turned = Isometry3.fromRotation(cameraRotation(operation, moves, views, minTilt));
  const seen = moves.map((move, k) => move.compose(turned).compose(views[k]));
  const pivots = seen.map(({ translation }, k) => new Isometry3(translation, moves[k].rotation));
  const { local, world } = fitPivot(operation, pivots, 0);
  const summed = seen.reduce((sum, { rotation }) => sum.add(rotation.toMatrix()), Matrix3.zero());
  let best = calibrationOf(
    moves,
    views,
    turned.appendTranslation(local),
    new Isometry3(world, Rotation3.nearestTo(summed)),
  );

  const scatterOf = ({ rms }: HandEyeCalibration): number => rms.distance * rms.angle;
  for (let step = 0; step < STEPS && moves.length >= LEAST_TO_REFINE && scatterOf(best) > 0; step++) {
    const next = refined(moves, views, best);
    if (!(scatterOf(next) < scatterOf(best))) break;
    best = next;
  }
  return best;
}
