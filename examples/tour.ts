// `npm start`: every step on samples of our own, or one step on the user's files.
import { extname, resolve } from "node:path";
import { OrthantError } from "@orthant/linalg-core";

interface Step {
  readonly usage: string;
  readonly summary: string;
  /** Files of these kinds choose the step when none is named. */
  readonly extensions?: readonly string[];
  /** Where only the first words are paths, how many. */
  readonly fileCount?: number;
  load(): Promise<{ run(words: string[]): unknown }>;
}

const STEPS: Record<string, Step> = {
  solve: {
    usage: "matrix [right-hand side]",
    summary: "solve a linear system from Matrix Market, CSV or .npy",
    load: () => import("./solve.js"),
  },
  regression: {
    usage: "table.csv [column]",
    summary: "least squares and principal components",
    fileCount: 1,
    load: () => import("./regression.js"),
  },
  regulator: {
    usage: "a.csv b.csv",
    summary: "design a digital regulator, and check its poles and response",
    load: () => import("./regulator.js"),
  },
  "pose-graph": {
    usage: "graph.g2o",
    summary: "optimize a 2D or 3D pose graph, and draw it before and after",
    extensions: [".g2o"],
    load: () => import("./pose-graph.js"),
  },
  mesh: {
    usage: "mesh",
    summary: "measure, section and flatten an STL, OBJ or PLY mesh",
    extensions: [".stl", ".obj", ".ply"],
    load: () => import("./mesh.js"),
  },
  inspect: {
    usage: "mesh scan [tolerance]",
    summary: "align a scan in any pose with its CAD mesh and judge the deviations",
    fileCount: 2,
    load: () => import("./inspect.js"),
  },
  parallel: {
    usage: "mesh",
    summary: "share one bounding volume hierarchy among worker threads",
    load: () => import("./parallel.js"),
  },
  stack: {
    usage: "[boxes]",
    summary: "stack boxes with contact manifolds and a few impulses",
    fileCount: 0,
    load: () => import("./stack.js"),
  },
  robot: {
    usage: "robot.urdf",
    summary: "solve a pose and plan around a box",
    extensions: [".urdf", ".xacro"],
    load: () => import("./robot.js"),
  },
  classify: {
    usage: "table.csv [label column]",
    summary: "train a small classifier",
    fileCount: 1,
    load: () => import("./classify.js"),
  },
  digits: {
    usage: "table.csv [label column]",
    summary: "train a convolutional network on images of digits",
    fileCount: 1,
    load: () => import("./digits.js"),
  },
};

function printUsage(): void {
  console.log("Run a step on your own files with: npm start -- <step> <files>");
  for (const [name, { usage, summary }] of Object.entries(STEPS)) {
    console.log(`  ${`${name} ${usage}`.padEnd(36)} ${summary}`);
  }
}

async function runStep(name: string, words: string[]): Promise<void> {
  const { summary, fileCount = words.length, load } = STEPS[name];
  console.log(`== ${name}: ${summary}`);
  const step = await load();
  // npm runs a script in the project's root, whatever folder the user typed the paths in.
  await step.run(words.map((word, i) => (i < fileCount ? resolve(process.env.INIT_CWD ?? "", word) : word)));
  console.log();
}

async function main(words: string[]): Promise<void> {
  if (words.length === 0) {
    for (const name of Object.keys(STEPS)) await runStep(name, []);
    printUsage();
  } else if (["help", "--help", "-h"].includes(words[0])) {
    printUsage();
  } else if (Object.hasOwn(STEPS, words[0])) {
    await runStep(words[0], words.slice(1));
  } else {
    const extension = extname(words[0]).toLowerCase();
    await runStep(Object.keys(STEPS).find((name) => STEPS[name].extensions?.includes(extension)) ?? "solve", words);
  }
}

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

try {
  await main(process.argv.slice(2));
} catch (error) {
  const isFileError = error instanceof Error && "syscall" in error;
  if (!(error instanceof OrthantError || isFileError)) throw error;
  console.error(`${error.name}: ${error.message}`);
  if (isFileError) printUsage();
  process.exitCode = 1;
}
