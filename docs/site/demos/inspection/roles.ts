// Tells a dropped part from a dropped scan.
import type { GivenFile } from "../shared/files.js";

export interface Roles {
  readonly part?: GivenFile;
  readonly scan?: GivenFile;
}

/** How likely a file is to be the scan: 0 for a mesh, 1 for a mesh named as a scan, and 2 for bare points. */
async function scanLikeness({ path, content }: GivenFile): Promise<number> {
  const isMesh = /\.(stl|obj)$/i.test(path) || /^element\s+face\s+[1-9]/im.test(await content.slice(0, 65536).text());
  return isMesh ? Number(/scan[^/]*$/i.test(path)) : 2;
}

export async function assignRoles(files: GivenFile[]): Promise<Roles> {
  if (files.length > 2) throw new Error(`Expected a part, a scan or both, got ${files.length} files.`);
  const [first, second] = await Promise.all(files.map(scanLikeness));
  if (files.length === 1) return first === 0 ? { part: files[0] } : { scan: files[0] };
  return first <= second ? { part: files[0], scan: files[1] } : { part: files[1], scan: files[0] };
}
