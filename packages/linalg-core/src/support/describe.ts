const LONGEST_QUOTE = 40;

/** A short account of any value, for the "got …" part of an error message. */
export function describeValue(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value);
  }
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `an array of length ${value.length}`;
  // A bundler names a class that refers to itself `_Vector`.
  const name = String(value.constructor?.name ?? "").replace(/^_+/, "");
  return name && name !== "Object" ? `an instance of ${name}` : "an object";
}
