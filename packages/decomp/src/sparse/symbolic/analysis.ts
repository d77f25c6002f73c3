// What can be known of a factorization before any number is: the order of elimination, and the shape of the factor.
import { InvalidValueError, Permutation, ShapeError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import { type Graph, identityOrder } from "../ordering/graph.js";
import { minimumDegreeOrder } from "../ordering/minimum-degree.js";
import { nestedDissectionOrder } from "../ordering/nested-dissection.js";
import { buildEliminationTree, type EliminationTree } from "./elimination-tree.js";
import { findSupernodes, type Supernodes } from "./supernodes.js";

/**
 * An order of elimination. `"auto"` takes minimum degree or nested dissection, whichever predicts less fill; it tries
 * the second only where the factorization is costly enough to repay the search. `"natural"` is the matrix's own order.
 * @category Sparse factorizations
 */
export type SparseOrdering = "auto" | "minimumDegree" | "nestedDissection" | "natural" | Permutation;

interface Prediction {
  /** As it was chosen, before the tree's postorder. */
  readonly chosenOrder: Int32Array;
  readonly tree: EliminationTree;
  /** The entries of one triangular factor, with its diagonal. */
  readonly entryCount: number;
  /** The operations of a Cholesky factorization. */
  readonly work: number;
}

export interface Analysis extends Prediction {
  readonly supernodes: Supernodes;
}

/** Dissection takes about as long as this many operations of the factorization, for each entry of the matrix. */
const DISSECTION_WORK = 3000;

function predict(graph: Graph, chosenOrder: Int32Array): Prediction {
  const tree = buildEliminationTree(graph, chosenOrder);
  let entryCount = 0;
  let work = 0;
  for (let step = 0; step < chosenOrder.length; step++) {
    entryCount += tree.columnCounts[step];
    work += tree.columnCounts[step] ** 2;
  }
  return { chosenOrder, tree, entryCount, work };
}

function predictBest(graph: Graph): Prediction {
  const byDegree = predict(graph, minimumDegreeOrder(graph));
  if (byDegree.work <= DISSECTION_WORK * (graph.neighbors.length + graph.starts.length)) return byDegree;
  const byDissection = predict(graph, nestedDissectionOrder(graph));
  return byDissection.entryCount < byDegree.entryCount ? byDissection : byDegree;
}

function namedOrder(operation: string, graph: Graph, ordering: Exclude<SparseOrdering, "auto">): Int32Array {
  const size = graph.starts.length - 1;
  if (ordering === "minimumDegree") return minimumDegreeOrder(graph);
  if (ordering === "nestedDissection") return nestedDissectionOrder(graph);
  if (ordering === "natural") return identityOrder(size);
  if (!ArrayBuffer.isView(ordering?.indices)) {
    const expected = 'ordering to be "auto", "minimumDegree", "nestedDissection", "natural" or a Permutation';
    throw new InvalidValueError(operation, `expected ${expected}, got ${describeValue(ordering)}`);
  }
  if (ordering.indices.length === size) return new Int32Array(Permutation.from(ordering.indices).indices);
  throw new ShapeError(operation, `expected an ordering of ${size} rows, got one of ${ordering.indices.length}`);
}

export function analyze(operation: string, graph: Graph, ordering: SparseOrdering = "auto"): Analysis {
  const prediction = ordering === "auto" ? predictBest(graph) : predict(graph, namedOrder(operation, graph, ordering));
  return { ...prediction, supernodes: findSupernodes(operation, graph, prediction.tree) };
}
