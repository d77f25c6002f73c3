// The inverse Hessian of L-BFGS, as the last few steps and the changes in the gradient over them (Liu and Nocedal, 1989).
import { addScaled, dot, norm } from "./flat.js";

interface Correction {
  readonly move: Float64Array;
  readonly change: Float64Array;
}

export class Corrections {
  /** From the newest to the oldest. */
  private list: Correction[] = [];

  /** `units` is a typical size for each variable, which the first guess at the Hessian rests on. */
  constructor(
    private readonly capacity: number,
    private readonly units: Float64Array | undefined,
  ) {}

  get isEmpty(): boolean {
    return this.list.length === 0;
  }

  clear(): void {
    this.list = [];
  }

  add(move: Float64Array, change: Float64Array): void {
    if (dot(move, change) > 0) this.list = [{ move, change }, ...this.list].slice(0, this.capacity);
  }

  /** −H g over the variables that are not held, by the two-loop recursion. The gradient is 0 for those that are. */
  descent(gradient: Float64Array, held: Uint8Array): Float64Array {
    const { units } = this;
    const isBound = held.includes(1);
    const free = (vector: Float64Array): Float64Array =>
      isBound ? vector.map((value, j) => (held[j] ? 0 : value)) : vector;
    const inUnits = (vector: Float64Array): Float64Array =>
      units ? vector.map((value, j) => value * units[j]) : vector;
    const usable = this.list
      .map(({ move, change }) => ({ move: free(move), change: free(change) }))
      .map((pair) => ({ ...pair, curvature: dot(pair.move, pair.change) }))
      .filter(({ curvature }) => curvature > 0);

    let direction: Float64Array = gradient.map((slope) => -slope);
    const weights = usable.map(({ move, change, curvature }) => {
      const weight = dot(move, direction) / curvature;
      addScaled(direction, -weight, change);
      return weight;
    });
    const [newest] = usable;
    const size = norm(inUnits(newest ? newest.change : gradient));
    const scale = newest ? newest.curvature / size : 1;
    direction = inUnits(inUnits(direction).map((component) => (component / size) * scale));
    for (let k = usable.length - 1; k >= 0; k--) {
      const { move, change, curvature } = usable[k];
      addScaled(direction, weights[k] - dot(change, direction) / curvature, move);
    }
    return direction;
  }
}
