import type { Isometry3 } from "@orthant/geometry";
import type { SerialChain } from "@orthant/kinematics";
import { NotOpwError, NotUrError, opwFromUrdf, type UrdfModel, urFromUrdf } from "@orthant/kinematics/urdf";

export interface Solver {
  readonly isExhaustive: boolean;
  readonly description: string;
  /** The first solution is the one that continues from `previous`. */
  solve(pose: Isometry3, previous: number[]): number[][];
}

const CLOSED_FORMS = { OPW: opwFromUrdf, UR: urFromUrdf };
const RESTARTS = 60;
const SAMPLES = 4;

function numericSolver(chain: SerialChain): Solver {
  const positionOnly = chain.jointCount < 6;
  // With joints to spare, the solutions form a continuum.
  const isRedundant = chain.jointCount > (positionOnly ? 3 : 6);
  const scope = isRedundant ? `up to ${SAMPLES} of endlessly many` : `the distinct results of ${RESTARTS} searches`;
  const options = { positionOnly, maxRestarts: RESTARTS, ...(isRedundant && { maxSolutions: SAMPLES }) };
  return {
    isExhaustive: false,
    description: `numerical${positionOnly ? ", for the position alone" : ""}: ${scope}`,
    solve: (pose, start) => chain.inverseAll(pose, { ...options, start }),
  };
}

export function solverOf(model: UrdfModel, tip: string): Solver {
  for (const [kind, derive] of Object.entries(CLOSED_FORMS)) {
    try {
      const robot = derive(model, { tip });
      return {
        isExhaustive: true,
        description: `closed form (${kind})`,
        solve: (pose, previous) => robot.inverseContinuing(pose, previous),
      };
    } catch (error) {
      if (!(error instanceof NotOpwError || error instanceof NotUrError)) throw error;
    }
  }
  return numericSolver(model.chain({ tip }));
}
