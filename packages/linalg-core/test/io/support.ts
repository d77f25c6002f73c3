import { Matrix, Random } from "@orthant/linalg-core";

const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => new Uint8Array(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);

/** The ways in which editors and systems save one text, whose characters must all be in Latin-1. */
export const SAVED_FORMS = Object.entries({
  "UTF-8": (text) => Buffer.from(text),
  "an ArrayBuffer": (text) => new TextEncoder().encode(text).buffer,
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "a string with a mark": (text) => `\ufeff${text}`,
  "UTF-16LE": utf16,
  "UTF-16LE with a mark": (text) => utf16(`\ufeff${text}`),
  "UTF-16BE": (text) => utf16(text).swap16(),
  "UTF-32": (text) => utf32(`\ufeff${text}`),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "blank lines and trailing spaces": (text) => `\n${text.replaceAll("\n", " \n\n")}`,
  "no last line end": (text) => text.trimEnd(),
  "Ctrl-Z": (text) => `${text}\x1a`,
});

const SPECIAL = [0, -0, NaN, Infinity, -Infinity, 5e-324, Number.MAX_VALUE, 1.234, 1e21, 1000];

/** Numbers of every length and magnitude that a writer must spell and a reader read. */
export function awkwardMatrix(seed) {
  const random = new Random(seed);
  return Matrix.fromFunction(1 + random.integer(4), 1 + random.integer(4), () => {
    if (random.integer(3) === 0) return SPECIAL[random.integer(SPECIAL.length)];
    return Number((random.normal() * 10 ** (random.integer(30) - 12)).toPrecision(1 + random.integer(17)));
  });
}

/** Every prefix of a file, and copies with one byte changed. */
export function* damagedCopies(bytes) {
  const random = new Random(9);
  for (let length = 0; length < bytes.length; length++) yield bytes.subarray(0, length);
  for (let trial = 0; trial < 1500; trial++) {
    const copy = Uint8Array.from(bytes);
    copy[random.integer(copy.length)] = trial % 2 === 0 ? random.integer(256) : bytes[random.integer(bytes.length)];
    yield copy;
  }
}

/** The errors that are not Orthant's own, from reading each damaged copy. */
export function untypedErrors(read, bytes) {
  const errors = [];
  for (const copy of damagedCopies(bytes)) {
    try {
      read(copy);
    } catch (error) {
      if (!["PARSE", "LIMIT", "SHAPE"].includes(error.code)) errors.push(error);
    }
  }
  return errors;
}
