import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InvalidValueError, ParseError } from "@orthant/linalg-core";
import { readCsv } from "@orthant/linalg-core/io";
import { afterAll, describe, expect, it, vi } from "vitest";
import { run } from "../regression.js";

const folder = mkdtempSync(join(tmpdir(), "orthant-regression-"));
vi.stubEnv("ORTHANT_OUTPUT", folder);
afterAll(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

/** Runs the step on a file's content, or on the sample, with paths as the tour passes them. */
function analyze(content, ...words) {
  if (content !== undefined) writeFileSync(join(folder, "table.csv"), content);
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  try {
    run(content === undefined ? [] : [join(folder, "table.csv"), ...words]);
    const [fit, rows] = ["coefficients", "rows"].map((name) =>
      readCsv(readFileSync(join(folder, `regression-${name}.csv`))),
    );
    const coefficients = Object.fromEntries(fit.columns.map((name, j) => [name, fit.matrix.get(0, j)]));
    return { text: log.mock.calls.join("\n"), coefficients, rows: rows.matrix.toRows() };
  } finally {
    log.mockRestore();
  }
}

const near = (values, digits = 12) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, expect.closeTo(value, digits)]));

describe("the regression step", () => {
  it("recovers the law behind its sample", () => {
    const { text, coefficients } = analyze();
    expect(coefficients).toMatchObject({ ...near({ load: 0.9, ambient: 1 }, 1), ...near({ speed: 0.004 }, 3) });
    expect(text).toMatch(/left out +test \(not plain numbers\), volts \(constant\), 4 of 200 rows \(gaps\)/);
  });

  it("gives the line, R² and components that a calculation by hand does", () => {
    const { text, coefficients, rows } = analyze("0,1\n1,2\n2,6\n");
    expect(coefficients).toEqual(near({ intercept: 0.5, "column 1": 2.5 }));
    // R² = 25/28, and the first of two standardized columns' components has (1 + R) / 2 of the variance.
    expect(text).toMatch(/R² +0\.892857\nresidual error +1\.22474\n.*\ncomponent 1 +97\.2%.*\ncomponent 2 +2\.8%/);
    const score = (-1 - 2 / Math.sqrt(7)) / Math.SQRT2;
    expect(rows[0].slice(0, 4)).toEqual([1, 1, expect.closeTo(0.5, 12), expect.closeTo(score, 12)]);
  });

  it("leaves out text, empty and constant columns, and then the rows with gaps", () => {
    const lines = [
      "\uFEFFDatum;Größe;Los;Notiz;Gewicht;Preis;Ort",
      "2024-03-01;1,5;7;;2;8;Köln",
      "2024-03-02;2;;;1;7;Bonn",
      "2024-03-03;n/a;7;;5;1;Ulm",
      "2024-03-04;4;7;3;0,5;10;",
      "2024-03-05;0;7;;3;7;Ulm",
    ];
    const { text, coefficients, rows } = analyze(lines.join("\r\n"));
    expect(coefficients).toEqual(near({ intercept: 1, Größe: 2, Gewicht: 2 }));
    expect(text).toMatch(
      /Datum \(not plain numbers\), Ort \(not plain numbers\), Notiz \(mostly empty\), Los \(constant\), 1 of 5 rows/,
    );
    expect(rows.map(([row]) => row)).toEqual([1, 2, 4, 5]);
  });

  it("does not fit to the row numbers that pandas writes", () => {
    expect(analyze(",x,y\n0,1,3\n1,4,9\n2,2,5\n").coefficients).toEqual(near({ intercept: 1, x: 2 }));
  });

  it("fits the column that is named, or lists the choices", () => {
    const table = "km/h,t\n3,1\n5,2\n9,4\n";
    expect(analyze(table, "km/h").coefficients).toEqual(near({ intercept: 1, t: 2 }));
    expect(() => analyze(table, "speed")).toThrow('expected one of the columns km/h, t to fit, got "speed"');
  });

  it("says so when the coefficients are not unique, or the fit is exact for want of rows", () => {
    const { text, coefficients } = analyze("a,copy,y\n1,1,2\n2,2,4\n4,4,8\n");
    expect(text).toMatch(/rank +2 of 3/);
    expect(coefficients).toEqual(near({ intercept: 0, a: 1, copy: 1 }));
    expect(analyze("x,y\n1,5\n2,3\n").text).toMatch(/residual error +unknown/);
  });

  it("keeps a name that looks like a formula as text", () => {
    analyze('"=cmd()",y\n1,2\n2,5\n3,6\n');
    expect(readFileSync(join(folder, "regression-coefficients.csv"), "utf8")).toContain(`"'=cmd()"`);
  });

  it("names what leaves too little to fit, and the line of a slip", () => {
    expect(() => analyze("name,k,y\nab,1,2\ncd,1,3\n")).toThrow(
      /got 2 × 1 without name \(not plain numbers\), k \(constant\)/,
    );
    expect(() => analyze("x,y\n1,\n2,\n,3\n,4\n")).toThrow(InvalidValueError);
    expect(() => analyze("x,y\n1,2\n2,3\n3,4o\n")).toThrow(ParseError);
  });
});
