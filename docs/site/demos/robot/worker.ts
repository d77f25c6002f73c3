import { Mesh } from "@orthant/geometry";
import { readMesh } from "@orthant/geometry/io";
import { readXacro, type UrdfModel } from "@orthant/kinematics/urdf";
import type { GivenFile } from "../shared/files.js";
import { answerCalls, readingFile, report } from "../shared/worker-side.js";
import { type Cell, createCell } from "./cell.js";
import type { Pose, RobotSetup, Solution, Triple } from "./messages.js";
import { findFile, isMeshFile } from "./package-files.js";

let cell: Cell;

/** A mesh that was not dropped, or is in a format such as COLLADA, comes as an empty one. */
async function readMeshes(model: UrdfModel, files: GivenFile[]): Promise<Map<string, Mesh>> {
  const geometries = model.links.flatMap(({ collisions }) => collisions.map(({ geometry }) => geometry));
  const names = [...new Set(geometries.flatMap((geometry) => (geometry.type === "mesh" ? [geometry.filename] : [])))];
  const meshes = new Map<string, Mesh>();
  for (const name of names) {
    const file = findFile(files.filter(isMeshFile), name);
    const mesh = file && (await readingFile(file.path, async () => readMesh(await file.content.arrayBuffer())));
    meshes.set(name, mesh ?? new Mesh([], []));
    report("Reading meshes", meshes.size / names.length);
  }
  return meshes;
}

const api = {
  /** If this fails, the robot before stays. */
  async open(files: GivenFile[], path: string): Promise<RobotSetup> {
    const readFile = (name: string): Promise<ArrayBuffer> | undefined => findFile(files, name)?.content.arrayBuffer();
    const { content } = files.find((file) => file.path === path) as GivenFile;
    const model = await readingFile(path, async () => readXacro(await content.arrayBuffer(), { path, readFile }));
    const meshes = await readMeshes(model, files);
    cell = await readingFile(path, () => createCell(model, meshes));
    const missing = [...meshes].filter(([, mesh]) => mesh.faceCount === 0).map(([name]) => name.split("/").pop());
    const note = `${missing.join(", ")}. Drop them as STL, OBJ or PLY.`;
    return { ...cell.setup, facts: { File: path, ...cell.setup.facts, ...(missing.length > 0 && { Missing: note }) } };
  },

  solve: (tool: Pose, box: Triple, previous: number[]): Solution[] => cell.solve(tool, box, previous),
};

export type RobotApi = typeof api;
answerCalls(api);
