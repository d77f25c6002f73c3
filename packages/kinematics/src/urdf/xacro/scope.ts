import type { Element } from "../xml.js";
import type { Value } from "./values.js";

/** A property's text is evaluated at its first use, in the scope that defined it, and then keeps that value. */
export interface Property {
  value: Value;
  /** The element that defined a value which is still text. */
  pending?: Element;
  isBeingEvaluated?: boolean;
}

export interface Parameter {
  /** With the one or two stars of a block. */
  readonly name: string;
  /** Whether a property of the caller that has its name comes before the default. */
  readonly inherits: boolean;
  readonly fallback: string | undefined;
}

export interface Macro {
  readonly parameters: readonly Parameter[];
  readonly definition: Element;
}

interface Tables {
  readonly properties: Map<string, Property>;
  readonly macros: Map<string, Macro>;
  /** What `<xacro:insert_block>` inserts. */
  readonly blocks: Map<string, Element["content"]>;
  readonly namespaces: Map<string, Scope>;
}

/** The names that the file, one call of a macro, or one namespace defines. A call sees the names of its caller. */
export class Scope implements Tables {
  readonly properties: Tables["properties"] = new Map();
  readonly macros: Tables["macros"] = new Map();
  readonly blocks: Tables["blocks"] = new Map();
  readonly namespaces: Tables["namespaces"] = new Map();
  readonly parent: Scope | undefined;
  readonly isNamespace: boolean;

  constructor(parent?: Scope, isNamespace = false) {
    this.parent = parent;
    this.isNamespace = isNamespace;
  }

  /** The nearest scope that has the name in that table. */
  holderOf(table: keyof Tables, name: string): Scope | undefined {
    let scope: Scope | undefined = this;
    while (scope && !scope[table].has(name)) scope = scope.parent;
    return scope;
  }

  /** The scope at the end of a path of namespaces. */
  enter(path: readonly string[]): Scope | undefined {
    return path.reduce<Scope | undefined>(
      (scope, name) => scope?.holderOf("namespaces", name)?.namespaces.get(name),
      this,
    );
  }

  top(): Scope {
    return this.parent?.top() ?? this;
  }

  /** Where `scope="parent"` leads: for a macro of a namespace, that is past the namespace, to the code that includes it. */
  caller(): Scope {
    let scope = this.parent ?? this;
    while (!this.isNamespace && scope.isNamespace) scope = scope.parent as Scope;
    return scope;
  }
}
