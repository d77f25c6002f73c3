// Public test files live outside the repository; whatever needs them is skipped where they are absent.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = process.env.ORTHANT_TEST_DATA ?? fileURLToPath(new URL("../../shared/data", import.meta.url));

export const hasTestData: boolean = existsSync(root);

export function testDataPath(...parts: string[]): string {
  return join(root, ...parts);
}

export function readTestData(...parts: string[]): Uint8Array {
  return new Uint8Array(readFileSync(testDataPath(...parts)));
}
