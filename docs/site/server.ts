// Serves a folder to this machine alone.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, resolve, sep } from "node:path";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".wasm": "application/wasm",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".png": "image/png",
};

function fileAt(folder: string, url: string): string {
  const path = decodeURIComponent(url.replace(/\?.*/, "")).replace(/\/$/, "/index.html");
  const file = join(folder, path);
  if (!file.startsWith(folder + sep)) throw new Error(`${url} is outside the site`);
  return file;
}

/** Port 0 takes any that is free. */
export async function serve(
  folder: string,
  port: number,
  headers: Record<string, string> = {},
): Promise<{ server: Server; url: string }> {
  const server = createServer(async ({ url = "/" }, response) => {
    try {
      const file = fileAt(resolve(folder), url);
      const content = await readFile(file);
      const type = TYPES[extname(file)] ?? "application/octet-stream";
      response.writeHead(200, { ...headers, "Content-Type": type, "Cache-Control": "no-cache" }).end(content);
    } catch {
      response.writeHead(404, { "Content-Type": "text/plain" }).end("There is no such page.\n");
    }
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/` };
}
