// The release commands, on a copy of the repository, against a registry on this machine.
import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { readManifest, readPackages, root } from "../../.config/workspace.js";
import { answersOf, compile, copyPrograms, expectRight, install, withDependencies } from "../support/consumer.js";
import { commitAll, copyRepository, run, scratchFolder } from "../support/shell.js";

const ids = readPackages().map(({ id }) => id);
const repository = scratchFolder();
const storage = scratchFolder();
const consumer = scratchFolder();
let registry: string;
let verdaccio: ChildProcess;

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** It has no uplink, so nothing sent to it can travel further. */
async function startVerdaccio() {
  const address = `127.0.0.1:${await freePort()}`;
  const config = {
    storage: join(storage, "packages"),
    listen: address,
    web: { enable: false },
    packages: { "@orthant/*": { access: "$all", publish: "$all" } },
    log: { type: "stdout", level: "error" },
  };
  const path = join(storage, "config.yaml");
  writeFileSync(path, JSON.stringify(config));
  verdaccio = fork(join(root, ".ci/node_modules/verdaccio/bin/verdaccio"), ["--config", path], { execArgv: [] });
  await new Promise((resolve, reject) => {
    verdaccio.once("message", resolve);
    verdaccio.once("exit", () => reject(new Error("Verdaccio did not start")));
  });
  return `http://${address}/`;
}

/** Every version in the registry, as `id@version`. */
async function published() {
  const versionsOf = async (id) => {
    const { versions = {} } = await (await fetch(`${registry}@orthant%2f${id}`)).json();
    return Object.keys(versions).map((version) => `${id}@${version}`);
  };
  return (await Promise.all(ids.map(versionsOf))).flat();
}

const current = (id) => `${id}@${readManifest(join(repository, "packages", id)).version}`;

/** Does what the release workflow does, and gives the versions that appeared. */
async function release() {
  const before = await published();
  await run(repository, ["npm", "run", "release:version"]);
  await commitAll(repository);
  await run(repository, ["npm", "run", "release:publish"], {
    npm_config_registry: registry,
    "npm_config_@orthant:registry": registry,
  });
  return (await published()).filter((version) => !before.includes(version));
}

function addChangeset(id, bump) {
  writeFileSync(join(repository, `.changeset/${id}-${bump}.md`), `---\n"@orthant/${id}": ${bump}\n---\n\nA change.\n`);
}

beforeAll(async () => {
  registry = await startVerdaccio();
  await copyRepository(repository);
  const npmrc = `@orthant:registry=${registry}\n${registry.slice("http:".length)}:_authToken=anonymous\n`;
  for (const folder of [repository, consumer]) writeFileSync(join(folder, ".npmrc"), npmrc);
  addChangeset("linalg-core", "patch");
});

afterAll(() => verdaccio?.kill());

test("the pending changesets publish all seven packages to an empty registry", async () => {
  expect(await release()).toEqual(ids.map(current));
});

test.for(["patch", "minor"])("a %s changeset for query publishes query alone", async (bump) => {
  addChangeset("query", bump);
  expect(await release()).toEqual([current("query")]);
});

test("a consumer installs the newest query by name", async () => {
  await install(consumer, ["@orthant/query"]);
  expect(`query@${readManifest(join(consumer, "node_modules/@orthant/query")).version}`).toBe(current("query"));
  expect(readdirSync(join(consumer, "node_modules/@orthant")).sort()).toEqual(withDependencies("query").sort());
  copyPrograms(consumer, ["query"]);
  await compile(consumer, ["query"], "node16");
  expectRight(await answersOf(consumer, "query.mjs"));
});

test("the older kinematics accepts it as its peer", async () => {
  await install(consumer, ["--strict-peer-deps", "@orthant/kinematics"]);
  copyPrograms(consumer, ["kinematics-planning"]);
  await compile(consumer, ["kinematics-planning"], "node16");
  expectRight(await answersOf(consumer, "kinematics-planning.mjs"));
});
