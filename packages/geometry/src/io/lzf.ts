// Marc Lehmann's LZF format, in which PCD files are compressed. A first byte below 32 is followed by that many literal
// bytes plus one. Otherwise its top three bits are a length less two, which a further byte adds to if they are all set,
// and its low five bits with the next byte are the distance, less one, back to the bytes to repeat.

const LONGEST_RUN = 32;
const LONGEST_MATCH = 264;
const FARTHEST_MATCH = 8192;
const HASH_BITS = 14;
/** The longest match takes three bytes. */
export const GREATEST_LZF_RATIO = 88;

/** The unpacked bytes, or `undefined` unless they are well formed and exactly `length` many. */
export function decompressLzf(packed: Uint8Array, length: number): Uint8Array | undefined {
  const bytes = new Uint8Array(length);
  let written = 0;
  let at = 0;
  while (at < packed.length && written < length) {
    const first = packed[at++];
    if (first < LONGEST_RUN) {
      for (const end = at + first; at <= end; ) bytes[written++] = packed[at++];
      continue;
    }
    const count = (first >> 5) + 2 + (first >> 5 === 7 ? packed[at++] : 0);
    const back = 256 * (first & 31) + packed[at++] + 1;
    if (!(back <= written)) return undefined;
    for (const end = written + count; written < end; written++) bytes[written] = bytes[written - back];
  }
  return at === packed.length && written === length ? bytes : undefined;
}

/** Greedy: it takes the latest place at which the next three bytes had the same hash. */
export function compressLzf(bytes: Uint8Array): Uint8Array {
  const packed = new Uint8Array(bytes.length + Math.ceil(bytes.length / LONGEST_RUN) + 1);
  const latest = new Float64Array(2 ** HASH_BITS).fill(-Infinity);
  let written = 0;
  let pending = 0;
  const writeLiterals = (end: number): void => {
    while (pending < end) {
      const count = Math.min(LONGEST_RUN, end - pending);
      packed[written++] = count - 1;
      for (let i = 0; i < count; i++) packed[written++] = bytes[pending++];
    }
  };
  for (let at = 0; at + 2 < bytes.length; ) {
    const hash = Math.imul((bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2], 0x9e3779b1) >>> (32 - HASH_BITS);
    const back = at - latest[hash];
    latest[hash] = at;
    const most = back <= FARTHEST_MATCH ? Math.min(LONGEST_MATCH, bytes.length - at) : 0;
    let count = 0;
    while (count < most && bytes[at + count] === bytes[at + count - back]) count++;
    if (count < 3) {
      at++;
      continue;
    }
    writeLiterals(at);
    packed[written++] = (Math.min(count - 2, 7) << 5) | ((back - 1) >> 8);
    if (count >= 9) packed[written++] = count - 9;
    packed[written++] = back - 1;
    at += count;
    pending = at;
  }
  writeLiterals(bytes.length);
  return packed.subarray(0, written);
}
