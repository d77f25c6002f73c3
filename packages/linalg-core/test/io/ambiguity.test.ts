// Files that could be read wrongly without a word.
import { LimitError } from "@orthant/linalg-core";
import { decodeText, readCsv, readMatrixMarket, readMatrixMarketEntries } from "@orthant/linalg-core/io";
import { describe, expect, test } from "vitest";

const lines = (text) => text.replaceAll("/", "\n");

describe("a header of numbers", () => {
  test.each([
    "name,2019,2020/bolt,1,2/nut,3,4",
    "Land;2020;2019/Nord;1,5;2/Süd;3;4",
    "part,2019/bolt,1/nut,3",
    "country,1,5/Peru,1,2/Chad,3,4",
    "probe,400,410,420/a,7,2,9/b,3,4,1",
    "dose,1,5/a,0.1,0.2/b,0.3,0.4/c,0.5,0.6",
    ",0,1/a,5,2/b,3,4",
    "Sales/name,2019,2020/bolt,1,2/nut,3,4",
  ])("in %s is asked about", (text) => {
    const read = (options) => readCsv(lines(text), { columns: "numeric", ...options });
    expect(() => read()).toThrow(/line \d: .*pass header: true or header: false/);
    expect(read({ header: true }).matrix.rows).toBe(read({ header: false }).matrix.rows - 1);
  });

  test.each(["bolt,1,2/nut,5,3", "a,1,2,3/b,4,5,6", "Ann,1990/Bob,1985", "2019,2020/1,2", "sample,1/sample,2"])(
    "is not seen in %s",
    (text) => {
      expect(readCsv(lines(text), { columns: "numeric" }).matrix.rows).toBe(2);
    },
  );
});

describe("Matrix Market integers", () => {
  const file = (field, value) => `%%MatrixMarket matrix coordinate ${field} general\n1 1 1\n1 1 ${value}\n`;

  test("may be unsigned, as SciPy writes them", () => {
    expect(readMatrixMarket(file("unsigned-integer", 2n ** 63n)).item()).toBe(2 ** 63);
  });

  test.each([2n ** 53n + 1n, -(2n ** 53n) - 1n, 10n ** 400n])("are not rounded", (value) => {
    for (const read of [readMatrixMarket, readMatrixMarketEntries]) {
      expect(() => read(file("integer", value))).toThrow(LimitError);
      expect(() => read(`%%MatrixMarket matrix array integer general\n1 1\n${value}`)).toThrow(/line 3/);
    }
    expect(readMatrixMarket(file("real", value)).item()).toBe(Number(value));
  });
});

describe("UTF-8", () => {
  test("that is cut inside a character is refused, and elsewhere gives its beginning", () => {
    const text = "Größe,温度,𝛼";
    const bytes = Buffer.from(text);
    for (let length = 4; length < bytes.length; length++) {
      const read = () => decodeText(bytes.subarray(0, length));
      if (bytes[length] >> 6 === 2) expect(read).toThrow(/cut short/);
      else expect(text.startsWith(read())).toBe(true);
    }
    expect(() => decodeText(Buffer.from("a€").subarray(0, 3))).toThrow(/byte 1: .*cut short/);
  });

  test("keeps its characters around a stray byte, and a code page's last letter is no cut", () => {
    expect(decodeText(Buffer.concat([Buffer.from("Größe,"), Buffer.from("5µm", "latin1"), Buffer.from(",温")]))).toBe(
      "Größe,5µm,温",
    );
    for (const text of ["café", "été", "Größe é"]) expect(decodeText(Buffer.from(text, "latin1"))).toBe(text);
  });
});
