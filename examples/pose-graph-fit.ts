// A pose graph as a least-squares problem. An edge's error is the motion from the pose that it measured to the one that the
// graph implies: its translation, and then its angle, or in space its quaternion's x, y and z.
import { stopGradient } from "@orthant/autodiff";
import {
  composeRotations,
  invertRotation,
  type LeastSquaresFit,
  type LeastSquaresProgress,
  levenbergMarquardt,
  rotateVectors,
} from "@orthant/autodiff/linalg";
import { eigh } from "@orthant/decomp";
import { InvalidValueError, Matrix, NotPositiveDefiniteError } from "@orthant/linalg-core";
import { concatenate, stack, Tensor, where } from "@orthant/tensor";
import { cholesky } from "@orthant/tensor/linalg";
import type { PoseGraph } from "./g2o.js";

type Poses = Tensor<"pose" | "axis">;
type ByEdge = Tensor<"edge" | "axis">;

interface Model {
  readonly start: Poses;
  toPoses(unknowns: Poses): Poses;
  errors(from: ByEdge, to: ByEdge, measured: ByEdge): ByEdge;
}

export interface PoseGraphFit extends Pick<LeastSquaresFit<unknown>, "cost" | "iterations" | "converged"> {
  readonly graph: PoseGraph;
}

function table<D extends string>(dim: D, rows: readonly (readonly number[])[]): Tensor<D | "axis"> {
  const width = rows[0].length;
  const data = new Float64Array(rows.length * width);
  for (let k = 0; k < rows.length; k++) data.set(rows[k], k * width);
  return Tensor.from({ [dim]: rows.length, axis: width } as Record<D | "axis", number>, data);
}

function inPlane(start: Poses): Model {
  return {
    start,
    toPoses: (unknowns) => unknowns,
    errors(from, to, measured) {
      const [dx, dy, turn] = to.sub(from).slices("axis");
      const [x, y, angle] = measured.slices("axis");
      const heading = from.select({ axis: 2 }).add(angle);
      const [cos, sin, measuredCos, measuredSin] = [heading.cos(), heading.sin(), angle.cos(), angle.sin()];
      const along = dx
        .mul(cos)
        .add(dy.mul(sin))
        .sub(x.mul(measuredCos).add(y.mul(measuredSin)));
      const across = dy
        .mul(cos)
        .sub(dx.mul(sin))
        .sub(y.mul(measuredCos).sub(x.mul(measuredSin)));
      const excess = turn.sub(angle);
      const wholeTurns = stopGradient(excess)
        .div(2 * Math.PI)
        .round();
      const parts = [along, across, excess.sub(wholeTurns.mul(2 * Math.PI))];
      return stack(parts, "axis");
    },
  };
}

/** A rotation's unknowns are the rotation vector that corrects the first guess. */
function inSpace(guess: Poses): Model {
  const head = <D extends string>(poses: Tensor<D | "axis">) => poses.range({ axis: [0, 3] } as never);
  const tail = <D extends string>(poses: Tensor<D | "axis">) => poses.range({ axis: { start: 3 } } as never);
  return {
    start: concatenate([head(guess), head(guess).mul(0)], "axis"),
    toPoses: (unknowns) => concatenate([head(unknowns), composeRotations(tail(guess), tail(unknowns), "axis")], "axis"),
    errors(from, to, measured) {
      const undo = invertRotation(tail(measured), "axis");
      const back = invertRotation(composeRotations(tail(from), tail(measured), "axis"), "axis");
      const shift = rotateVectors(back, head(to).sub(head(from)), "axis").sub(
        rotateVectors(undo, head(measured), "axis"),
      );
      const turn = composeRotations(back, tail(to), "axis");
      return concatenate([shift, head(turn).mul(where(turn.select({ axis: 3 }).lt(0), -1, 1))], "axis");
    },
  };
}

/** For each edge an R with R Rᵀ equal to its information, so that ‖Rᵀ e‖² is the edge's cost. */
function rootsOfInformation({ edges, ids }: PoseGraph, size: number): Tensor<"edge" | "axis" | "term"> {
  const data = new Float64Array(edges.length * size * size);
  edges.forEach(({ information }, edge) => {
    for (let i = 0, k = 0; i < size; i++) {
      for (let j = i; j < size; j++, k++)
        data[(edge * size + i) * size + j] = data[(edge * size + j) * size + i] = information[k];
    }
  });
  const shape = { edge: edges.length, axis: size, term: size };
  try {
    return cholesky(Tensor.from(shape, data), "axis", "term");
  } catch (error) {
    if (!(error instanceof NotPositiveDefiniteError)) throw error;
  }
  // A measurement may say nothing about some direction, as along a corridor.
  edges.forEach(({ from, to }, edge) => {
    const block = Matrix.fromArray(data.subarray(edge * size * size, (edge + 1) * size * size), size, size);
    const { values, vectors } = eigh(block);
    if (values.get(0) < -1e-6 * values.get(size - 1)) {
      const got = `the eigenvalue ${values.get(0)} in the edge from ${ids[from]} to ${ids[to]}`;
      throw new InvalidValueError("pose graph", `expected positive semidefinite information, got ${got}`);
    }
    block.copyFrom(vectors.map((element, _, k) => element * Math.sqrt(Math.max(values.get(k), 0))));
  });
  return Tensor.from(shape, data);
}

/** `onProgress` also hears of the start, as iteration 0. */
export function fitPoseGraph(
  graph: PoseGraph,
  onProgress?: (progress: Pick<LeastSquaresProgress, "iterations" | "cost">) => void,
): PoseGraphFit {
  const { dimensions, poses, edges } = graph;
  const { start, toPoses, errors } = (dimensions === 2 ? inPlane : inSpace)(table("pose", poses));
  const measured = table(
    "edge",
    edges.map((edge) => edge.measured),
  );
  const roots = rootsOfInformation(graph, start.shape.axis);
  const ends = (["from", "to"] as const).map((end) =>
    Tensor.from(
      { edge: edges.length },
      edges.map((edge) => edge[end]),
    ),
  );
  const residuals = (unknowns: Poses) => {
    const all = toPoses(unknowns);
    return errors(all.gather("pose", ends[0]), all.gather("pose", ends[1]), measured).contract(roots, "axis");
  };

  // Equal bounds hold the fixed poses.
  const freedom = Tensor.filled({ pose: poses.length }, Infinity);
  for (const pose of graph.fixed) freedom.set({ pose }, 0);
  const bounds = { lower: start.sub(freedom), upper: start.add(freedom) };
  onProgress?.({ iterations: 0, cost: residuals(start).square().sum().item() });
  const { params, cost, iterations, converged } = levenbergMarquardt(residuals, start, {
    jacobian: "sparse",
    ...bounds,
    tolerance: 1e-6,
    maxIterations: 200,
    onProgress,
  });
  return { graph: { ...graph, poses: toPoses(params).toMatrix("pose", "axis").toRows() }, cost, iterations, converged };
}
