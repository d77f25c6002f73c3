// The tarballs, bundled as an application would bundle them, in headless Chromium.
import { once } from "node:events";
import { cpSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, join } from "node:path";
import { build } from "esbuild";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { readPackages, root } from "../../.config/workspace.js";
import { launchChromium } from "../support/chromium.js";
import { copyPrograms, expectRight, install, PROGRAMS, tarballOf } from "../support/consumer.js";
import { scratchFolder } from "../support/shell.js";

const ISOLATED = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };
const NO_WASM_OR_EVAL = { "Content-Security-Policy": "default-src 'self'" };
const NO_BLOB_WORKERS = { "Content-Security-Policy": "default-src 'self' 'wasm-unsafe-eval'" };

const folder = scratchFolder();
const files = new Map([["/", `<!doctype html><script type="module" src="/page.js"></script>`]]);
const servers = [];
let browser: Browser;

beforeAll(async () => {
  await install(
    folder,
    readPackages().map(({ id }) => tarballOf(id)),
  );
  copyPrograms(folder, PROGRAMS);
  cpSync(join(root, ".ci/fixtures/browser"), folder, { recursive: true });
  const loaders = PROGRAMS.map((name) => `"${name}": () => import("./${name}.ts")`);
  writeFileSync(join(folder, "programs.js"), `export const programs = { ${loaders.join(", ")} };`);
  const options = { bundle: true, minify: true, format: "esm", write: false, outdir: "out" };
  const { outputFiles } = await build({ ...options, absWorkingDir: folder, entryPoints: ["page.js", "worker.js"] });
  for (const { path, text } of outputFiles) files.set(`/${basename(path)}`, text);
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  for (const server of servers) server.close();
});

/** Opens a page served with these headers, and gives a function that runs a task of `fixtures/browser` in it. */
async function open(headers, place) {
  const server = createServer(({ url }, response) => {
    const type = url === "/" ? "text/html" : "text/javascript";
    response.writeHead(files.has(url) ? 200 : 404, { ...headers, "Content-Type": `${type}; charset=utf-8` });
    response.end(files.get(url));
  });
  servers.push(server);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  return (...call) => page.evaluate(([place, call]) => globalThis[place](...call), [place, call]);
}

describe.each([
  ["on the main thread", {}, "onMainThread", "wasm-simd"],
  ["in a worker", {}, "inWorker", "wasm-simd"],
  ["on the main thread, with WebAssembly and eval forbidden", NO_WASM_OR_EVAL, "onMainThread", "js"],
  ["in a worker, with WebAssembly and eval forbidden", NO_WASM_OR_EVAL, "inWorker", "js"],
])("%s", (_, headers, place, backend) => {
  let ask: Awaited<ReturnType<typeof open>>;

  beforeAll(async () => {
    ask = await open(headers, place);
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
  test("shares work inside a worker of a cross-origin-isolated page", async () => {
    const ask = await open(ISOLATED, "inWorker");
    expectRight(await ask("answers", "threads"));
  });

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
