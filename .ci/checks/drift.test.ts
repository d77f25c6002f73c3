// Versions are independent, so today's packages meet the release's. Each mixture is laid out as an installer would, and
// runs the programs that were written for the release.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { transformSync } from "esbuild";
import { satisfies } from "semver";
import { beforeAll, describe, expect, test } from "vitest";
import { RELEASED_COMMIT, releasedProject } from "../../.config/released.js";
import { readManifest, readPackages, root } from "../../.config/workspace.js";
import { answersOf, expectRight, install, tarballOf } from "../support/consumer.js";
import { scratchFolder } from "../support/shell.js";

const scratch = scratchFolder();
const today = join(scratch, "today");
const ids = readPackages().map(({ id }) => id);

const git = (...words) => execFileSync("git", words, { cwd: root, encoding: "utf8" });
const programs = git("ls-tree", "--name-only", RELEASED_COMMIT, ".ci/fixtures/programs/").trim().split("\n");
const packageIn = (project, id) => join(project, "node_modules/@orthant", id);

/** A copy of a project, with some of its packages taken from another. A linked one keeps its own dependencies. */
function mix(name, base, other, replaced, how) {
  const folder = join(scratch, name);
  const isKept = (path) => !replaced.some((id) => path === packageIn(base, id));
  mkdirSync(folder);
  cpSync(join(base, "node_modules"), join(folder, "node_modules"), { recursive: true, filter: isKept });
  // The libraries that only the other project has.
  const isLibrary = (path) => !/[\\/](@orthant|\.bin)$/.test(path);
  cpSync(join(other, "node_modules"), join(folder, "node_modules"), {
    recursive: true,
    force: false,
    filter: isLibrary,
  });
  for (const id of replaced) {
    if (how === "link") symlinkSync(packageIn(other, id), packageIn(folder, id), "dir");
    else cpSync(packageIn(other, id), packageIn(folder, id), { recursive: true });
  }
  return folder;
}

async function expectRuns(folder, path) {
  const file = `${basename(path, ".ts")}.mjs`;
  writeFileSync(join(folder, file), transformSync(git("show", `${RELEASED_COMMIT}:${path}`), { loader: "ts" }).code);
  expectRight(await answersOf(folder, file));
}

beforeAll(async () => {
  releasedProject();
  await install(today, ids.map(tarballOf));
});

describe.each([
  ["today's packages", () => today],
  ["the released packages over today's linalg-core", () => mix("new-core", releasedProject(), today, ["linalg-core"])],
  ["the released autodiff over today's others", () => mix("old-autodiff", today, releasedProject(), ["autodiff"])],
  [
    "the released query and kinematics over today's others",
    () => mix("old-leaves", today, releasedProject(), ["query", "kinematics"]),
  ],
  [
    "values of the released linalg-core in today's packages, which bring their own",
    () =>
      mix(
        "two-cores",
        releasedProject(),
        today,
        ids.filter((id) => id !== "linalg-core"),
        "link",
      ),
  ],
])("%s", (_, prepare) => {
  let folder = "";
  beforeAll(() => {
    folder = prepare();
  });
  test.for(programs)("runs %s", (path) => expectRuns(folder, path));
});

test.for(ids)("today's %s runs over every released package that its ranges admit", async (id) => {
  const { dependencies, peerDependencies } = readManifest(packageIn(today, id));
  const admitted = ids.filter((other) => {
    const range = { ...dependencies, ...peerDependencies }[`@orthant/${other}`];
    return range !== undefined && satisfies(readManifest(packageIn(releasedProject(), other)).version, range);
  });
  const folder = mix(`below-${id}`, today, releasedProject(), admitted, "link");
  // An import of a name that the release lacks fails as the entry point loads.
  const { entryPoints } = readPackages().find((other) => other.id === id);
  const imports = entryPoints.map(({ specifier }) => `import "${specifier}";`).join("\n");
  writeFileSync(join(folder, "load.mjs"), `${imports}\nexport const answers = () => ({ loaded: [1, 1] });`);
  await expect(answersOf(folder, "load.mjs"), `raise ${id}'s range for ${admitted}`).resolves.toBeDefined();
  for (const path of programs.filter((path) => basename(path).startsWith(id))) await expectRuns(folder, path);
});
