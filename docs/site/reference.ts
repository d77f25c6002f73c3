// The API reference: TypeDoc, with the groups and introductions of `themes/`.
import { join } from "node:path";
import {
  Application,
  Comment,
  CommentTag,
  Converter,
  type DeclarationReflection,
  PageEvent,
  type ProjectReflection,
  type Reflection,
  ReflectionKind,
  RendererEvent,
  type Router,
} from "typedoc";
import { readPackage, root } from "../../.config/workspace.js";
import { linkTo, siteLink } from "./addresses.js";
import type { ReferenceEntry } from "./calls.js";
import { SECTIONS } from "./layout.js";
import { PACKAGE_ORDER } from "./navigation.js";
import { searchForm } from "./search/build.js";
import { memberThemes, readThemes, type Theme, themeOfMember } from "./themes.js";

/** A module's or a class's page: both lie this deep. */
const DEEP_PAGE = "reference/modules/page.html";

const entryPoints = PACKAGE_ORDER.map(readPackage).flatMap(({ id, entryPoints, manifest }) =>
  entryPoints.map((entry) => ({ ...entry, id, description: (manifest as { description?: string }).description })),
);

/** TypeDoc keeps a function's comment on its signature. */
const commentOf = (item: DeclarationReflection): Comment | undefined => item.comment ?? item.signatures?.[0]?.comment;

function categorize(item: Reflection, title: string): void {
  const owner = item.isDeclaration() ? commentOf(item) : undefined;
  const comment = owner ?? new Comment();
  if (!owner) item.comment = comment;
  comment.removeTags("@category");
  comment.blockTags.push(new CommentTag("@category", [{ kind: "text", text: title }]));
}

function classesOf(project: ProjectReflection): DeclarationReflection[] {
  return project.getReflectionsByKind(ReflectionKind.Class) as DeclarationReflection[];
}

/** Names each module as users import it, and gives a group to whatever its comment gives none. */
function prepare(project: ProjectReflection): void {
  for (const [i, module] of (project.children ?? []).entries()) {
    const { specifier, subpath, id, description } = entryPoints[i];
    module.name = specifier;
    if (!subpath) module.comment ??= new Comment([{ kind: "text", text: `${description}.` }]);
    const fallback = readThemes(id).find(({ pattern }) => pattern?.test(`/${subpath}`));
    for (const item of module.children ?? []) {
      const original = (item.isReference() ? item.getTargetReflectionDeep() : item) as DeclarationReflection;
      const title = Comment.combineDisplayParts(commentOf(original)?.getTag("@category")?.content).trim();
      if (title || fallback) categorize(item, title || (fallback as Theme).title);
    }
  }
  // Members such as `~shape` exist only for the compiler.
  for (const member of project.getReflectionsByKind(ReflectionKind.SomeMember)) {
    if (member.name.startsWith("~")) project.removeReflection(member);
  }
  for (const owner of classesOf(project)) {
    const themes = memberThemes(owner.name);
    if (themes.length === 0) continue;
    for (const member of owner.children ?? []) {
      const isMaker = member.flags.isStatic || member.kindOf(ReflectionKind.Constructor);
      const kind = isMaker ? "static" : member.kindOf(ReflectionKind.Method) ? "method" : "property";
      const theme = themeOfMember(themes, kind, member.name);
      if (theme) categorize(member, theme.title);
    }
  }
}

/** Orders the groups as their themes are, and gives the names of those that have none. */
function introduce(owner: DeclarationReflection, themes: readonly Theme[]): string[] {
  const placeOf = (group: { title: string }): number => themes.findIndex(({ title }) => title === group.title);
  const groups = owner.categories?.sort((a, b) => placeOf(a) - placeOf(b)) ?? [];
  for (const group of groups.filter((each) => placeOf(each) >= 0)) {
    const { introduction, source } = themes[placeOf(group)];
    const text = introduction.replace(/(?<=\]\()[^)]+/g, (link) => siteLink(link, source, DEEP_PAGE));
    group.description = [{ kind: "text", text }];
  }
  return groups
    .filter((group) => placeOf(group) < 0)
    .map(({ title, children }) => `${owner.name}: "${title}" (${children.map(({ name }) => name).join(", ")})`);
}

function frontPage(project: ProjectReflection): string {
  const rows = (project.children ?? []).map(({ name, comment }) => {
    const address = `modules/${name.replace(/[^\w-]/g, "_")}.html`;
    return `| [${name}](${address}) | ${Comment.combineDisplayParts(comment?.summary).replace(/\s+/g, " ")} |`;
  });
  return ["| import from | for |", "| --- | --- |", ...rows].join("\n");
}

function entriesOf(project: ProjectReflection, router: Router): ReferenceEntry[] {
  const entryOf = (item: DeclarationReflection, specifier: string, owner?: string): ReferenceEntry => {
    const summary = Comment.combineDisplayParts(commentOf(item)?.summary).split("\n\n")[0];
    const address = `reference/${router.getFullUrl(item)}`;
    return {
      name: item.name,
      owner,
      specifier,
      address,
      summary: summary.replace(/\{@link ([^}]*)\}|`/g, "$1").replace(/\s+/g, " "),
    };
  };
  return (project.children ?? []).flatMap(({ name: specifier, children = [] }) =>
    children.flatMap((item) => {
      if (item.isReference()) return [entryOf(item.getTargetReflectionDeep() as DeclarationReflection, specifier)];
      const methods = item.children?.filter((member) => member.kindOf(ReflectionKind.Method)) ?? [];
      return [entryOf(item, specifier), ...methods.map((method) => entryOf(method, specifier, item.name))];
    }),
  );
}

/** Writes the reference into `site`. `complain` hears of each group that lacks an introduction. */
export async function buildReference(
  site: string,
  complain: (problem: string) => void = console.warn,
): Promise<ReferenceEntry[]> {
  const app = await Application.bootstrap({
    name: "Orthant API reference",
    entryPoints: entryPoints.map(({ source }) => source.replaceAll("\\", "/")),
    sortEntryPoints: false,
    tsconfig: join(root, "docs/site/tsconfig.reference.json"),
    skipErrorChecking: true,
    excludeInternal: true,
    excludeExternals: true,
    excludeProtected: true,
    disableSources: true,
    readme: "none",
    useFirstParagraphOfCommentAsSummary: true,
    sort: ["kind", "alphabetical"],
    kindSortOrder: ["Class", "Function", "Variable", "Reference", "Interface", "TypeAlias"],
    navigation: { includeCategories: true, includeGroups: false, includeFolders: false },
    navigationLinks: Object.fromEntries(
      SECTIONS.filter(([, address]) => !address.startsWith("reference/")).map(([text, address]) => [
        text,
        `site:${address}`,
      ]),
    ),
    favicon: join(root, "docs/site/assets/logo.svg"),
    hideGenerator: true,
    logLevel: "Warn",
  });
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => prepare(project));
  // The renderer lets go of its router when it has finished.
  let router: Router | undefined;
  app.renderer.on(RendererEvent.BEGIN, () => {
    router = app.renderer.router;
  });
  // TypeDoc writes the navigation links unchanged into pages of any depth.
  app.renderer.on(PageEvent.END, (page) => {
    const relative = (_: string, address: string): string => `href="${linkTo(address, `reference/${page.url}`)}"`;
    page.contents = page.contents
      ?.replace(/href="site:([^"]+)"/g, relative)
      .replace('<button id="tsd-search-trigger"', (trigger) => searchForm(`reference/${page.url}`) + trigger);
  });
  const project = await app.convert();
  if (!project) throw new Error("TypeDoc could not read the packages");
  const idOf = (name: string): string => name.split("/")[1];
  const bare = [
    ...(project.children ?? []).flatMap((module) => introduce(module, readThemes(idOf(module.name)))),
    ...classesOf(project).flatMap((owner) => introduce(owner, memberThemes(owner.name))),
  ];
  for (const group of bare) complain(`No introduction in docs/site/themes for ${group}`);
  project.readme = [{ kind: "text", text: frontPage(project) }];
  await app.generateDocs(project, join(site, "reference"));
  return entriesOf(project, router as Router);
}
