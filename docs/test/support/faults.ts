import { typeErrors } from "./compile.js";
import { runFaults } from "./run.js";

/** What is wrong with each module, or the empty string. One that does not compile is not run. */
export async function faultsOf(codes: readonly string[]): Promise<string[]> {
  const errors = typeErrors(codes);
  const results = await runFaults(codes.filter((_, i) => errors[i].length === 0));
  return errors.map((found) => (found.length > 0 ? found : results.shift()).join("\n"));
}
