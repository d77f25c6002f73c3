// glTF, booleans and decimation: an error that says what to install, and the right answers once it is installed.
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { readPackage, root } from "../../.config/workspace.js";
import { serve } from "../../docs/site/server.js";
import { BUNDLERS } from "../support/bundlers.js";
import { launchChromium } from "../support/chromium.js";
import {
  answersOf,
  compile,
  evaluate,
  expectRight,
  install,
  tarballOf,
  withDependencies,
} from "../support/consumer.js";
import { scratchFolder } from "../support/shell.js";

const folder = scratchFolder();
const libraries = Object.entries(readPackage("geometry").manifest.peerDependencies);

beforeAll(async () => {
  await install(folder, withDependencies("geometry").map(tarballOf));
  for (const file of ["calls.mts", "calls.cts"])
    cpSync(join(root, ".ci/fixtures/optional-libraries.ts"), join(folder, file));
  // Our declarations may not need the libraries' either.
  await compile(folder, ["calls"], "node16");
});

test.for(libraries)("without %s, its call names it", async ([name]) => {
  for (const module of [`(await import("./calls.mjs"))`, `require("./calls.cjs")`]) {
    const failure = await evaluate(
      folder,
      `${module}.calls["${name}"]().catch(({ code, message }) => [code, message])`,
    );
    expect(failure).toEqual(["INVALID_VALUE", expect.stringContaining(name)]);
  }
});

describe("with the libraries", () => {
  beforeAll(() =>
    install(
      folder,
      libraries.map(([name, range]) => `${name}@${range}`),
    ),
  );

  test.for(["calls.mjs", "calls.cjs"])("%s gives the answers", async (file) =>
    expectRight(await answersOf(folder, file)),
  );

  test.for(["Vite", "webpack"])("a page and its worker give them through %s", async (bundler) => {
    const start = `new Worker(new URL("./worker.js", import.meta.url), { type: "module" })`;
    const fromWorker = `new Promise((resolve) => { ${start}.onmessage = ({ data }) => resolve(data); })`;
    const imports = `import { answers } from "./calls.mjs";`;
    writeFileSync(join(folder, "page.js"), `${imports} globalThis.both = Promise.all([answers(), ${fromWorker}]);`);
    writeFileSync(join(folder, "worker.js"), `${imports} answers().catch(String).then((found) => postMessage(found));`);
    const out = join(folder, `out-${bundler}`);
    // Two of the libraries name Node's modules, in code that a browser never runs.
    await BUNDLERS[bundler](folder, out, /^node:/);
    writeFileSync(join(out, "index.html"), `<!doctype html><script type="module" src="/page.js"></script>`);
    const [{ server, url }, browser] = await Promise.all([serve(out, 0), launchChromium()]);
    try {
      const page = await browser.newPage();
      await page.goto(url);
      for (const answers of await page.evaluate(() => globalThis.both)) expectRight(answers);
    } finally {
      await browser.close();
      server.close();
    }
  });
});
