// `npm run docs`: builds the site and serves it.
import { join, relative } from "node:path";
import { parseArgs } from "node:util";
import { root } from "../../.config/workspace.js";
import { buildSite } from "./build.js";
import { buildReference } from "./reference.js";
import { serve } from "./server.js";

const USAGE = "Usage: npm run docs -- [--port NUMBER] [--build-only]";
const USUAL_PORT = 4173;

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

function readArguments(): { port: number | undefined; buildOnly: boolean } {
  try {
    const { values } = parseArgs({ options: { port: { type: "string" }, "build-only": { type: "boolean" } } });
    if (values.port !== undefined && !(/^\d+$/.test(values.port) && Number(values.port) < 65536)) {
      throw new Error(`Expected a port from 0 to 65535, got "${values.port}"`);
    }
    return { port: values.port === undefined ? undefined : Number(values.port), buildOnly: !!values["build-only"] };
  } catch (error) {
    return fail(`${(error as Error).message}\n${USAGE}`);
  }
}

const { port, buildOnly } = readArguments();
const site = join(root, "artifacts", "site");
console.log("Building the API reference, the manual and the demos…");
await buildSite(site, buildReference);
console.log(`The site is in ${relative(root, site)}.`);

if (!buildOnly) {
  const { url } = await serve(site, port ?? USUAL_PORT).catch((error: Error) =>
    port === undefined ? serve(site, 0) : fail(error.message),
  );
  console.log(`Open ${url} (Ctrl+C stops the server)`);
}
