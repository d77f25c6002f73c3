import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import ts from "typescript";
import { root } from "../workspace.js";

export interface Declarations {
  readonly checker: ts.TypeChecker;
  /** The exports of one of the given source files. */
  exportsOf(source: string): ts.Symbol[];
  /** The id of the package that holds a declaration, or `undefined` for the standard library. */
  packageOf(node: ts.Node): string | undefined;
}

/** Compiles source files to declarations, without comments, and loads those as a user's compiler would. */
export function loadDeclarations(sources: string[]): Declarations {
  const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
  const options = { ...ts.parseJsonConfigFileContent(config, ts.sys, root).options, types: [] };
  const folder = mkdtempSync(join(tmpdir(), "orthant-api-"));
  const emitted = (source: string): string => join(folder, relative(root, source)).replace(/\.ts$/, ".d.ts");
  try {
    const emit = { noEmit: false, declaration: true, emitDeclarationOnly: true, removeComments: true, noCheck: true };
    const { diagnostics } = ts.createProgram(sources, { ...options, ...emit, rootDir: root, outDir: folder }).emit();
    if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));

    const paths = Object.fromEntries(
      Object.entries(options.paths ?? {}).map(([name, [path]]) => [name, [emitted(join(root, path))]]),
    );
    const program = ts.createProgram(sources.map(emitted), { ...options, paths });
    const checker = program.getTypeChecker();
    return {
      checker,
      exportsOf(source) {
        const file = program.getSourceFile(emitted(source));
        const module = file && checker.getSymbolAtLocation(file);
        if (!module) throw new Error(`${relative(root, source)} is missing or exports nothing`);
        return checker.getExportsOfModule(module);
      },
      packageOf: (node) => /^packages[\\/]([^\\/]+)/.exec(relative(folder, node.getSourceFile().fileName))?.[1],
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
