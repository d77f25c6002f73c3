// Runs many examples from one bundle in one process, so that the library is loaded once.
import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { root } from "../../../.config/workspace.js";
import { FROM_SOURCE } from "../../site/sources.js";
import { claimOf } from "./claims.js";

function withClaimsChecked(code: string): string {
  return code.replace(/console\.log(\(.*\); \/\/ (.*))$/gm, (line, call, comment) => {
    const claim = claimOf(comment);
    return claim ? `checkClaim(${JSON.stringify(claim)})${call}` : line;
  });
}

const driver = (count: number): string => `
  import { appendFileSync } from "node:fs";
  import { disprove } from "./test/support/claims.js";
  let faults;
  globalThis.checkClaim = (claim) => (...values) => faults.push(disprove(claim, values));
  for (const load of [${Array.from({ length: count }, (_, i) => `() => import("example:${i}")`)}]) {
    faults = [];
    await load().catch((error) => faults.push(String(error)));
    appendFileSync("faults.jsonl", JSON.stringify(faults.filter(Boolean)) + "\\n");
  }`;

async function bundle(codes: readonly string[], outfile: string): Promise<void> {
  const resolveDir = join(root, "docs");
  await build({
    ...FROM_SOURCE,
    platform: "node",
    stdin: { contents: driver(codes.length), resolveDir },
    // Dependencies written in CommonJS ask for Node's own modules with `require`.
    banner: { js: `const require = (await import("node:module")).createRequire(import.meta.url);` },
    outfile,
    logLevel: "silent",
    plugins: [
      {
        name: "examples",
        setup({ onResolve, onLoad }) {
          onResolve({ filter: /^example:/ }, ({ path }) => ({ path: path.split(":")[1], namespace: "example" }));
          onLoad({ filter: /./, namespace: "example" }, ({ path }) => {
            return { contents: `${withClaimsChecked(codes[path])}\nexport {};`, loader: "ts", resolveDir };
          });
        },
      },
    ],
  });
}

/** What each module threw, and its false claims. They run in an empty folder. */
export async function runFaults(codes: readonly string[]): Promise<string[][]> {
  const folder = mkdtempSync(join(tmpdir(), "orthant-examples-"));
  try {
    await bundle(codes, join(folder, "examples.mjs"));
    // manifold-3d looks for this beside the script that holds it.
    copyFileSync(join(root, "packages/geometry/node_modules/manifold-3d/manifold.wasm"), join(folder, "manifold.wasm"));
    const { status, stderr, error } = spawnSync(process.execPath, ["examples.mjs"], {
      cwd: folder,
      stdio: ["ignore", "ignore", "pipe"],
      timeout: 100_000,
    });
    const log = join(folder, "faults.jsonl");
    const lines = existsSync(log) ? readFileSync(log, "utf8").trim().split("\n") : [];
    const ending = `${error?.message ?? `exit status ${status}`} ${stderr}`;
    if (lines.length === codes.length && status !== 0) throw new Error(`An example left work behind: ${ending}`);
    return codes.map((_, i) => {
      if (i < lines.length) return JSON.parse(lines[i]);
      return [i === lines.length ? `it ended the process: ${ending}` : "an earlier example ended the process"];
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
