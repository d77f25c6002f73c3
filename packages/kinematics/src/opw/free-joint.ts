// With the wrist center on axis 1 or 2, a pose leaves that joint free, and the wrist makes up for its turn. The joint's
// allowed positions are arcs, which end where a wrist joint meets a limit. Each such meeting is an equation
// `(arm × a) · (tool × b) = level` in two fixed directions, whose left side is a sinusoid of the free angle.
import { UnitQuaternion, Vector3 } from "@orthant/geometry";

/**
 * The model's angles of a free joint at which the wrist meets a limit or is singular.
 * @param arm The forearm's turns about z and then about its own y, at an angle of the free joint.
 * @param target The flange's pose.
 * @param stops The model's angles at the finite limits of joints 4, 5 and 6.
 */
export function wristCrossings(
  arm: (free: number) => [base: number, pitch: number],
  target: Float64Array,
  [stops4, stops5, stops6]: number[][],
): number[] {
  const tool = UnitQuaternion.fromXyzw(target[3], target[4], target[5], target[6]);
  const forearms = [0, Math.PI / 2, Math.PI].map(arm).map(([base, pitch]) => UnitQuaternion.fromEuler(0, pitch, base));
  const crossings: number[] = [];
  const cross = (a: Vector3, b: Vector3, level = 0): void => {
    const [start, quarter, half] = forearms.map((turn) => turn.transformVector(a).dot(tool.transformVector(b)));
    const mean = (start + half) / 2;
    const peak = Math.atan2(quarter - mean, start - mean);
    const ratio = (level - mean) / Math.hypot(quarter - mean, start - mean);
    // A level that rounding puts just out of reach is touched at the peak or the trough.
    const spread = Math.abs(ratio) < 1 ? Math.acos(ratio) : ratio < 0 ? Math.PI : 0;
    crossings.push(peak - spread, peak + spread);
  };
  const z = new Vector3(0, 0, 1);
  const pivot = (twist: number): Vector3 => new Vector3(-Math.sin(twist), Math.cos(twist), 0);
  // A singular wrist meets the equation of every twist, so two of them find it.
  for (const twist of [0, Math.PI / 2, ...stops4]) cross(pivot(twist), z);
  for (const bend of stops5) cross(z, z, Math.cos(bend));
  for (const roll of stops6) {
    cross(z, pivot(-roll));
    // A wrist that is singular all along gives way until joints 4 and 6 are both at a limit.
    for (const twist of stops4) {
      for (const total of [twist + roll, twist - roll]) cross(pivot(total + Math.PI / 2), pivot(0));
    }
  }
  return crossings;
}
