// The search box of every page. The index is fetched when the box first takes the focus.
import MiniSearch, { type SearchResult } from "minisearch";
import { byId, element } from "../demos/shared/dom.js";
import { INDEX_ADDRESS, INDEX_OPTIONS, type Passage } from "./settings.js";

const MOST_HITS = 12;

const site = new URL("..", import.meta.url);
const query = byId<HTMLInputElement>("query");
const hits = byId("hits");
let index: Promise<MiniSearch<Passage>> | undefined;
let selected = 0;

function loadIndex(): Promise<MiniSearch<Passage>> {
  index ??= fetch(new URL(INDEX_ADDRESS, site)).then(async (response) =>
    MiniSearch.loadJSON(await response.text(), INDEX_OPTIONS),
  );
  return index;
}

function show(isShown: boolean): void {
  byId("found").hidden = !isShown;
  query.ariaExpanded = String(isShown);
}

function select(place: number): void {
  const links = Array.from(hits.children);
  selected = (place + links.length) % links.length || 0;
  for (const [i, link] of links.entries()) link.ariaSelected = String(i === selected);
  query.setAttribute("aria-activedescendant", links[selected]?.id ?? "");
  links[selected]?.scrollIntoView({ block: "nearest" });
}

function linkOf({ id, kind, title, place, summary }: SearchResult, i: number): HTMLElement {
  const where = kind === "manual" ? `Manual${place === title ? "" : `: ${place}`}` : place;
  const link = element("a", kind, element("b", "", title), element("small", "", where), element("span", "", summary));
  return Object.assign(link, { id: `hit-${i}`, href: new URL(id, site).href, role: "option", tabIndex: -1 });
}

/** A name that is typed exactly, with a capital or a dot in it, asks for its own entry. */
function search(engine: MiniSearch<Passage>, words: string): SearchResult[] {
  const all = engine.search(words);
  const found = all.length > 0 ? all : engine.search(words, { combineWith: "OR" });
  const isAskedFor = ({ kind, title }: SearchResult): boolean =>
    kind === "reference" && title === words && /[A-Z.]/.test(words);
  return [...found.filter(isAskedFor), ...found.filter((hit) => !isAskedFor(hit))].slice(0, MOST_HITS);
}

async function update(): Promise<void> {
  const engine = await loadIndex().catch(() => {
    index = undefined;
  });
  const words = query.value.trim();
  const found = engine && words ? search(engine, words) : [];
  hits.replaceChildren(...found.map(linkOf));
  const excuse = engine ? `Nothing matches “${words}”.` : "The search index could not be loaded.";
  byId("no-hits").textContent = found.length > 0 ? "" : excuse;
  show(words !== "" && document.activeElement === query);
  select(0);
}

query.addEventListener("focus", update);
query.addEventListener("input", update);
query.addEventListener("blur", () => show(false));
query.addEventListener("keydown", (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) {
    event.preventDefault();
    select(selected + step);
  } else if (event.key === "Enter") (hits.children[selected] as HTMLElement | undefined)?.click();
  else if (event.key === "Escape") query.blur();
});
// The box keeps the focus, or the list would close before the click arrives.
byId("found").addEventListener("mousedown", (event) => event.preventDefault());
hits.addEventListener("click", () => query.blur());
// In the capturing phase, which comes before the reference's own handler of this key.
addEventListener(
  "keydown",
  (event) => {
    if (event.key !== "/" || (event.target as Element).matches("input, textarea, select")) return;
    event.preventDefault();
    event.stopPropagation();
    query.focus();
  },
  { capture: true },
);
