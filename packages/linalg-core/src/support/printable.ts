/**
 * Makes Node's `console.log` print a value's `toString()`. It is a base class because bundlers never drop a class
 * that declares a computed key itself.
 */
export abstract class Printable {
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
