// The tarballs, bundled as an application would bundle them, in headless Chromium.
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { readPackages, root } from "../../.config/workspace.js";
import { serve } from "../../docs/site/server.js";
import { BUNDLERS } from "../support/bundlers.js";
import { launchChromium } from "../support/chromium.js";
import { compile, copyPrograms, expectRight, install, PROGRAMS, tarballOf } from "../support/consumer.js";
import { scratchFolder } from "../support/shell.js";

const ISOLATED = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };
const NO_WASM_OR_EVAL = { "Content-Security-Policy": "default-src 'self'" };
const NO_BLOB_WORKERS = { "Content-Security-Policy": "default-src 'self' 'wasm-unsafe-eval'" };

const folder = scratchFolder();
const outOf = (bundler) => join(folder, `out-${bundler}`);
const servers = [];
let browser: Browser;

beforeAll(async () => {
  await install(
    folder,
    readPackages().map(({ id }) => tarballOf(id)),
  );
  copyPrograms(folder, PROGRAMS);
  cpSync(join(root, ".ci/fixtures/browser"), folder, { recursive: true });
  await compile(folder, PROGRAMS, "node16");
  const loaders = PROGRAMS.map((name) => `"${name}": () => import("./${name}.mjs")`);
  writeFileSync(join(folder, "programs.js"), `export const programs = { ${loaders.join(", ")} };`);
  for (const [name, bundle] of Object.entries(BUNDLERS)) {
    await bundle(folder, outOf(name));
    writeFileSync(join(outOf(name), "index.html"), `<!doctype html><script type="module" src="/page.js"></script>`);
  }
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  for (const server of servers) server.close();
});

/** Opens a page served with these headers, and gives a function that runs a task of `fixtures/browser` in it. */
async function open(headers, place, bundler = "esbuild") {
  const { server, url } = await serve(outOf(bundler), 0, headers);
  servers.push(server);
  const page = await browser.newPage();
  await page.goto(url);
  return (...call) => page.evaluate(([place, call]) => globalThis[place](...call), [place, call]);
}

describe.each([
  ["on the main thread", {}, "onMainThread", "wasm-simd"],
  ["in a worker", {}, "inWorker", "wasm-simd"],
  ["on the main thread, with WebAssembly and eval forbidden", NO_WASM_OR_EVAL, "onMainThread", "js"],
  ["in a worker, with WebAssembly and eval forbidden", NO_WASM_OR_EVAL, "inWorker", "js"],
  ...["Vite", "webpack"].flatMap((bundler) => [
    [`on the main thread, through ${bundler}`, {}, "onMainThread", "wasm-simd", bundler],
    [`in a worker, through ${bundler}`, {}, "inWorker", "wasm-simd", bundler],
  ]),
])("%s", (_, headers, place, backend, bundler) => {
  let ask: Awaited<ReturnType<typeof open>>;

  beforeAll(async () => {
    ask = await open(headers, place, bundler);
  });

  test(`runs on the ${backend} kernels`, async () => {
    expect(await ask("kernelInfo")).toEqual({ backend, fma: backend !== "js", threads: 1 });
    expect(await ask("canEvaluate")).toBe(backend !== "js");
  });

  test.for(PROGRAMS.filter((name) => name !== "threads"))("gives the answers of %s", async (name) => {
    expectRight(await ask("answers", name));
  });
});

describe("startThreads", () => {
  test.for(Object.keys(BUNDLERS))(
    "shares work inside a worker of a cross-origin-isolated page, through %s",
    async (bundler) => {
      const ask = await open(ISOLATED, "inWorker", bundler);
      expectRight(await ask("answers", "threads"));
    },
  );

  test.for([
    ["on the main thread", ISOLATED, "onMainThread", "inside a worker"],
    ["on a page that is not isolated", {}, "onMainThread", "cross-origin-isolated"],
    ["in a worker that is not isolated", {}, "inWorker", "cross-origin-isolated"],
    ["without WebAssembly", { ...ISOLATED, ...NO_WASM_OR_EVAL }, "inWorker", "WebAssembly"],
    ["where its workers are forbidden", { ...ISOLATED, ...NO_BLOB_WORKERS }, "inWorker", "blob:"],
  ])("says why it stays on one thread %s", async ([, headers, place, reason]) => {
    const ask = await open(headers, place);
    expect(await ask("startThreads")).toEqual({ count: 1, reason: expect.stringContaining(reason) });
  });
});
