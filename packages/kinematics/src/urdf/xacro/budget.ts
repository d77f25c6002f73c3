import { LimitError } from "@orthant/linalg-core";
import type { Meter, Value } from "./values.js";

/** Steps of about 50 ns. Large real descriptions take a few million. */
const MOST_WORK = 30_000_000;
const LONGEST_VALUE = 65_536;

export class Budget implements Meter {
  private readonly operation: string;
  private work = 0;

  constructor(operation: string) {
    this.operation = operation;
  }

  spend(work: number): void {
    this.work += work;
    if (this.work > MOST_WORK)
      this.exceed("a smaller expansion; do macros, properties or includes multiply without end?");
  }

  allow(length: number): void {
    if (length > LONGEST_VALUE) this.exceed(`values of at most ${LONGEST_VALUE} characters`);
    this.spend(Math.max(length, 0));
  }

  weigh<T extends Value>(value: T): T {
    this.spend(typeof value === "string" ? 1 + value.length : 2);
    if (Array.isArray(value)) for (const item of value) this.weigh(item);
    else if (value instanceof Map) for (const entry of value) this.weigh(entry);
    return value;
  }

  exceed(expected: string): never {
    throw new LimitError(this.operation, `expected ${expected}`);
  }
}
