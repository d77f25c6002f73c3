import { LimitError } from "../errors.js";
import { MAX_TEXT_BYTES } from "./decode-text.js";

const LINES_IN_A_CHUNK = 4096;

/** Gathers lines, joining them as it goes so that millions of small strings are never alive at once. */
export class TextWriter {
  readonly #operation: string;
  readonly #chunks: string[] = [];
  #lines: string[] = [];
  #length = 0;

  constructor(operation: string) {
    this.#operation = operation;
  }

  line(text: string): void {
    this.#length += text.length + 1;
    if (this.#length > MAX_TEXT_BYTES) {
      throw new LimitError(this.#operation, `the text would exceed ${MAX_TEXT_BYTES} characters; use writeNpy`);
    }
    if (this.#lines.push(text) === LINES_IN_A_CHUNK) this.#flush();
  }

  finish(): string {
    this.#flush();
    return this.#chunks.join("");
  }

  #flush(): void {
    this.#lines.push("");
    this.#chunks.push(this.#lines.join("\n"));
    this.#lines = [];
  }
}
