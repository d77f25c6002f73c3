/** One of Node's modules, or `undefined` elsewhere. Unlike an import, it gives bundlers nothing to resolve. */
export function nodeBuiltin<Module>(name: string): Module | undefined {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  return process?.getBuiltinModule?.(name) as Module | undefined;
}
