import {
  broadcastColumns,
  broadcastRows,
  joinBlocks,
  Matrix,
  partition,
  quadrants,
  splitColumns,
  splitRows,
  Vector,
} from "@orthant/linalg-core";
import { expect, test } from "vitest";
import { columnsOf, expectPaddingIntact, expectRows, forEveryMatrix, rowsOf, table } from "./support.js";

const counting = (rows, cols) => Matrix.fromFunction(rows, cols, (i, j) => 10 * i + j);

test("rows, columns, transposes and iterators see the right elements", () => {
  forEveryMatrix((a) => {
    const [rows, columns] = [rowsOf(a), columnsOf(a)];
    expectRows(a.transpose(), columns);
    expect(a.toRows()).toEqual(rows);
    expect([...a.eachRow()].map((row) => row.toArray())).toEqual(rows);
    expect([...a.eachColumn()].map((column) => [...column])).toEqual(columns);
    expect([...a.values()]).toEqual(rows.flat());
    expect([...a.values({ order: "column" })]).toEqual(columns.flat());
    expect(a.toArray({ order: "column" })).toEqual(columns.flat());
    expect([...a.entries()].join()).toBe(
      table(a.rows, a.cols, (i, j) => [i, j, rows[i][j]])
        .flat()
        .join(),
    );
    expect([...a.entries({ order: "column" })].join()).toBe(
      table(a.cols, a.rows, (j, i) => [i, j, rows[i][j]])
        .flat()
        .join(),
    );
    expect(a.isEmpty()).toBe(rows.flat().length === 0);
  });
});

test("diagonals at every shift", () => {
  forEveryMatrix((a) => {
    const rows = rowsOf(a);
    const diagonals = [];
    for (let shift = -a.rows - 1; shift <= a.cols + 1; shift++) {
      const expected = rows.map((row, i) => row[i + shift]).filter((x) => x !== undefined);
      expect(a.diagonal(shift).toArray()).toEqual(expected);
      if (expected.length > 0) diagonals.push(expected);
    }
    expect([...a.eachDiagonal()].map((diagonal) => diagonal.toArray())).toEqual(diagonals);
  });
});

test("stepped ranges, forward and backward", () => {
  const stepped = (list, { start, end, step }) =>
    (step > 0 ? list.slice(start, end) : list.slice((end ?? -1) + 1, (start ?? list.length) + 1).reverse()).filter(
      (_, i) => i % step === 0,
    );
  forEveryMatrix((a, operands) => {
    const [down, across] = [a.rows, a.cols].map((size) => {
      const end = operands.random.integer(size + 1);
      const [start, step] = [operands.random.integer(end + 1), operands.pick([1, 2, 3, -1, -2])];
      if (step > 0) return { start, end, step };
      return end === 0 ? { step } : { start: end - 1, end: start === 0 ? undefined : start - 1, step };
    });
    expectRows(
      a.slice(down, across),
      stepped(rowsOf(a), down).map((row) => stepped(row, across)),
    );
    if (a.rows > 0) expect(a.row(0).slice(across).toArray()).toEqual(stepped(rowsOf(a)[0], across));
  });
});

test("a partition joins back into its matrix", () => {
  forEveryMatrix((a, { random }) => {
    const [rowCuts, columnCuts] = [a.rows, a.cols].map((size) =>
      [random.integer(size + 1), random.integer(size + 1)].sort((x, y) => x - y),
    );
    const grid = partition(a, rowCuts, columnCuts);
    expect([grid[0][0].rows, grid[2][2].cols]).toEqual([rowCuts[0], a.cols - columnCuts[1]]);
    expect(joinBlocks(grid).equals(a)).toBe(true);
  });
});

test("splits and quadrants cut where they are told to", () => {
  const a = counting(3, 3);
  expect(splitRows(a, 1).map((part) => part.toArray())).toEqual([
    [0, 1, 2],
    [10, 11, 12, 20, 21, 22],
  ]);
  expect(splitColumns(a, 2).map((part) => part.toArray())).toEqual([
    [0, 1, 10, 11, 20, 21],
    [2, 12, 22],
  ]);
  const { topLeft, topRight, bottomLeft, bottomRight } = quadrants(a, 2, 1);
  expect([topLeft, topRight, bottomLeft, bottomRight].map((part) => part.toArray())).toEqual([
    [0, 10],
    [1, 2, 11, 12],
    [20],
    [21, 22],
  ]);
});

test("writes through a view reach its matrix", () => {
  const a = Matrix.zeros(3, 4);
  a.row(0).fill(1);
  a.transpose().row(3).asColumn().fill(2);
  a.block(1, 0, 2, 2).diagonal().asRow().set(0, 1, 3);
  quadrants(a, 2, 1).bottomLeft.set(0, 0, 4);
  a.row(1).swapInPlace(0, 3);
  expect(a.toRows()).toEqual([
    [1, 1, 1, 2],
    [2, 0, 0, 0],
    [4, 3, 0, 2],
  ]);
});

test("fill and copyFrom write their view and nothing else", () => {
  forEveryMatrix((a, operands) => {
    expectRows(
      a.fill(9),
      table(a.rows, a.cols, () => 9),
    );
    const source = operands.matrix(a.rows, a.cols);
    expectRows(a.copyFrom(source), rowsOf(source));
    expectPaddingIntact(a);
  });
});

test("copyFrom between overlapping views", () => {
  const a = counting(70, 70);
  expectRows(
    a.copyFrom(a.transpose()),
    table(70, 70, (i, j) => 10 * j + i),
  );
  const v = Vector.from([1, 2, 3, 4]);
  v.slice({ start: 1 }).copyFrom(v.slice({ end: 3 }));
  expect(v.toArray()).toEqual([1, 1, 2, 3]);
});

test("a broadcast repeats a vector, and is updated once", () => {
  const v = Vector.from([1, 2]);
  expect(broadcastColumns(v, 3).toRows()).toEqual([
    [1, 1, 1],
    [2, 2, 2],
  ]);
  broadcastRows(v, 3).addInPlace(10);
  expect(v.toArray()).toEqual([11, 12]);
});

test("tryGet is undefined outside the matrix", () => {
  const a = counting(2, 3);
  expect([a.tryGet(1, 2), a.tryGet(0, 3), a.tryGet(-1, 0)]).toEqual([12, undefined, undefined]);
});
