// In `console.log(x); // [1, 2.5]` the comment is a claim, which must hold to the digits that it shows. A comment that
// has anything but numbers, booleans and brackets before its first colon is prose, and is not checked.
const LITERAL = /[-−]?\d+(?:\.\d+)?(?:e[-+]?\d+)?|true|false|undefined|-?Infinity|NaN/g;

/** The literals that a comment claims, or `undefined` if it is prose. */
export function claimOf(comment: string): string[] | undefined {
  const [claim] = comment.split(/: /);
  return /^[\s,[\]]*$/.test(claim.replace(LITERAL, "")) ? (claim.match(LITERAL) ?? []) : undefined;
}

function literalsOf(value: unknown): string[] {
  if (typeof value === "object" && value !== null && Symbol.iterator in value) return [...value].flatMap(literalsOf);
  return String(value).match(LITERAL) ?? [];
}

function agrees(claimed: string, printed: string): boolean {
  if (claimed === printed) return true;
  const expected = Number(claimed.replace("−", "-"));
  const [, decimals, exponent = "0"] = /(?:\.(\d+))?(?:e(.+))?$/.exec(claimed);
  // A whole number is claimed exactly, but for rounding error.
  const lastDigit = decimals === undefined ? 0 : 10 ** (Number(exponent) - decimals.length);
  return Math.abs(Number(printed) - expected) <= lastDigit / 2 + 1e-6 * Math.max(Math.abs(expected), 1);
}

/** What is wrong with the claim about these printed values, if anything. */
export function disprove(claim: readonly string[], values: readonly unknown[]): string | undefined {
  const printed = values.flatMap(literalsOf);
  if (printed.length === claim.length && claim.every((literal, i) => agrees(literal, printed[i]))) return undefined;
  return `the comment says ${claim.join(" ")}, but it prints ${printed.join(" ")}`;
}
