// Type-checks many examples in one program, each as a module of its own in the docs folder.
import { join } from "node:path";
import ts from "typescript";
import { root } from "../../../.config/workspace.js";

function compileModules(codes: readonly string[]): { program: ts.Program; files: ts.SourceFile[] } {
  const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
  const options = {
    ...ts.parseJsonConfigFileContent({ ...config, include: [], files: [] }, ts.sys, root).options,
    moduleDetection: ts.ModuleDetectionKind.Force,
    typeRoots: [join(root, "node_modules/@types")],
  };
  const texts = new Map(codes.map((code, i) => [join(root, `docs/example-${i}.ts`).replaceAll("\\", "/"), code]));
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => texts.get(path) ?? ts.sys.readFile(path);
  const program = ts.createProgram([...texts.keys()], options, host);
  return { program, files: [...texts.keys()].map((path) => program.getSourceFile(path)) };
}

/** The compiler's complaints about each module. */
export function typeErrors(codes: readonly string[]): string[][] {
  const { program, files } = compileModules(codes);
  return files.map((file) =>
    [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map((found) => {
      const { line } = file.getLineAndCharacterOfPosition(found.start ?? 0);
      return `line ${line + 1}: ${ts.flattenDiagnosticMessageText(found.messageText, " ")}`;
    }),
  );
}
