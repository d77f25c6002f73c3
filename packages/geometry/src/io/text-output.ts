import { InvalidValueError, LimitError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";

/** What `decodeText` accepts, so that whatever is written can be read again. */
const MAX_LENGTH = 500 * 2 ** 20;
const LINES_PER_CHUNK = 4096;

/** Collects lines in flat chunks, which take far less memory than as many small strings. */
export class TextOutput {
  private readonly operation: string;
  private readonly chunks: string[] = [];
  private lines: string[] = [];
  private length = 0;

  constructor(operation: string) {
    this.operation = operation;
  }

  line(text: string): void {
    this.length += text.length + 1;
    if (this.length > MAX_LENGTH) {
      throw new LimitError(
        this.operation,
        `expected at most ${MAX_LENGTH} characters of text, got more; write binary PLY`,
      );
    }
    if (this.lines.push(text) === LINES_PER_CHUNK) this.flush();
  }

  toText(): string {
    this.flush();
    return this.chunks.join("");
  }

  toBytes(): Uint8Array<ArrayBuffer> {
    return new TextEncoder().encode(this.toText());
  }

  private flush(): void {
    if (this.lines.length > 0) this.chunks.push(`${this.lines.join("\n")}\n`);
    this.lines = [];
  }
}

/** Three numbers of a flat list, in the shortest digits that read back exactly. */
export function formatTriple(list: ArrayLike<number>, index: number, separator = " "): string {
  return `${list[3 * index]}${separator}${list[3 * index + 1]}${separator}${list[3 * index + 2]}`;
}

/** A user's text on one line: nothing in it can end the line, or join the next line to it. */
export function toOneLine(operation: string, name: string, text: string): string {
  if (typeof text !== "string")
    throw new InvalidValueError(operation, `expected ${name} as a string, got ${describeValue(text)}`);
  return text
    .replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ")
    .trim()
    .replace(/\\$/, "/");
}
