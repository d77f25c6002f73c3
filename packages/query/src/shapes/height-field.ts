import { Mesh } from "@orthant/geometry";
import { type AnyMatrix, InvalidValueError, Matrix, ShapeError } from "@orthant/linalg-core";
import { describeValue, readOptions, toMatrix } from "@orthant/linalg-core/support";
import { facesBody } from "../bodies/body.js";
import { cellOfFace, type Grid, GridFaces, triangulateGrid } from "../bodies/height-grid.js";
import { checkItemCount } from "../bvh/build.js";
import { checkCoordinate, LARGEST, refuse } from "../check.js";
import { setBody } from "./body-of.js";
import { readForm, type ShapeJson } from "./json.js";
import { TriMesh } from "./tri-mesh.js";

/**
 * Options of {@link HeightField}.
 * @category Meshes
 */
export interface HeightFieldOptions {
  /** The cells to leave out, each by the row and column of its first corner. */
  readonly holes?: readonly (readonly [row: number, col: number])[];
}

const OPERATION = "HeightField";

function isIndex(value: number, count: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < count;
}

function readHeights(matrix: Matrix): Float64Array {
  const { rows, cols, data, offset, rowStride, colStride } = matrix;
  if (rows < 2 || cols < 2) throw new ShapeError(OPERATION, `expected at least 2 × 2 heights, got ${rows} × ${cols}`);
  checkItemCount(OPERATION, "faces", 2 * (rows - 1) * (cols - 1));
  const heights = new Float64Array(rows * cols);
  for (let row = 0; row < rows; row++) {
    for (let col = 0; col < cols; col++) {
      const height = data[offset + row * rowStride + col * colStride];
      if (!(Math.abs(height) <= LARGEST)) checkCoordinate(OPERATION, `the height at (${row}, ${col})`, height);
      heights[row * cols + col] = height;
    }
  }
  return heights;
}

function readSpacing(name: string, step: number | undefined, count: number): number {
  if (!(checkCoordinate(OPERATION, name, step as number) > 0)) refuse(OPERATION, `${name} to be more than 0`, step);
  checkCoordinate(OPERATION, `${name} times the number of heights`, (step as number) * count);
  return step as number;
}

function readHoles(holes: NonNullable<HeightFieldOptions["holes"]>, rows: number, cols: number): Uint32Array {
  if (!Array.isArray(holes)) refuse(OPERATION, "holes as an array of [row, col]", holes);
  const cells = Uint32Array.from(holes, (hole, i) => {
    if (!Array.isArray(hole) || hole.length !== 2) refuse(OPERATION, `holes[${i}] to be [row, col]`, hole);
    if (isIndex(hole[0], rows - 1) && isIndex(hole[1], cols - 1)) return hole[0] * (cols - 1) + hole[1];
    const got = hole.map(describeValue).join(", ");
    throw new InvalidValueError(OPERATION, `expected holes[${i}] among ${rows - 1} × ${cols - 1} cells, got [${got}]`);
  });
  return cells.sort().filter((cell, i) => i === 0 || cell !== cells[i - 1]);
}

const grids = /* @__PURE__ */ new WeakMap<HeightField, Grid>();

/**
 * A terrain: a surface with a height, along y, at each point of a regular grid that is centered on the origin. It is a
 * {@link TriMesh} in every respect, `kind` included, but keeps only its heights until `mesh` or a batch is asked for.
 * Each cell has two faces, which meet on the diagonal from its next row to its next column.
 *
 * @example
 * ```ts
 * import { Matrix } from "@orthant/linalg-core";
 * import { HeightField } from "@orthant/query";
 *
 * const ramp = new HeightField(Matrix.fromFunction(3, 5, (_row, col) => col / 2), { x: 2, z: 2 }, { holes: [[0, 0]] });
 * const down = { x: 0, y: -1, z: 0 };
 * console.log(ramp.castRay({ origin: { x: 1, y: 10, z: 1 }, direction: down })?.point.y); // 1.25
 * console.log(ramp.intersectsRay({ origin: { x: -3, y: 10, z: -1 }, direction: down })); // false
 * ```
 * @category Meshes
 */
export class HeightField extends TriMesh {
  /** A copy of the given heights, in float64. Do not change it. */
  readonly heights: Matrix;
  /** The distance between columns, along x, and between rows, along z. */
  readonly spacing: { readonly x: number; readonly z: number };

  /** @param heights Rows run along z, and columns along x. */
  constructor(heights: AnyMatrix, spacing: { readonly x: number; readonly z: number }, options?: HeightFieldOptions) {
    super(new Mesh([], []));
    const matrix = toMatrix(OPERATION, heights);
    const { rows, cols } = matrix;
    if (typeof spacing !== "object" || spacing === null) refuse(OPERATION, "a spacing with x and z", spacing);
    const { holes = [] } = readOptions(OPERATION, options, ["holes"]);
    this.spacing = { x: readSpacing("spacing.x", spacing.x, cols), z: readSpacing("spacing.z", spacing.z, rows) };
    const grid = {
      heights: readHeights(matrix),
      rows,
      cols,
      spacing: { ...this.spacing },
      holes: readHoles(holes, rows, cols),
    };
    this.heights = Matrix.fromStrided({ data: grid.heights, offset: 0, rows, cols, rowStride: cols, colStride: 1 });
    let mesh: Mesh | undefined;
    Object.defineProperty(this, "mesh", {
      enumerable: false,
      get: () => {
        mesh ??= new Mesh(...triangulateGrid(grid), { copy: false });
        return mesh;
      },
    });
    grids.set(this, grid);
    setBody(this, facesBody(new GridFaces(grid, () => this.mesh)));
  }

  /** Reverses `toJSON`. */
  static override fromJSON(json: unknown): HeightField {
    return readForm(
      json,
      OPERATION,
      ({ form }) => new HeightField(Matrix.fromJSON(form.heights), form.spacing, { holes: form.holes ?? null }),
    );
  }

  /** The cells that are left out, row by row. */
  get holes(): [row: number, col: number][] {
    const { holes, cols } = grids.get(this) as Grid;
    return Array.from(holes, (cell) => [Math.floor(cell / (cols - 1)), cell % (cols - 1)]);
  }

  /** The cell of a face that a query named. Faces count cell by cell and row by row, passing over holes. */
  cellOf(face: number): [row: number, col: number] {
    const grid = grids.get(this) as Grid;
    const count = 2 * ((grid.rows - 1) * (grid.cols - 1) - grid.holes.length);
    if (!isIndex(face, count)) refuse("HeightField.cellOf", `one of ${count} faces`, face);
    const cell = cellOfFace(grid, face);
    return [Math.floor(cell / (grid.cols - 1)), cell % (grid.cols - 1)];
  }

  override toJSON(): ShapeJson {
    return {
      type: "HeightField",
      version: 1,
      heights: this.heights.toJSON(),
      spacing: { ...this.spacing },
      holes: this.holes,
    };
  }

  override toString(): string {
    return `HeightField(${this.heights.rows} × ${this.heights.cols}, spacing ${this.spacing.x} and ${this.spacing.z})`;
  }
}
