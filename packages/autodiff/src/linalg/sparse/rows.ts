// Derivatives by the parameters, as sparse rows: one for each element of a tensor, in row-major order.
import { LimitError } from "@orthant/linalg-core";
import { OPERATION } from "../problem.js";

/** Row i has the entries from `starts[i]` up to `starts[i + 1]`, in no order, and no column twice. */
export interface Rows {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/**
 * Multiples of other rows, not yet written out: item k is `weights[k]` times row `sources[k]`, or nothing where that is −1.
 * So views and functions of one operand cost nothing for each entry.
 */
export interface Multiples {
  readonly rows: Rows;
  readonly sources: Int32Array;
  readonly weights: Float64Array;
}

/** A term of a sum. Element i has the items from `starts[i]` up to `starts[i + 1]`, or just item i without `starts`. */
export interface Term extends Multiples {
  readonly starts?: Int32Array;
}

/** As in `@orthant/decomp/sparse`. */
const MAX_ENTRIES = 2 ** 29 - 1;

export function checkEntryCount(count: number, what: string): number {
  if (count <= MAX_ENTRIES) return count;
  const got = `${count}; some residual depends on too many parameters`;
  throw new LimitError(OPERATION, `expected at most ${MAX_ENTRIES} entries in ${what}, got ${got}`);
}

export function sequence(length: number, first = 0): Int32Array {
  const numbers = new Int32Array(length);
  for (let i = 0; i < length; i++) numbers[i] = first + i;
  return numbers;
}

export function eachOnce(rows: Rows): Multiples {
  const count = rows.starts.length - 1;
  return { rows, sources: sequence(count), weights: new Float64Array(count).fill(1) };
}

/** A product in the chain rule, where a factor of zero wins even against NaN. */
function chain(a: number, b: number): number {
  const product = a * b;
  return Number.isNaN(product) && (a === 0 || b === 0) ? 0 : product;
}

/** The items of `given` at these places, or none at −1, each times a factor. */
export function pick(given: Multiples, places: Int32Array | undefined, factors?: Float64Array): Multiples {
  const { rows, sources: oldSources, weights: oldWeights } = given;
  const sources = places ? new Int32Array(places.length) : oldSources;
  const weights = places ? new Float64Array(places.length) : oldWeights.slice();
  for (let k = 0; places && k < places.length; k++) {
    const place = places[k];
    sources[k] = place < 0 ? -1 : oldSources[place];
    if (place >= 0) weights[k] = oldWeights[place];
  }
  for (let k = 0; factors && k < factors.length; k++) weights[k] = chain(factors[k], weights[k]);
  return { rows, sources, weights };
}

/** Room for the rows of these terms, if nothing were to merge. */
function allocate(terms: readonly Multiples[], rowCount: number, columnCount: number): Rows {
  let count = 0;
  for (const { rows, sources } of terms) {
    const { starts } = rows;
    for (let k = 0; k < sources.length; k++) if (sources[k] >= 0) count += starts[sources[k] + 1] - starts[sources[k]];
  }
  count = checkEntryCount(Math.min(count, rowCount * columnCount), "a Jacobian");
  return { starts: new Int32Array(rowCount + 1), columns: new Int32Array(count), values: new Float64Array(count) };
}

/** The parts, written out one after another. */
export function concatenateRows(parts: readonly Multiples[]): Rows {
  const result = allocate(
    parts,
    parts.reduce((count, part) => count + part.sources.length, 0),
    MAX_ENTRIES,
  );
  const { starts, columns, values } = result;
  let row = 0;
  let length = 0;
  for (const { rows, sources, weights } of parts) {
    for (let k = 0; k < sources.length; k++) {
      const source = sources[k];
      for (let p = source < 0 ? 0 : rows.starts[source], end = rows.starts[source + 1]; p < end; p++) {
        columns[length] = rows.columns[p];
        values[length++] = chain(weights[k], rows.values[p]);
      }
      starts[++row] = length;
    }
  }
  return result;
}

/** `placeOf` is scratch with a place for each column, and may hold anything. */
export function sumRows(terms: readonly Term[], rowCount: number, placeOf: Int32Array): Rows {
  const result = allocate(terms, rowCount, placeOf.length);
  const { starts, columns, values } = result;
  for (let row = 0, length = 0; row < rowCount; row++) {
    const first = length;
    for (let t = 0; t < terms.length; t++) {
      const { rows, sources, weights, starts: items } = terms[t];
      const { starts: oldStarts, columns: oldColumns, values: oldValues } = rows;
      for (let k = items ? items[row] : row, last = items ? items[row + 1] : row + 1; k < last; k++) {
        const source = sources[k];
        if (source < 0) continue;
        const weight = weights[k];
        for (let p = oldStarts[source], end = oldStarts[source + 1]; p < end; p++) {
          const column = oldColumns[p];
          const place = placeOf[column];
          const value = chain(weight, oldValues[p]);
          if (place >= first && place < length && columns[place] === column) values[place] += value;
          else {
            placeOf[column] = length;
            columns[length] = column;
            values[length++] = value;
          }
        }
      }
    }
    starts[row + 1] = length;
  }
  return result;
}
