// Finds a description's files among those that were given. Packages name their meshes alike (nearly all have a
// base_link.stl), so a file must be where its name says.
import type { GivenFile } from "../shared/files.js";

export const isMeshFile = ({ path }: GivenFile): boolean => /\.(stl|obj|ply|dae|gltf|glb|bin)$/i.test(path);
export const isSrdfFile = ({ path }: GivenFile): boolean => /\.srdf(\.xacro)?$/i.test(path);

/** The files that may describe a robot, likeliest first. */
export function descriptionsAmong(files: readonly GivenFile[]): string[] {
  const kinds = [
    /\.urdf$/i,
    /^(?!.*(macro|common|material|colou?r|constant|gazebo|transmission)[^/]*$).*\.xacro$/i,
    /\.xacro$/i,
  ];
  const paths = files.flatMap((file) => (isSrdfFile(file) ? [] : file.path)).sort();
  return [...new Set(kinds.flatMap((kind) => paths.filter((path) => kind.test(path))))];
}

/** In lower case, and without "." and "..". */
function normalized(path: string): string {
  const parts: string[] = [];
  for (const part of path.toLowerCase().split(/[\\/]/)) {
    if (part === "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return parts.join("/");
}

/** The folders that hold a file, from its own up to the top, which has no name. */
export function foldersAbove(path: string): string[] {
  const parts = path.split("/");
  return parts.map((_, i) => parts.slice(0, i).join("/")).reverse();
}

export interface Finder {
  /** A file that xacro asks for, which has made a relative name whole already. */
  include(name: string): GivenFile | undefined;
  /** A mesh, and not one that another of the names in `rivals` could mean as well. */
  mesh(name: string, rivals: readonly string[]): GivenFile | undefined;
}

/** Looks for files as the description at `path` names them. */
export async function finderOf(files: readonly GivenFile[], path: string): Promise<Finder> {
  const byPath = new Map(files.map((file) => [normalized(file.path), file]));
  const above = foldersAbove(path);
  const manifests = files.filter((file) => /(^|\/)package\.xml$/.test(file.path));
  const packages = await Promise.all(
    manifests.map(async (file) => ({
      name: /<name>\s*([^<\s]+)/.exec(await file.content.text())?.[1],
      folder: foldersAbove(file.path)[0],
    })),
  );

  /** A package is the folder whose manifest names it, or one of its name beside or above the description. */
  const placesOf = (name: string, relativeTo: readonly string[]): string[] => {
    const [, owner, rest] = /package:\/\/([^/]+)\/(.*)/.exec(name) ?? [];
    if (!owner) return relativeTo.map((folder) => `${folder}/${name}`);
    const declared = packages.filter((each) => each.name === owner).map(({ folder }) => folder);
    const own = declared.filter((folder) => above.includes(folder));
    return [...own, ...declared, ...above.map((folder) => `${folder}/${owner}`)].map((folder) => `${folder}/${rest}`);
  };

  const find = (name: string, relativeTo: readonly string[], rivals: readonly string[]): GivenFile | undefined => {
    const placed = placesOf(name, relativeTo).find((place) => byPath.has(normalized(place)));
    if (placed) return byPath.get(normalized(placed));
    // A file that came without its package's folder is known by all the path that it has.
    const parts = normalized(name).split("/");
    const tail = parts.map((_, i) => parts.slice(i).join("/")).find((each) => byPath.has(each));
    const isContested = rivals.some((rival) => rival !== name && `/${normalized(rival)}`.endsWith(`/${tail}`));
    return tail === undefined || isContested ? undefined : byPath.get(tail);
  };

  return { include: (name) => find(name, [""], []), mesh: (name, rivals) => find(name, above, rivals) };
}
