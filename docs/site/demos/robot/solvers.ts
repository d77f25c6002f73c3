import type { Isometry3 } from "@orthant/geometry";
import type { SerialChain } from "@orthant/kinematics";
import { NotOpwError, opwFromUrdf, type UrdfModel } from "@orthant/kinematics/urdf";
import { Random } from "@orthant/linalg-core";

export interface Solver {
  readonly isExhaustive: boolean;
  readonly description: string;
  /** The first solution is the one that continues from `previous`. */
  solve(pose: Isometry3, previous: number[]): number[][];
}

const SEARCHES = 40;

function numericSolver(chain: SerialChain, reason: string): Solver {
  const { jointCount, limits } = chain;
  const positionOnly = jointCount < 6;
  // With joints to spare, the solutions form a continuum.
  const isRedundant = jointCount > (positionOnly ? 3 : 6);
  const isSame = (a: number[], b: number[]): boolean => a.every((value, i) => Math.cos(value - b[i]) > 0.9999);
  const scope = isRedundant ? "one of endlessly many" : `the distinct results of ${SEARCHES} searches`;
  return {
    isExhaustive: false,
    description: `numerical${positionOnly ? ", for the position alone" : ""}: ${scope}. No closed form: ${reason}`,
    solve(pose, previous) {
      const first = chain.inverse(pose, { start: previous, positionOnly, maxRestarts: 50 });
      if (!first) return [];
      const found = [first];
      const random = new Random(1);
      for (let i = 1; i < SEARCHES && !isRedundant; i++) {
        const start = limits.map(({ min, max }) => Math.min(Math.max(random.uniform(-Math.PI, Math.PI), min), max));
        const joints = chain.inverse(pose, { start, positionOnly, maxRestarts: 0 });
        if (joints && !found.some((other) => isSame(other, joints))) found.push(joints);
      }
      return found;
    },
  };
}

export function solverOf(model: UrdfModel): Solver {
  try {
    const robot = opwFromUrdf(model);
    return {
      isExhaustive: true,
      description: "closed form (OPW)",
      solve: (pose, previous) => robot.inverseContinuing(pose, previous),
    };
  } catch (error) {
    if (!(error instanceof NotOpwError)) throw error;
    return numericSolver(model.chain(), error.reasons.join("; "));
  }
}
