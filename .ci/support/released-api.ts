// Turns a released API report into a program that uses all of it: it calls every signature, reads every property, and
// hands over or receives every type. Its names are bound to today's packages, so it compiles while nothing is gone or
// narrowed.
import ts from "typescript";
import { readPackage } from "../../.config/workspace.js";

export interface Report {
  /** The entry point, such as `@orthant/geometry/io`. */
  readonly specifier: string;
  readonly text: string;
}

type Named = ts.ClassDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration | ts.FunctionDeclaration;
/** Whether users give values of a type, or get them. One that they give may only widen; one that they get, narrow. */
type Flow = "given" | "received";

interface Entry {
  readonly specifier: string;
  /** Its own package, then those that it depends on. */
  readonly packages: string[];
  readonly declarations: Named[];
  readonly exported: Set<string>;
  readonly constants: ts.VariableDeclaration[];
}

/** Each new class of shape or robot adds its stored form to these. No released class gives the new case. */
const GROWING_UNIONS = ["ShapeJson", "RobotJson"];

const isNamed = (node: ts.Node): node is Named =>
  ts.isClassDeclaration(node) ||
  ts.isInterfaceDeclaration(node) ||
  ts.isTypeAliasDeclaration(node) ||
  ts.isFunctionDeclaration(node);
const nameOf = (node: { readonly name?: ts.Node }): string => node.name?.getText() ?? "";
const has = (node: ts.Node, flag: ts.ModifierFlags): boolean =>
  (ts.getCombinedModifierFlags(node as ts.Declaration) & flag) !== 0;
const angled = (items: readonly string[]): string => (items.length > 0 ? `<${items.join(", ")}>` : "");
const packageOf = (specifier: string): string => specifier.split("/")[1];

function parse({ specifier, text }: Report): Entry {
  const { statements } = ts.createSourceFile("report.d.ts", text, ts.ScriptTarget.Latest, true);
  const declarations = statements.filter(isNamed);
  const constants = statements
    .filter(ts.isVariableStatement)
    .filter((statement) => has(statement, ts.ModifierFlags.Export))
    .flatMap(({ declarationList }) => [...declarationList.declarations]);
  const listed = statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause }) => [...(exportClause as ts.NamedExports).elements]);
  const own = declarations.filter((node) => has(node, ts.ModifierFlags.Export));
  const { name, dependencies, peerDependencies } = readPackage(packageOf(specifier)).manifest;
  const packages = [name, ...Object.keys({ ...dependencies, ...peerDependencies })];
  return {
    specifier,
    packages,
    declarations,
    constants,
    exported: new Set([...own, ...constants, ...listed].map(nameOf)),
  };
}

/** The entry point whose declaration a name in `entry` means: its own, else its package's, else a dependency's. */
function homeOf(entries: readonly Entry[], entry: Entry, name: string): Entry | undefined {
  const declares = (other: Entry): boolean => other.declarations.some((node) => nameOf(node) === name);
  if (declares(entry)) return entry;
  const others = entries.filter((other) => other.exported.has(name) && declares(other));
  return entry.packages.flatMap((owner) =>
    others.filter(({ specifier }) => packageOf(specifier) === packageOf(owner)),
  )[0];
}

function findFlows(entries: readonly Entry[]): Map<ts.Node, Set<Flow>> {
  const flows = new Map<ts.Node, Set<Flow>>();
  const visit = (entry: Entry, node: ts.Node, flow: Flow): void => {
    if (ts.isParameter(node) && !ts.isIndexSignatureDeclaration(node.parent)) {
      flow = flow === "given" ? "received" : "given";
    }
    // A bound on a type parameter limits what may be given.
    if (ts.isTypeParameterDeclaration(node)) flow = "given";
    const isReference = ts.isTypeReferenceNode(node.parent) || ts.isExpressionWithTypeArguments(node.parent);
    const home = ts.isIdentifier(node) && isReference ? homeOf(entries, entry, node.text) : undefined;
    const target = home?.declarations.find((other) => nameOf(other) === node.getText());
    if (home && target && !ts.isClassDeclaration(target) && !flows.get(target)?.has(flow)) {
      flows.set(target, new Set(flows.get(target)).add(flow));
      visit(home, target, flow);
    }
    node.forEachChild((child) => visit(entry, child, flow));
  };
  for (const entry of entries) {
    const values = entry.declarations.filter((node) => ts.isClassDeclaration(node) || ts.isFunctionDeclaration(node));
    for (const node of [...values, ...entry.constants]) visit(entry, node, "received");
  }
  return flows;
}

/** Type parameters as a function may declare them: without defaults, which would constrain their order. */
function declared(parameters: readonly ts.TypeParameterDeclaration[] = []): string[] {
  return parameters.map(({ name, constraint }) => name.text + (constraint ? ` extends ${constraint.getText()}` : ""));
}

interface Owner {
  /** A class or an interface with its type parameters as arguments. */
  readonly type: string;
  readonly parameters: readonly string[];
}

function ownerOf(node: Named, name = nameOf(node)): Owner {
  return { type: name + angled(node.typeParameters?.map(nameOf) ?? []), parameters: declared(node.typeParameters) };
}

/** Calls with every argument, and with the required ones alone. */
function calls(signature: ts.SignatureDeclaration, callee: string, owner?: Owner, result?: string): string[] {
  const typeText = (type?: ts.Node): string => type?.getText().replace(/\bthis\b/g, owner?.type ?? "") ?? "unknown";
  const receiver = signature.parameters.find((parameter) => nameOf(parameter) === "this");
  const parameters = signature.parameters.filter((parameter) => parameter !== receiver);
  const spread = (parameter: ts.ParameterDeclaration): string => (parameter.dotDotDotToken ? "..." : "");
  const ownNames = signature.typeParameters?.map(nameOf) ?? [];
  const outer = owner?.parameters.filter((text) => !ownNames.includes(text.split(" ")[0])) ?? [];
  const generics = angled([...outer, ...declared(signature.typeParameters)]);
  const self = owner ? [`self: ${receiver ? typeText(receiver.type) : owner.type}`] : [];
  const returned =
    result ?? (signature.type && ts.isTypePredicateNode(signature.type) ? "boolean" : typeText(signature.type));
  const required = parameters.filter(({ questionToken }) => !questionToken);
  return (required.length < parameters.length ? [parameters, required] : [parameters]).map((given) => {
    const list = given.map((p, i) => `${spread(p)}a${i}${p.questionToken ? "?" : ""}: ${typeText(p.type)}`);
    const call = `${callee}${angled(ownNames)}(${given.map((p, i) => `${spread(p)}a${i}`).join(", ")})`;
    return `${generics}(${[...self, ...list].join(", ")}): ${returned} => ${call};`;
  });
}

/** An option that an inline object type has lost would still be assignable, so each is asked for by name. */
function optionsOf(signature: ts.SignatureDeclaration, callee: string, owner?: Owner): string[] {
  const literals = (type?: ts.TypeNode): ts.TypeLiteralNode[] =>
    type && ts.isIntersectionTypeNode(type)
      ? type.types.flatMap(literals)
      : type && ts.isTypeLiteralNode(type)
        ? [type]
        : [];
  return signature.parameters
    .filter((parameter) => nameOf(parameter) !== "this")
    .flatMap(({ type }, at) => {
      const optional = literals(type).flatMap(({ members }) => members.filter(({ questionToken }) => questionToken));
      if (optional.length === 0) return [];
      const literal = `{ ...a${at}!, ${optional.map((member) => `${nameOf(member)}: a${at}!.${nameOf(member)}`)} }`;
      const [whole] = calls(signature, callee, owner, "unknown");
      const start = whole.lastIndexOf("=> ");
      return [whole.slice(0, start) + whole.slice(start).replace(new RegExp(`\\ba${at}\\b`), literal)];
    });
}

const uses = (signature: ts.SignatureDeclaration, callee: string, owner?: Owner, result?: string): string[] => [
  ...calls(signature, callee, owner, result),
  ...optionsOf(signature, callee, owner),
];

/** A class's members, with those that it inherits from classes which nobody can import. */
function membersOf(entry: Entry, node: ts.ClassDeclaration): ts.ClassElement[] {
  const baseName = node.heritageClauses?.[0].types[0].expression.getText() ?? "";
  const base = entry.declarations.filter(ts.isClassDeclaration).find((other) => nameOf(other) === baseName);
  return [...node.members, ...(base && !entry.exported.has(baseName) ? membersOf(entry, base) : [])];
}

function classUses(entry: Entry, node: ts.ClassDeclaration): string[] {
  const name = nameOf(node);
  const owner = ownerOf(node);
  const generics = angled(owner.parameters);
  const bases = (node.heritageClauses ?? [])
    .flatMap(({ types }) => [...types])
    .filter(({ expression }) => entry.exported.has(expression.getText()))
    .map((base) => `${generics}(self: ${owner.type}): ${base.getText()} => self;`);
  const members = membersOf(entry, node).flatMap((member) => {
    const key = nameOf(member);
    if (has(member, ts.ModifierFlags.NonPublicAccessibilityModifier) || /^(#|"~)/.test(key)) return [];
    const isStatic = has(member, ts.ModifierFlags.Static);
    const access = (isStatic ? name : "self") + (key.startsWith("[") ? key : `.${key}`);
    if (ts.isConstructorDeclaration(member)) {
      // Nobody can call a constructor that asks for a key which is not exported.
      if (has(node, ts.ModifierFlags.Abstract) || /key: typeof/.test(member.getText())) return [];
      return uses(member, `new ${owner.type}`, owner, owner.type);
    }
    if (ts.isMethodDeclaration(member)) return uses(member, access, isStatic ? undefined : owner);
    if (!ts.isPropertyDeclaration(member) && !ts.isGetAccessor(member)) return [];
    const initializer = ts.isPropertyDeclaration(member) ? member.initializer : undefined;
    const type = `${(member.type ?? initializer)?.getText()}${member.questionToken ? " | undefined" : ""}`;
    return [`${generics}(self: ${owner.type}): ${type} => ${access};`];
  });
  return [...bases, ...members];
}

/** The compiler cannot relate two conditional types, and the calls that mention one exercise it. */
const isComparable = (node: Named): boolean =>
  ts.isInterfaceDeclaration(node) || (ts.isTypeAliasDeclaration(node) && !ts.isConditionalTypeNode(node.type));

/** The declaration as it was, built on its neighbors as they were, beside today's under the same name. */
function typeUses(
  entry: Entry,
  node: ts.InterfaceDeclaration | ts.TypeAliasDeclaration,
  flows: Set<Flow> | undefined,
): string[] {
  const today = ownerOf(node);
  const released = ownerOf(node, `Released${nameOf(node)}`).type;
  const generics = angled(today.parameters);
  if (!isComparable(node)) return [];
  const neighbors = entry.declarations.filter(
    (other) =>
      other === node ||
      (isComparable(other) && entry.exported.has(nameOf(other)) && !GROWING_UNIONS.includes(nameOf(other))),
  );
  const declaration = node
    .getText()
    .replace(new RegExp(`(?<!")\\b(${neighbors.map(nameOf).join("|")})\\b`, "g"), "Released$1");
  const methods = ts.isInterfaceDeclaration(node) ? node.members.filter(ts.isMethodSignature) : [];
  return [
    declaration,
    `${generics}(key: keyof ${released}): keyof ${today.type} => key;`,
    ...(flows?.has("given") === false ? [] : [`${generics}(given: ${released}): ${today.type} => given;`]),
    ...(flows?.has("received") === false || GROWING_UNIONS.includes(nameOf(node))
      ? []
      : [`${generics}(got: ${today.type}): ${released} => got;`]),
    ...methods.filter((m) => /^\w+$/.test(nameOf(m))).flatMap((m) => uses(m, `self.${nameOf(m)}!`, today)),
  ];
}

/** A program for each report, by its entry point. */
export function programsFor(reports: readonly Report[]): Map<string, string> {
  const entries = reports.map(parse);
  const flows = findFlows(entries);
  const programOf = (entry: Entry, { text }: Report): string => {
    const imports = [...new Set(text.match(/\b[A-Z]\w*/g))].flatMap((name) => {
      const home = entry.exported.has(name) ? undefined : homeOf(entries, entry, name);
      return home && home !== entry ? [`import type { ${name} } from "${home.specifier}";`] : [];
    });
    const lines = entry.declarations.flatMap((node) => {
      if (!entry.exported.has(nameOf(node))) return ts.isClassDeclaration(node) ? [] : [node.getText()];
      if (ts.isFunctionDeclaration(node)) return uses(node, nameOf(node));
      return ts.isClassDeclaration(node) ? classUses(entry, node) : typeUses(entry, node, flows.get(node));
    });
    const constants = entry.constants.map((node) => `${nameOf(node)} satisfies ${node.type?.getText() ?? "unknown"};`);
    const own = `import { ${[...entry.exported].join(", ")} } from "${entry.specifier}";`;
    return [own, ...imports, ...lines, ...constants, ""].join("\n");
  };
  return new Map(entries.map((entry, i) => [entry.specifier, programOf(entry, reports[i])]));
}
