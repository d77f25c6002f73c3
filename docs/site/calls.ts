// Finds the entry of the reference that a name in the manual means. A name that could mean several gets no link.

/** An export, or a method of one. */
export interface ReferenceEntry {
  readonly name: string;
  /** The class or interface of a method. */
  readonly owner?: string;
  readonly specifier: string;
  readonly address: string;
  readonly summary: string;
}

const packageOf = (specifier: string): string => specifier.split("/")[1];

/** Those with the highest score. */
function best<Item>(items: readonly Item[], scoreOf: (item: Item) => number): Item[] {
  const scores = items.map(scoreOf);
  return items.filter((_, i) => scores[i] === Math.max(...scores));
}

/** The names of one page, which are read in the light of what its examples import. */
export class PageNames {
  readonly #entries = new Map<string, ReferenceEntry[]>();
  /** The entry point of each name that the page imports. */
  readonly #imports = new Map<string, string>();
  readonly #specifiers: string[];
  readonly #markdown: string;

  constructor(entries: readonly ReferenceEntry[], markdown: string) {
    for (const entry of entries) this.#entries.set(entry.name, [...(this.#entries.get(entry.name) ?? []), entry]);
    for (const [, names, specifier] of markdown.matchAll(/import \{([^}]*)\} from "(@orthant\/[^"]*)"/g)) {
      for (const name of names.match(/\w+/g) ?? []) this.#imports.set(name, specifier);
    }
    this.#specifiers = markdown.match(/@orthant\/[\w/-]+/g) ?? [];
    this.#markdown = markdown;
  }

  /** 2 for an entry point that the page names, and 1 for another of those packages. */
  #nearness({ specifier }: ReferenceEntry): number {
    if (this.#specifiers.includes(specifier)) return 2;
    return Number(this.#specifiers.some((named) => packageOf(named) === packageOf(specifier)));
  }

  exported(name: string, specifier = this.#imports.get(name)): ReferenceEntry | undefined {
    const all = (this.#entries.get(name) ?? []).filter(({ owner }) => owner === undefined);
    const subpathCost = (entry: ReferenceEntry): number => (entry.specifier.split("/").length > 2 ? 0.5 : 0);
    const scoreOf = (entry: ReferenceEntry): number =>
      entry.specifier === specifier ? 9 : this.#nearness(entry) === 2 ? 2 : this.#nearness(entry) - subpathCost(entry);
    const found = best(all, scoreOf);
    return new Set(found.map(({ address }) => address)).size === 1 ? found[0] : undefined;
  }

  /** A method of the class that `section` speaks of most, or else the page. */
  #method(name: string, section: string): ReferenceEntry | undefined {
    const mentions = (text: string, { owner }: ReferenceEntry): number =>
      text.match(new RegExp(`\\b${owner}\\b`, "g"))?.length ?? 0;
    const all = (this.#entries.get(name) ?? []).filter(({ owner }) => owner !== undefined);
    const near = best(all, (entry) => Math.min(1, this.#nearness(entry)));
    const found = best(near, (entry) => 1000 * mentions(section, entry) + mentions(this.#markdown, entry));
    if (found.length === 0) return undefined;
    // A tie is between classes that are described together, such as those of 2D and 3D.
    return found.length === 1 || mentions(this.#markdown, found[0]) > 0 ? found[0] : undefined;
  }

  /** What a piece of inline code begins with: `svd(a)`, `Matrix.fromRows`, `new Ball(1)`, `a.matmul(b)` or `toRows`. */
  ofCode(code: string, section: string): ReferenceEntry | undefined {
    const [, receiver, name, rest] = /^(?:new |await )?(?:(\w*)\.)?([A-Za-z]\w*)(\(.*|<.*|)$/.exec(code) ?? [];
    if (name === undefined) return undefined;
    const owner = receiver ? this.exported(receiver) : undefined;
    if (owner && /^[A-Z]/.test(receiver)) {
      const members = this.#entries.get(name) ?? [];
      return (
        members.find(
          (entry) => entry.owner === receiver && packageOf(entry.specifier) === packageOf(owner.specifier),
        ) ?? owner
      );
    }
    if (receiver !== undefined) return rest === "" || /^[A-Z]/.test(receiver) ? undefined : this.#method(name, section);
    const [exported, method] = [this.exported(name), this.#method(name, section)];
    if (this.#imports.has(name)) return exported;
    // A bare word is often an option or a field, so it has to be one that the page's own packages have.
    const isPlain = rest === "" && !/[A-Z]/.test(name);
    const nearnessOf = (entry: ReferenceEntry): number => this.#nearness(entry) + (entry.owner ? 0 : 0.1);
    const [found] = best(
      [exported, method].flatMap((entry) => entry ?? []),
      nearnessOf,
    );
    const isFar = found && this.#nearness(found) === 0 && this.#specifiers.length > 0;
    const isUnnamedOwner = found?.owner !== undefined && !section.includes(found.owner);
    return isPlain && (isFar || isUnnamedOwner) ? undefined : found;
  }
}
