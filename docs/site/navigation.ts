// The order of the manual and of the demos.
import { posix } from "node:path";

export interface Chapter {
  readonly title: string;
  /** Paths in the repository. */
  readonly pages: readonly string[];
}

export const DEMOS = [
  { id: "robot", title: "Robot" },
  { id: "inspection", title: "Inspection" },
  { id: "image", title: "Image SVD" },
] as const;

/** Each package comes after those that it depends on. */
export const PACKAGE_ORDER = ["linalg-core", "decomp", "geometry", "query", "kinematics", "tensor", "autodiff"];

/** The names of the pages in `docs/`, by chapter. */
const TOPICS: Record<string, string> = {
  Start: "conventions platforms accuracy limits-and-errors performance results demos",
  Matrices: "matrices fixed-size complex generic-matrices matrix-files threads",
  Decompositions: "linear-systems qr-and-least-squares svd symmetric-eigenvalues eigenvalues matrix-functions control",
  "Sparse problems": "sparse iterative-solvers sparse-eigenvalues",
  Geometry: "transforms primitives fits curves meshes solids mesh-files scene-files",
  Queries: "shapes pair-queries simulation rays bvh queries-2d point-clouds inspection",
  Robots: "kinematics robot-files planning tool-paths trajectories dynamics calibration",
  "Tensors and derivatives": "tensors autodiff neural-networks optimization nonlinear-least-squares",
  "Coming from":
    "coming-from-numpy coming-from-scipy coming-from-ml-matrix coming-from-three coming-from-ros coming-from-nalgebra coming-from-rust",
  Project: "architecture contributing",
};

/** Sorts the pages into chapters. One that `TOPICS` does not name goes under "More". */
export function chaptersOf(pages: readonly string[]): Chapter[] {
  const planned = Object.entries(TOPICS).map(([title, names]) => ({
    title,
    pages: names.split(" ").map((name) => `docs/${name}.md`),
  }));
  planned[0].pages.unshift("README.md");
  planned.splice(-1, 0, {
    title: "Packages",
    pages: PACKAGE_ORDER.map((id) => posix.join("packages", id, "README.md")),
  });
  const rest = pages.filter((page) => !planned.some((chapter) => chapter.pages.includes(page)));
  return [...planned, { title: "More", pages: rest }]
    .map((chapter) => ({ ...chapter, pages: chapter.pages.filter((page) => pages.includes(page)) }))
    .filter((chapter) => chapter.pages.length > 0);
}
