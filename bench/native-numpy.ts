// Native NumPy as a peer. It waits in a process of its own, behind two named pipes, so that it can take its turn
// between ours without the benchmark yielding.
import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { SelfTimed } from "./harness.js";

const SERVER = `
import json, sys, time
import numpy as np
np.seterr(over="ignore")
requests, replies, current = open(sys.argv[1]), open(sys.argv[2], "w"), None
for line in requests:
    calls, *case = json.loads(line)
    if case != current:
        expression, rows, cols = current = case
        random = np.random.default_rng(1)
        a, b, y = random.uniform(-1, 1, (rows, cols)), random.uniform(-1, 1, (cols, cols)), random.uniform(-1, 1, rows)
        spd = a.T @ a + cols * np.eye(cols)
        call = eval("lambda: " + expression)
    start = time.perf_counter()
    for _ in range(calls): call()
    print(1000 * (time.perf_counter() - start) / calls, file=replies, flush=True)
`;

type Pipes = readonly [requests: number, replies: number];

function startServer(): Pipes | undefined {
  const python = ["/usr/bin/python3", "python3"].find((name) => spawnSync(name, ["-c", "import numpy"]).status === 0);
  const folder = mkdtempSync(join(tmpdir(), "orthant-"));
  try {
    const [requests, replies] = ["requests", "replies"].map((name) => join(folder, name));
    if (!python || spawnSync("mkfifo", [requests, replies]).status !== 0) return undefined;
    // Without these two, OpenBLAS picks the fastest kernels that the processor has.
    const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...inherited } = process.env;
    const env = { ...inherited, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1" };
    // It ends when our end of its pipe closes.
    spawn(python, ["-c", SERVER, requests, replies], { env, stdio: ["ignore", "ignore", "inherit"] }).unref();
    return [openSync(requests, "w"), openSync(replies, "r")];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

let server: { readonly pipes: Pipes | undefined } | undefined;

/**
 * A NumPy expression on one thread, or `undefined` where NumPy is not installed. The expression may use `np`, a random
 * rows×cols `a`, a cols×cols `b`, a positive definite cols×cols `spd` and a `y` of length rows.
 */
export function nativeNumpy(expression: string, rows: number, cols: number = rows): SelfTimed | undefined {
  server ??= { pipes: startServer() };
  if (!server.pipes) return undefined;
  const [requests, replies] = server.pipes;
  return {
    timeCalls(calls) {
      writeSync(requests, `${JSON.stringify([calls, expression, rows, cols])}\n`);
      const reply = Buffer.alloc(64);
      const length = readSync(replies, reply);
      if (length === 0) throw new Error(`NumPy failed on ${expression}`);
      return Number(reply.toString("utf8", 0, length));
    },
  };
}
