import * as exported from "@orthant/linalg-core";
import { describe, expect, test } from "vitest";
import { columnsOf, expectPaddingIntact, expectRows, forEveryMatrix, rowsOf, table } from "../dense/support.js";

const core = { ...exported };
const { Matrix, Vector } = core;

describe.each([
  ["Rows", rowsOf, core.vstack, (a) => a],
  ["Columns", columnsOf, core.hstack, (a) => a.transpose()],
])("%s", (name, linesOf, stack, turn) => {
  test("are inserted and stacked", () => {
    forEveryMatrix((a, operands) => {
      const lines = linesOf(a);
      const length = turn(a).cols;
      const at = operands.random.integer(lines.length + 1);
      const [block, vector] = [turn(operands.matrix(2, length)), operands.vector(length)];
      for (const [content, added] of [
        [block, linesOf(block)],
        [vector, [vector.toArray()]],
        [9, table(1, length, () => 9)],
      ]) {
        const result = core[`insert${name}`](a, at, content, { count: 2 });
        expectRows(turn(result), [...lines.slice(0, at), ...added, ...added, ...lines.slice(at)]);
        expect(result.dtype).toBe(a.dtype);
      }
      expectRows(turn(stack([block, a, vector])), [...linesOf(block), ...lines, vector.toArray()]);
    });
  });

  test("are selected, removed and exchanged", () => {
    forEveryMatrix((a, { random }) => {
      const lines = linesOf(a);
      if (lines.length === 0) return;
      const [i, j] = [random.integer(lines.length), random.integer(lines.length)];
      expectRows(turn(a[`select${name}`]([j, i, j])), [lines[j], lines[i], lines[j]]);
      expectRows(
        turn(core[`remove${name}`](a, [j, i, j])),
        lines.filter((_, k) => k !== i && k !== j),
      );
      expectRows(
        turn(core[`remove${name}`](a, i)),
        lines.filter((_, k) => k !== i),
      );
      expectRows(
        turn(a[`swap${name}InPlace`](i, j)),
        lines.map((_, k) => lines[k === i ? j : k === j ? i : k]),
      );
      expectPaddingIntact(a);
    });
  });
});

test("retain, resize and reshape", () => {
  forEveryMatrix((a) => {
    const rows = rowsOf(a);
    const kept = rows.filter((_, i) => i % 2 === 0).map((row) => row.slice(1));
    expectRows(core.retain(a, { rows: (i) => i % 2 === 0, cols: (j) => j > 0 }), kept);
    expectRows(
      core.resize(a, 4, 6, { fill: 9 }),
      table(4, 6, (i, j) => rows[i]?.[j] ?? 9),
    );
    expect(rowsOf(core.reshape(a, a.cols, a.rows)).flat()).toEqual(rows.flat());
    expect(columnsOf(core.reshape(a, a.cols, a.rows, { order: "column" })).flat()).toEqual(columnsOf(a).flat());
  });
});

test("vectors are joined and selected, and elements exchanged", () => {
  const v = core.concatenate([Vector.from([1, 2]), Vector.zeros(0), Vector.from([4, 3]).slice({ step: -1 })]);
  expect(v.select([3, 0, 0]).toArray()).toEqual([4, 1, 1]);
  expect(core.swapElementsInPlace(core.reshape(v, 2, 2), [0, 1], [1, 1]).toArray()).toEqual([1, 4, 3, 2]);
});

test("triangles, with a shift", () => {
  forEveryMatrix((a, operands) => {
    const rows = rowsOf(a);
    const shift = operands.pick([-2, -1, 0, 1, 3, 100]);
    const where = (test, inside, outside) =>
      table(a.rows, a.cols, (i, j) => (test(i, j) ? inside : outside) ?? rows[i][j]);
    const [isLower, isUpper] = [(i, j) => i - j >= shift, (i, j) => j - i >= shift];
    expectRows(core.lowerTriangle(a, { shift }), where(isLower, undefined, 0));
    expectRows(core.upperTriangle(a, { shift }), where(isUpper, undefined, 0));
    expectRows(core.fillTriangle(a.clone(), "lower", 9, { shift }), where(isLower, 9));
    expectRows(core.fillTriangle(a, "upper", 9, { shift }), where(isUpper, 9));
    expectRows(
      core.fillIdentity(a),
      where((i, j) => i === j, 1, 0),
    );
    expectPaddingIntact(a);
  });
});

test("symmetrize and transposeInPlace", () => {
  const a = Matrix.fromRows([
    [1, 2],
    [6, 4],
  ]);
  expect(["lower", "upper", undefined].map((from) => core.symmetrize(a, { from }).toArray())).toEqual([
    [1, 6, 6, 4],
    [1, 2, 2, 4],
    [1, 4, 4, 4],
  ]);
  expect(core.transposeInPlace(a).toArray()).toEqual([1, 6, 2, 4]);
  for (const x of [1.7e308, 5e-324]) expect(core.symmetrizeInPlace(Matrix.filled(2, 2, x)).get(0, 1)).toBe(x);
});

describe("predicates", () => {
  const names = [
    "isZero",
    "isIdentity",
    "isDiagonal",
    "isUpperTriangular",
    "isLowerTriangular",
    "isSymmetric",
    "isSkewSymmetric",
    "isOrthogonal",
    "isSpecialOrthogonal",
  ];
  const holding = (rows, options) =>
    names
      .filter((name) => core[name](Matrix.fromRows(rows), options))
      .map((name) => name.slice(2))
      .join(" ");

  test.each([
    [
      [
        [0, 0],
        [0, 0],
      ],
      "Zero Diagonal UpperTriangular LowerTriangular Symmetric SkewSymmetric",
    ],
    [
      [
        [1, 0],
        [0, 1],
        [0, 0],
      ],
      "Identity Diagonal UpperTriangular LowerTriangular Orthogonal",
    ],
    [
      [
        [1, 0, 0],
        [0, 1, 0],
      ],
      "Identity Diagonal UpperTriangular LowerTriangular",
    ],
    [
      [
        [1, 2],
        [0, 3],
      ],
      "UpperTriangular",
    ],
    [
      [
        [1, 0],
        [2, 3],
      ],
      "LowerTriangular",
    ],
    [
      [
        [0, -1],
        [1, 0],
      ],
      "SkewSymmetric Orthogonal SpecialOrthogonal",
    ],
    [
      [
        [0.6, 0.8],
        [0.8, -0.6],
      ],
      "Symmetric Orthogonal",
    ],
    [
      [
        [0, 1, 0],
        [0, 0, 1],
        [1, 0, 0],
      ],
      "Orthogonal SpecialOrthogonal",
    ],
    [
      [
        [1, NaN],
        [NaN, 1],
      ],
      "",
    ],
  ])("%j is %s", (rows, expected) => expect(holding(rows)).toBe(expected));

  test("tolerances of structure scale with the matrix", () => {
    expect(
      holding([
        [1e-20, 1e-30],
        [0, 1e-20],
      ]),
    ).toBe("UpperTriangular");
    expect(
      holding(
        [
          [1e20, 1e10],
          [0, 1e20],
        ],
        { tolerance: 1e-9 },
      ),
    ).toBe("Diagonal UpperTriangular LowerTriangular Symmetric");
    expect(core.isIdentity(Matrix.identity(2).add(1e-7), { tolerance: 1e-6 })).toBe(true);
  });
});
