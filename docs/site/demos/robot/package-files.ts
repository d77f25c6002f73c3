// Finds a description's files among those that were dropped.
import type { GivenFile } from "../shared/files.js";

export const isMeshFile = ({ path }: GivenFile): boolean => /\.(stl|obj|ply)$/i.test(path);

/** The files that may describe a robot, likeliest first. */
export function descriptionsAmong(files: readonly GivenFile[]): string[] {
  const kinds = [
    /\.urdf$/i,
    /^(?!.*(macro|common|material|colou?r|constant|gazebo|transmission)[^/]*$).*\.xacro$/i,
    /\.xacro$/i,
  ];
  const ranked = kinds.flatMap((kind) =>
    files
      .map(({ path }) => path)
      .filter((path) => kind.test(path))
      .sort(),
  );
  return [...new Set(ranked)];
}

/** The file whose path ends most like `name`, which may be a `package://` URL. */
export function findFile(files: readonly GivenFile[], name: string): GivenFile | undefined {
  const backward = (path: string): string[] => path.toLowerCase().split(/[\\/]/).reverse();
  const wanted = backward(name);
  let best: GivenFile | undefined;
  let mostShared = 0;
  for (const file of files) {
    const shared = [...backward(file.path), undefined].findIndex((part, i) => part === undefined || part !== wanted[i]);
    if (shared > mostShared) [best, mostShared] = [file, shared];
  }
  return best;
}
