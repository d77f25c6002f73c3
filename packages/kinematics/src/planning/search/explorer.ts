import type { JointSpace } from "./space.js";
import type { Validator } from "./validator.js";

/** Fewer would let more paths fail their proof, and more would cost more than those failures do. */
const SAMPLES_A_RADIAN = 16;
/** A step that has been pulled aside must still make this share of the way that it was meant to. */
const LEAST_PROGRESS = 0.1;
const MOST_HALVINGS = 4;

/** Takes the steps of the search and of the shortening, and decides how closely they are checked. */
export class Explorer {
  /** Set once sampling has been fooled. From then on, every motion is proved. */
  isWary = false;

  constructor(
    readonly space: JointSpace,
    readonly validator: Validator,
  ) {}

  passes(from: number[], to: number[]): boolean {
    if (this.isWary) return this.validator.staysFree(from, to);
    return this.validator.seemsFree(from, to, SAMPLES_A_RADIAN * this.space.distance(from, to));
  }

  proves(path: readonly number[][]): boolean {
    return path.every((joints, i) => i === 0 || this.validator.staysFree(path[i - 1], joints));
  }

  /** The line between two positions, bent where its middle has to be pulled aside. It is not checked. */
  bridge(from: number[], to: number[], halvings = 0): number[][] | undefined {
    const { space, validator } = this;
    if (!validator.pullInPlace) return [from, to];
    const middle = space.between(from, to, 0.5);
    const pulled = [...middle];
    if (!validator.pullInPlace(pulled)) return undefined;
    if (space.distance(middle, pulled) === 0 || halvings === MOST_HALVINGS) return [from, to];
    const first = this.bridge(from, pulled, halvings + 1);
    const second = first && this.bridge(pulled, to, halvings + 1);
    return second && [...first, ...second.slice(1)];
  }

  /** Joints at most `reach` toward a target. Unless it is a mere sample, a target within reach is itself the answer. */
  stepToward(from: number[], target: number[], reach: number, isSample: boolean): number[] | undefined {
    const { space, validator } = this;
    const distance = space.distance(from, target);
    if (distance <= reach && !isSample) return target;
    const joints = space.between(from, target, Math.min(reach / distance, 1));
    if (!validator.pullInPlace) return joints;
    const gains =
      validator.pullInPlace(joints) &&
      space.distance(joints, target) < distance - LEAST_PROGRESS * Math.min(reach, distance);
    return gains ? joints : undefined;
  }
}
