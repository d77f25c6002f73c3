// Matrices made of the entries of others, moved about.
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import { requireIndices, requireShape, requireSparse } from "./checks.js";
import { allocateValues, type Compressed, dtypeOf } from "./compressed.js";

export function indexList(operation: string, indices: Iterable<number>, end: number): number[] {
  if (typeof indices?.[Symbol.iterator] !== "function") {
    throw new InvalidValueError(operation, `expected a list of indices, got ${describeValue(indices)}`);
  }
  const list = Array.from(indices);
  requireIndices(operation, "indices", list, list.length, end);
  return list;
}

/** The named columns, in that order, with the rows from `firstRow` up to `endRow`. */
export function selectedColumns(
  operation: string,
  a: Compressed,
  columns: readonly number[],
  firstRow = 0,
  endRow: number = a.rows,
): Compressed {
  const isKept = (k: number): boolean => a.rowIndices[k] >= firstRow && a.rowIndices[k] < endRow;
  let count = 0;
  for (const j of columns) for (let k = a.colStarts[j]; k < a.colStarts[j + 1]; k++) if (isKept(k)) count++;
  const values = allocateValues(operation, dtypeOf(a.values), count);
  const rowIndices = new Int32Array(count);
  const colStarts = new Int32Array(columns.length + 1);
  let length = 0;
  columns.forEach((j, place) => {
    for (let k = a.colStarts[j]; k < a.colStarts[j + 1]; k++) {
      if (!isKept(k)) continue;
      rowIndices[length] = a.rowIndices[k] - firstRow;
      values[length++] = a.values[k];
    }
    colStarts[place + 1] = length;
  });
  return { rows: endRow - firstRow, cols: columns.length, colStarts, rowIndices, values };
}

export function kroneckerProduct(operation: string, a: Compressed, b: Compressed): Compressed {
  const [rows, cols] = [a.rows * b.rows, a.cols * b.cols];
  requireShape(operation, rows, cols);
  const values = allocateValues(operation, dtypeOf(a.values, b.values), a.values.length * b.values.length);
  const rowIndices = new Int32Array(values.length);
  const colStarts = new Int32Array(cols + 1);
  for (let col = 0, length = 0; col < cols; col++) {
    const [outer, inner] = [Math.floor(col / b.cols), col % b.cols];
    for (let p = a.colStarts[outer]; p < a.colStarts[outer + 1]; p++) {
      for (let q = b.colStarts[inner]; q < b.colStarts[inner + 1]; q++) {
        rowIndices[length] = a.rowIndices[p] * b.rows + b.rowIndices[q];
        values[length++] = a.values[p] * b.values[q];
      }
    }
    colStarts[col + 1] = length;
  }
  return { rows, cols, colStarts, rowIndices, values };
}

type Block = Compressed | undefined | null;

/** The size that the blocks of one row or column of a grid share. */
function commonSize(operation: string, blocks: readonly Block[], side: "rows" | "cols", line: string): number {
  const sizes = [...new Set(blocks.flatMap((block) => (block ? [block[side]] : [])))];
  if (sizes.length === 1) return sizes[0];
  const expected = `blocks of one ${side === "rows" ? "height" : "width"} in ${line} of the grid`;
  throw new ShapeError(operation, `expected ${expected}, got ${sizes.join(" and ") || "none"}`);
}

export function joinedBlocks(operation: string, grid: readonly (readonly Block[])[]): Compressed {
  if (!Array.isArray(grid) || !Array.from(grid).every(Array.isArray)) {
    throw new InvalidValueError(operation, `expected an array of arrays of blocks, got ${describeValue(grid)}`);
  }
  const ragged = grid.find((line) => line.length !== grid[0].length);
  if (ragged) throw new ShapeError(operation, `expected ${grid[0].length} blocks in each row, got ${ragged.length}`);
  const blocks: Compressed[] = grid.flat().filter((block) => block !== undefined && block !== null);
  for (const block of blocks) requireSparse(operation, block);
  const heights = grid.map((line, i) => commonSize(operation, line, "rows", `row ${i}`));
  const stacks = Array.from(grid[0] ?? [], (_, j): Block[] => grid.map((line) => line[j]));
  const widths = stacks.map((stack, j) => commonSize(operation, stack, "cols", `column ${j}`));

  const sum = (sizes: number[]): number => sizes.reduce((total, size) => total + size, 0);
  const [rows, cols] = [sum(heights), sum(widths)];
  requireShape(operation, rows, cols);
  const dtype = blocks.length > 0 ? dtypeOf(...blocks.map((block) => block.values)) : "float64";
  const values = allocateValues(operation, dtype, sum(blocks.map((block) => block.values.length)));
  const rowIndices = new Int32Array(values.length);
  const colStarts = new Int32Array(cols + 1);
  let col = 0;
  let length = 0;
  stacks.forEach((stack, place) => {
    for (let j = 0; j < widths[place]; j++) {
      for (let i = 0, top = 0; i < stack.length; top += heights[i++]) {
        const block = stack[i];
        if (!block) continue;
        for (let k = block.colStarts[j]; k < block.colStarts[j + 1]; k++) {
          rowIndices[length] = top + block.rowIndices[k];
          values[length++] = block.values[k];
        }
      }
      colStarts[++col] = length;
    }
  });
  return { rows, cols, colStarts, rowIndices, values };
}
