// xoshiro128** (Blackman and Vigna, 2021), seeded through MurmurHash3's finalizer.
import { checkNumber, refuseValues } from "./fixed/checks.js";

function mix(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

/**
 * A seeded source of random numbers. A seed gives the same uniform numbers on every platform. Not for cryptography.
 *
 * @example
 * ```ts
 * import { Random } from "@orthant/linalg-core";
 *
 * const random = new Random(7);
 * console.log(random.uniform(-1, 1), random.normal(), random.integer(6));
 * ```
 * @category Random numbers
 */
export class Random {
  readonly #state = new Int32Array(4);

  /** @param seed Any safe integer. */
  constructor(seed: number) {
    if (!Number.isSafeInteger(seed)) refuseValues("Random", "an integer seed", seed);
    const high = Math.floor(seed / 2 ** 32);
    let word = seed | 0;
    for (let i = 0; i < 4; i++) {
      word = mix(word + 0x9e3779b9 + (i === 1 ? high : 0));
      this.#state[i] = word;
    }
  }

  #nextWord(): number {
    const s = this.#state;
    const scrambled = Math.imul(s[1], 5);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = (s[3] << 11) | (s[3] >>> 21);
    return Math.imul((scrambled << 7) | (scrambled >>> 25), 9) >>> 0;
  }

  /** A number from `min` up to `max`, with 53 random bits. */
  uniform(min = 0, max = 1): number {
    checkNumber("Random.uniform", min);
    checkNumber("Random.uniform", max);
    const fraction = ((this.#nextWord() >>> 5) * 2 ** 26 + (this.#nextWord() >>> 6)) / 2 ** 53;
    return min + (max - min) * fraction;
  }

  /** A normally distributed number, by the Box–Muller transform. */
  normal(mean = 0, standardDeviation = 1): number {
    checkNumber("Random.normal", mean);
    checkNumber("Random.normal", standardDeviation);
    const radius = Math.sqrt(-2 * Math.log(1 - this.uniform()));
    return mean + standardDeviation * radius * Math.cos(2 * Math.PI * this.uniform());
  }

  /** An integer from 0 to `count - 1`. */
  integer(count: number): number {
    if (!Number.isSafeInteger(count) || count < 1) refuseValues("Random.integer", "a positive integer count", count);
    return Math.floor(this.uniform() * count);
  }
}
