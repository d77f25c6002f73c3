// Native libraries as peers. Python waits in a process of its own, behind two named pipes, so that it can take its turn
// between ours without the benchmark yielding. `ORTHANT_PYTHON` lists the interpreters to try, as `PATH` lists folders.
import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import type { SelfTimed } from "./harness.js";

const SERVER = `
import json, sys, time
requests, replies, current = open(sys.argv[1]), open(sys.argv[2], "w"), None
for line in requests:
    calls, setup, expression = json.loads(line)
    if setup != current:
        current, scope = setup, {}
        exec(setup, scope)
    call = eval("lambda: " + expression, scope)
    start = time.perf_counter()
    for _ in range(calls): call()
    print(json.dumps(1000 * (time.perf_counter() - start) / calls if calls else call()), file=replies, flush=True)
`;

/** Python on one thread. `setup` runs once for as long as the calls that follow name the same one, and is not timed. */
export interface Python {
  timed(setup: string, expression: string): SelfTimed;
  /** The expression's value, which must have a JSON form. */
  evaluate<Value>(setup: string, expression: string): Value;
}

function start(interpreter: string): Python | undefined {
  const folder = mkdtempSync(join(tmpdir(), "orthant-"));
  try {
    const paths = ["requests", "replies"].map((name) => join(folder, name));
    if (spawnSync("mkfifo", paths).status !== 0) return undefined;
    // Without these two, OpenBLAS picks the fastest kernels that the processor has.
    const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...inherited } = process.env;
    const env = { ...inherited, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1" };
    // It ends when our end of its pipe closes.
    spawn(interpreter, ["-c", SERVER, ...paths], { env, stdio: ["ignore", "ignore", "inherit"] }).unref();
    const [requests, replies] = [openSync(paths[0], "w"), openSync(paths[1], "r")];
    const chunk = Buffer.alloc(2 ** 16);

    const ask = <Value>(calls: number, setup: string, expression: string): Value => {
      writeSync(requests, `${JSON.stringify([calls, setup, expression])}\n`);
      let reply = "";
      while (!reply.endsWith("\n")) {
        const length = readSync(replies, chunk);
        if (length === 0) throw new Error(`Python failed on ${expression}`);
        reply += chunk.toString("ascii", 0, length);
      }
      return JSON.parse(reply);
    };
    return {
      timed: (setup, expression) => ({ timeCalls: (calls) => ask(calls, setup, expression) }),
      evaluate: (setup, expression) => ask(0, setup, expression),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Starts the first interpreter that can import the module, or gives `undefined` where none can. */
export function pythonWith(module: string): Python | undefined {
  const interpreters = process.env.ORTHANT_PYTHON?.split(delimiter) ?? ["python3"];
  const found = interpreters.find((name) => spawnSync(name, ["-c", `import ${module}`]).status === 0);
  return found === undefined ? undefined : start(found);
}
