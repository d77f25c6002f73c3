// Keeps an axis of the tool near a direction in the world. Steps are pulled back to it by Newton's method, as in
// Berenson, Srinivasa, Ferguson and Kuffner, "Manipulation Planning on Constraint Manifolds" (2009), and motions are
// proved as they are for collisions: the tool turns no faster than its joints do together.
import { Vector3 } from "@orthant/geometry";
import type { SerialChain } from "../../chain/serial-chain.js";
import { interpolate, type JointSpace } from "./space.js";
import type { Validator } from "./validator.js";

const MOST_NEWTON_STEPS = 12;
/** A motion that needs more tilts measured than this only scrapes past, and counts as blocked. */
const MOST_MEASUREMENTS = 10_000;
/** Steps end within this fraction of the tolerance, which leaves the rest for the way between them. */
const AIM = 0.5;

export interface Tilt {
  /** Unit vectors, in the tool's frame and in the world. */
  readonly axis: Vector3;
  readonly direction: Vector3;
  readonly tolerance: number;
}

function angleBetween(a: Vector3, b: Vector3): number {
  return Math.atan2(a.cross(b).norm(), a.dot(b));
}

export function tiltAt(chain: SerialChain, { axis, direction }: Tilt, joints: number[]): number {
  return angleBetween(chain.forward(joints).transformVector(axis), direction);
}

export class UprightValidator implements Validator {
  /** For each variable, the most that a unit of it tilts the tool. */
  private readonly rates: number[];

  constructor(
    private readonly inner: Validator,
    private readonly chain: SerialChain,
    private readonly space: JointSpace,
    private readonly tilt: Tilt,
  ) {
    this.rates = chain.jointNames.map((variable) =>
      chain.joints.reduce((sum, { name, type, mimic }) => {
        const turns = type === "revolute" && (mimic?.joint ?? name) === variable;
        return turns ? sum + Math.abs(mimic?.multiplier ?? 1) : sum;
      }, 0),
    );
  }

  seemsFree(from: number[], to: number[], samples: number): boolean {
    const isUpright = [0.5, 0.25, 0.75].every((fraction) => this.spareAt(from, to, fraction) >= 0);
    return isUpright && this.inner.seemsFree(from, to, samples) && this.staysUpright(from, to);
  }

  staysFree(from: number[], to: number[]): boolean {
    return this.staysUpright(from, to) && this.inner.staysFree(from, to);
  }

  levers(): number[] | undefined {
    return this.inner.levers();
  }

  pullInPlace(joints: number[]): boolean {
    const { chain, space } = this;
    const { axis, direction, tolerance } = this.tilt;
    for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
      const pointing = chain.forward(joints).transformVector(axis);
      const angle = angleBetween(pointing, direction);
      if (angle <= AIM * tolerance) return true;
      // The tilt changes by minus each joint's turn about the normal of the two vectors. It also swings sideways.
      const normal = pointing.cross(direction).scale(1 / Math.sin(angle));
      const sideways = pointing.cross(normal);
      const screws = chain.screwAxes(joints);
      const [along, across] = [normal, sideways].map((unit) =>
        joints.map((_, i) => unit.dot(Vector3.fromArray(screws, 6 * i + 3))),
      );
      const dot = (a: number[], b: number[]): number => a.reduce((sum, value, i) => sum + value * b[i], 0);
      // The least change of the joints that gives the one and not the other. The damping is for arms that cannot.
      const swing = dot(along, across) / (dot(across, across) + 1e-3);
      const change = along.map((value, i) => value - swing * across[i]);
      const scale = Math.min(angle - 0.5 * AIM * tolerance, 0.5) / dot(change, along);
      if (!Number.isFinite(scale)) return false;
      for (let i = 0; i < joints.length; i++) joints[i] += scale * change[i];
      space.clampInPlace(joints);
    }
    return false;
  }

  /** How much more the tool may tilt. */
  private spareAt(from: number[], to: number[], fraction: number): number {
    return this.tilt.tolerance - tiltAt(this.chain, this.tilt, interpolate(from, to, fraction));
  }

  private staysUpright(from: number[], to: number[]): boolean {
    const turn = this.rates.reduce((sum, rate, i) => sum + rate * Math.abs(to[i] - from[i]), 0);
    const stretches = [[0, 1]];
    for (const [start, end] of stretches) {
      const middle = (start + end) / 2;
      const spare = this.spareAt(from, to, middle);
      if (spare < 0 || stretches.length > MOST_MEASUREMENTS) return false;
      if (spare < turn * (end - middle)) stretches.push([start, middle - spare / turn], [middle + spare / turn, end]);
    }
    return true;
  }
}
