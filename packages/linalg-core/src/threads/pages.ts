// The system maps a new array's pages only when they are first written, which for a large factorization is a tenth of the
// time. Only the calling thread can reach its arrays, so it writes to those pages while the workers compute.
import type { StridedMatrix } from "../storage.js";

const PAGE_BYTES = 4096;

export class PendingPages {
  private readonly targets: Iterator<void>[] = [];

  add(target: StridedMatrix): void {
    this.targets.push(touchPages(target));
  }

  /** Maps up to so many pages, and changes no element. */
  touch(pages: number): void {
    for (; pages > 0 && this.targets.length > 0; pages--) if (this.targets[0].next().done) this.targets.shift();
  }

  clear(): void {
    this.targets.length = 0;
  }
}

function* touchPages({ data, offset, rows, cols, rowStride, colStride }: StridedMatrix): Iterator<void> {
  if (rowStride !== 1 && colStride !== 1) return;
  const [length, lines, lineStride] = rowStride === 1 ? [rows, cols, colStride] : [cols, rows, rowStride];
  const size = data.BYTES_PER_ELEMENT;
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  let previous = -Infinity;
  for (let line = 0; line < lines; line++) {
    const start = (offset + line * lineStride) * size;
    for (let at = Math.max(start, previous + PAGE_BYTES); at < start + length * size; at += PAGE_BYTES) {
      // This is one write to the processor. A read and then a write would fault twice, and interrupt the other threads.
      Atomics.compareExchange(bytes, at, 0, 0);
      previous = at;
      yield;
    }
  }
}
