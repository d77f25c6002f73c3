// The public surface of each entry point as text: sorted by name and free of comments and file names, so that it
// changes exactly when the surface does.
import { join } from "node:path";
import ts from "typescript";
import type { EntryPoint, Package } from "../workspace.js";
import { type Declarations, loadDeclarations } from "./declarations.js";

export function reportPath({ folder }: Package, { subpath }: EntryPoint): string {
  return join(folder, "api", `${subpath || "index"}.txt`);
}

const byName = (a: ts.Symbol, b: ts.Symbol): number => a.name.localeCompare(b.name, "en");

function resolve({ checker }: Declarations, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The top-level statements that declare a symbol: several for overloads, none for a member or a parameter. */
function statementsOf(symbol: ts.Symbol): ts.Node[] {
  return (symbol.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter((node) => node.parent !== undefined && ts.isSourceFile(node.parent));
}

function isTypeOnly({ checker }: Declarations, exported: ts.Symbol): boolean {
  let link: ts.Symbol | undefined = exported;
  for (; link && link.flags & ts.SymbolFlags.Alias; link = checker.getImmediateAliasedSymbol(link)) {
    if (link.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) return true;
  }
  return false;
}

function print(symbol: ts.Symbol, prefix: string): string {
  const clean = (statement: ts.Node): string =>
    statement
      .getText()
      .replace(/\r/g, "")
      .replace(/^(export )?(declare )?/, prefix)
      .replace(/import\("[^"]*"\)\./g, "")
      .replace(/^ *private (?!constructor).*\n/gm, "");
  return statementsOf(symbol).map(clean).join("\n");
}

function printExport(declarations: Declarations, id: string, exported: ts.Symbol): string {
  const symbol = resolve(declarations, exported);
  const [statement] = statementsOf(symbol);
  if (!statement) throw new Error(`the export ${exported.name} of ${id} has no declaration`);
  const owner = declarations.packageOf(statement);
  const hidesValue = symbol.flags & ts.SymbolFlags.Value && isTypeOnly(declarations, exported);
  const name = symbol.name === exported.name ? symbol.name : `${symbol.name} as ${exported.name}`;
  const clause = `export ${hidesValue ? "type " : ""}{ ${name} }`;
  if (owner !== id) return `${clause}; // declared in @orthant/${owner}`;
  return hidesValue || name !== symbol.name ? `${print(symbol, "")}\n${clause};` : print(symbol, "export ");
}

/** What the given symbols mention, at any depth, that their package declares but exports from no entry point. */
function findUnexported(declarations: Declarations, id: string, start: ts.Symbol[], exported: Set<ts.Symbol>) {
  const found = new Set<ts.Symbol>();
  const ownStatements = (symbol: ts.Symbol): ts.Node[] =>
    statementsOf(symbol).filter((statement) => declarations.packageOf(statement) === id);
  const visit = (node: ts.Node): void => {
    const mentioned = ts.isIdentifier(node) ? declarations.checker.getSymbolAtLocation(node) : undefined;
    const symbol = mentioned && resolve(declarations, mentioned);
    if (symbol && !exported.has(symbol) && !found.has(symbol) && ownStatements(symbol).length > 0) {
      found.add(symbol);
      ownStatements(symbol).forEach(visit);
    }
    node.forEachChild(visit);
  };
  start.flatMap(ownStatements).forEach(visit);
  return [...found].sort(byName);
}

/** Gives each report by the path where it is kept. */
export function createReports(packages: Package[]): Map<string, string> {
  const declarations = loadDeclarations(packages.flatMap(({ entryPoints }) => entryPoints.map(({ source }) => source)));
  const targetsOf = ({ source }: EntryPoint): ts.Symbol[] =>
    declarations.exportsOf(source).map((symbol) => resolve(declarations, symbol));
  const reports = new Map<string, string>();
  for (const owner of packages) {
    const exported = new Set(owner.entryPoints.flatMap(targetsOf));
    for (const entry of owner.entryPoints) {
      const symbols = declarations.exportsOf(entry.source).sort(byName);
      const unexported = findUnexported(declarations, owner.id, targetsOf(entry), exported);
      const sections = [
        `// The public surface of ${entry.specifier}. Written by \`npm run api\`.`,
        ...symbols.map((symbol) => printExport(declarations, owner.id, symbol)),
        ...(unexported.length > 0 ? ["// Mentioned above, but not exported."] : []),
        ...unexported.map((symbol) => print(symbol, "")),
      ];
      reports.set(reportPath(owner, entry), `${sections.join("\n\n")}\n`);
    }
  }
  return reports;
}
