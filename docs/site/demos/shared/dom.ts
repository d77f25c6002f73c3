export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** Strings among the children become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** Fills a description list. */
export function showFacts(id: string, facts: Record<string, string>): void {
  const items = Object.entries(facts).flatMap(([term, text]) => [element("dt", "", term), element("dd", "", text)]);
  byId(id).replaceChildren(...items);
}

/** The value of the checked radio button of a group. */
export function chosen(name: string): string {
  return (document.querySelector(`input[name="${name}"]:checked`) as HTMLInputElement).value;
}

export function onChoice(name: string, listener: () => void): void {
  for (const input of Array.from(document.getElementsByName(name))) input.addEventListener("change", listener);
}

/** Clears a canvas, and gives it a context in which one unit is one CSS pixel. */
export function clearChart(id: string): { context: CanvasRenderingContext2D; width: number; height: number } {
  const canvas = byId<HTMLCanvasElement>(id);
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = "11px system-ui, sans-serif";
  return { context, width, height };
}

/** Three significant digits. */
export const figure = (value: number): string => String(Number(value.toPrecision(3))).replace(/^-/, "−");

export const count = (value: number): string => value.toLocaleString("en-US");
