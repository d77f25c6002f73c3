// The few DOM members that xacro-parser uses. With them it runs where there is no DOM, and every node that it visits
// is counted, which is what stops a runaway expansion.
import type { Element } from "../xml.js";

/** Is told of the work that a step causes. Throws when there has been too much. */
export interface Meter {
  visit(attributes: number): void;
}

export class DomElement {
  readonly ELEMENT_NODE = 1;
  readonly TEXT_NODE = 3;
  readonly nodeType = 1;
  readonly tagName: string;
  readonly attributes: { name: string; value: string }[];
  /** Where the element was written. */
  readonly source: Element;
  private readonly meter: Meter;
  private nodes: DomElement[] | (() => DomElement[]);

  /** @param nodes The children, or a function that gives them each time that they are needed. */
  constructor(
    tagName: string,
    attributes: Iterable<readonly [string, string]>,
    nodes: DomElement["nodes"],
    source: Element,
    meter: Meter,
  ) {
    this.tagName = tagName;
    this.attributes = Array.from(attributes, ([name, value]) => ({ name, value }));
    this.nodes = nodes;
    this.source = source;
    this.meter = meter;
  }

  get childNodes(): DomElement[] {
    this.meter.visit(0);
    return typeof this.nodes === "function" ? this.nodes() : this.nodes;
  }

  get children(): DomElement[] {
    return this.childNodes;
  }

  /** A shallow copy. Children that come from a function stay with it, as they are not known yet. */
  cloneNode(): DomElement {
    this.meter.visit(this.attributes.length);
    const attributes = this.attributes.map(({ name, value }) => [name, value] as const);
    return new DomElement(
      this.tagName,
      attributes,
      typeof this.nodes === "function" ? this.nodes : [],
      this.source,
      this.meter,
    );
  }

  appendChild(child: DomElement): void {
    if (typeof this.nodes !== "function") this.nodes.push(child);
  }

  hasAttribute(name: string): boolean {
    return this.getAttribute(name) !== null;
  }

  getAttribute(name: string): string | null {
    this.meter.visit(1);
    return this.attributes.find((attribute) => attribute.name === name)?.value ?? null;
  }

  setAttribute(name: string, value: string): void {
    for (const attribute of this.attributes) if (attribute.name === name) attribute.value = value;
  }

  removeAttribute(): void {}

  toElement(): Element {
    const attributes = new Map(this.attributes.map(({ name, value }) => [name, value]));
    return { ...this.source, attributes, children: this.childNodes.map((child) => child.toElement()) };
  }
}

/**
 * Calls `start` while the global `DOMParser` gives `document`, since xacro-parser takes its input no other way. It
 * asks before its first `await`, and the global is put back before any other code can run.
 */
export function withDocument<T>(document: DomElement, start: () => T): T {
  const original = Object.getOwnPropertyDescriptor(globalThis, "DOMParser");
  const value = class {
    parseFromString(): DomElement {
      restore();
      return document;
    }
  };
  const restore = (): void => {
    if (original) Object.defineProperty(globalThis, "DOMParser", original);
    else Reflect.deleteProperty(globalThis, "DOMParser");
  };
  Object.defineProperty(globalThis, "DOMParser", { value, configurable: true, writable: true });
  try {
    return start();
  } finally {
    restore();
  }
}
