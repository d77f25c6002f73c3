// Editors read the doc comments from the declarations. In the JavaScript, comments only slow its loading, the more so as
// one mathematical sign makes the engine hold the whole file in two bytes a character.
import type { Options } from "tsup";

/** esbuild prints these on lines of their own. Annotations for bundlers, and licence notices, begin otherwise. */
const COMMENT = /^ *(\/\*\*[\s\S]*?\*\/|\/\/ .*)\n/gm;

export const dropComments: NonNullable<Options["plugins"]>[number] = {
  name: "drop-comments",
  renderChunk: (code) => ({ code: code.replace(COMMENT, "") }),
};
