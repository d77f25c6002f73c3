// Reads a description with its meshes and its SRDF.
import type { Mesh } from "@orthant/geometry";
import type { ScenePart } from "@orthant/geometry/scenes";
import { loadCollisionMeshes } from "@orthant/kinematics/planning";
import {
  expandXacro,
  loadVisuals,
  type ReadFile,
  readSrdf,
  readXacro,
  type Srdf,
  type UrdfModel,
  type XacroOptions,
} from "@orthant/kinematics/urdf";
import type { GivenFile } from "../shared/files.js";
import { readingFile, report } from "../shared/worker-side.js";
import type { Source } from "./messages.js";
import { descriptionsAmong, finderOf, foldersAbove, isSrdfFile } from "./package-files.js";

export interface Description {
  readonly model: UrdfModel;
  /** For collisions, by file name. One that is missing is empty. */
  readonly meshes: ReadonlyMap<string, Mesh>;
  /** By link. */
  readonly visuals: ReadonlyMap<string, readonly ScenePart[]>;
  readonly srdf: Srdf | undefined;
  readonly missing: readonly string[];
  readonly facts: Record<string, string>;
}

/** The nearest SRDF that names this robot, or any that came with this description alone. */
async function findSrdf(
  { files, path }: Source,
  model: UrdfModel,
  options: XacroOptions,
): Promise<Pick<Description, "srdf" | "facts">> {
  const distanceTo = (file: GivenFile): number =>
    foldersAbove(path).findIndex((folder) => foldersAbove(file.path).includes(folder));
  const candidates = files.filter(isSrdfFile).sort((a, b) => distanceTo(a) - distanceTo(b));
  const isOnlyPair = candidates.length === 1 && descriptionsAmong(files).length <= 1;
  const unread: string[] = [];
  for (const file of candidates) {
    try {
      const content = await file.content.arrayBuffer();
      const plain = /\.xacro$/i.test(file.path) ? await expandXacro(content, { ...options, path: file.path }) : content;
      const srdf = readSrdf(plain, model);
      if (srdf.name !== model.name && !isOnlyPair) continue;
      const warnings = srdf.warnings.length > 0 ? `. ${srdf.warnings.length} passed over: ${srdf.warnings[0]}` : "";
      return { srdf, facts: { SRDF: `${file.path}, ${srdf.allowedPairs.length} pairs that may touch${warnings}` } };
    } catch (error) {
      // It may be another robot's, which is no reason to refuse this one.
      unread.push(`${file.path}: ${(error as Error).message}`);
    }
  }
  const none = [`none for the robot ${model.name}`, ...unread].join(". ");
  return { srdf: undefined, facts: candidates.length > 0 ? { SRDF: none } : {} };
}

export async function readDescription(source: Source): Promise<Description> {
  const { files, path, args } = source;
  const finder = await finderOf(files, path);
  const options: XacroOptions = { path, args, readFile: (name) => finder.include(name)?.content.arrayBuffer() };
  const { content } = files.find((file) => file.path === path) as GivenFile;
  const model = await readingFile(path, async () => readXacro(await content.arrayBuffer(), options));

  const missing = new Set<string>();
  const onMissing = (name: string): void => void missing.add(name);
  const readerOf = (kind: "collisions" | "visuals", task: string): ReadFile => {
    const shapes = model.links.flatMap((link) => link[kind]);
    const names = [...new Set(shapes.flatMap(({ geometry }) => (geometry.type === "mesh" ? geometry.filename : [])))];
    let done = 0;
    return async (name) => {
      const bytes = await finder.mesh(name, names)?.content.arrayBuffer();
      report(task, done++ / names.length);
      return bytes;
    };
  };
  const meshes = await loadCollisionMeshes(model, readerOf("collisions", "Reading collision meshes"), { onMissing });
  const visuals = await loadVisuals(model, readerOf("visuals", "Reading visual meshes"), { onMissing });
  const { srdf, facts } = await findSrdf(source, model, options);
  const warnings = model.warnings.length > 0 && { Warnings: model.warnings.join("; ") };
  return { model, meshes, visuals, srdf, missing: [...missing].sort(), facts: { ...facts, ...warnings } };
}
