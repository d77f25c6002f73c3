import { beforeAll, describe, expect, test } from "vitest";
import { allExamples, examplesIn } from "./support/examples.js";
import { faultsOf } from "./support/faults.js";

/** Faulty on purpose, to show that the check would notice. */
const FAULTY = [
  { place: "a type error", code: `import { Matrix } from "@orthant/linalg-core"; Matrix.zeros("2");`, says: /line 1/ },
  { place: "an implicit any", code: "export const same = (x) => x;", says: /implicitly/ },
  { place: "a name from another example", code: "console.log(same);", says: /Cannot find name/ },
  { place: "an exception", code: `await 0; throw new Error("late");`, says: /late/ },
  { place: "a wrong figure", code: "console.log([1, 0.7666]); // [1, 0.766]", says: /prints 1 0.7666/ },
  { place: "a wrong boolean", code: "console.log(1 > 2); // true: or is it?", says: /prints false/ },
];

/** `ORTHANT_EXAMPLES`, a regular expression, narrows the check to some files. */
const wanted = new RegExp(process.env.ORTHANT_EXAMPLES ?? "");
const examples = allExamples().filter(({ place }) => wanted.test(place));
let faults: Map<string, string>;

beforeAll(async () => {
  const all = [...examples, ...FAULTY];
  const found = await faultsOf(all.map(({ code }) => code));
  faults = new Map(all.map(({ place }, i) => [place, found[i]]));
}, 300_000);

test.for(examples.map(({ place }) => place))("the example at %s compiles, runs and prints what it says", (place) => {
  expect(faults.get(place), place).toBe("");
});

describe("the check itself", () => {
  test.for(FAULTY)("notices $place", ({ place, says }) => {
    expect(faults.get(place)).toMatch(says);
  });

  test("finds blocks in comments and in lists, and only those in TypeScript", () => {
    const text = "/**\n * ```ts\n * a;\n *\n *   b;\n * ```\n */\n```sh\nc\n```\n- item\n  ```ts\n  d;\n  ```\n";
    expect(examplesIn("x", text)).toEqual([
      { place: "x:2", code: "a;\n\n  b;\n" },
      { place: "x:12", code: "d;\n" },
    ]);
  });
});
