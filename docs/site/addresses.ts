// The site mirrors the repository's folders, so that one relative link serves both.
import { posix } from "node:path";

const IMAGE = /\.(png|jpe?g|gif|svg|webp)$/i;

export const isImage = (path: string): boolean => IMAGE.test(path);

export const isExternal = (link: string): boolean => /^[a-z][a-z0-9+.-]*:/i.test(link);

/** Where a file or folder of the repository is shown on the site. */
export function addressOf(path: string): string {
  if (isImage(path)) return path;
  if (posix.basename(path) === "README.md") return posix.join(posix.dirname(path), "index.html");
  // Many static hosts hide names that start with a dot.
  return `${path.replace(/\.md$/, "").replace(/(^|\/)\./g, "$1_")}.html`;
}

/** The repository's path and the fragment that a link in the file `from` names. */
export function resolveLink(from: string, link: string): { path: string; fragment: string } {
  const [target, fragment = ""] = link.split("#").map(decodeURIComponent);
  return { path: target ? posix.join(posix.dirname(from), target).replace(/\/$/, "") : from, fragment };
}

/** The link to one address of the site from another. */
export function linkTo(address: string, from: string): string {
  return posix.relative(posix.dirname(`/${from}`), `/${address}`);
}

/** A link of the Markdown file `source`, as it must read in the page at `address`. */
export function siteLink(link: string, source: string, address: string): string {
  if (isExternal(link) || link.startsWith("#")) return link;
  const { path, fragment } = resolveLink(source, link);
  return linkTo(addressOf(path), address) + (fragment && `#${fragment}`);
}
