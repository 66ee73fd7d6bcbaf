/** At least this many of the last keys are remembered. */
const REMEMBERED = 50_000;
/** So many digits are a small integer to the engine. */
const MAX_DIGITS = 9;
const ZERO = 48;

/** For each stem, the numbers that have followed it, 32 to an entry. */
type Generation = Map<string, Map<number, number>>;

/**
 * The keys of the last events. A bus numbers its events, so a key is kept as
 * a stem and one bit: a set of all the texts would cost more than parsing them.
 */
export class SeenKeys {
  #recent: Generation = new Map();
  #older: Generation = new Map();
  #size = 0;
  /** The last key that was read, and its parts. The number is 0 where it ends in none. */
  #key = "";
  #stem = "";
  #number = 0;

  has(key: string): boolean {
    this.#read(key);
    return this.#isIn(this.#recent) || this.#isIn(this.#older);
  }

  add(key: string): void {
    this.#read(key);
    let words = this.#recent.get(this.#stem);
    if (words === undefined) this.#recent.set(this.#stem, words = new Map());
    const at = this.#number >> 5;
    words.set(at, (words.get(at) ?? 0) | 1 << this.#number);
    if (++this.#size < REMEMBERED) return;
    this.#older = this.#recent;
    this.#recent = new Map();
    this.#size = 0;
  }

  #isIn(generation: Generation): boolean {
    const word = generation.get(this.#stem)?.get(this.#number >> 5) ?? 0;
    return (word & 1 << this.#number) !== 0;
  }

  #read(key: string): void {
    if (key === this.#key) return;
    this.#key = key;
    const first = Math.max(key.length - MAX_DIGITS, 0);
    let [end, number] = [key.length, 0];
    for (let at = end - 1, scale = 1; at >= first; at--, scale *= 10) {
      const digit = key.charCodeAt(at) - ZERO;
      if (digit < 0 || digit > 9) break;
      // Leading zeros stay in the stem, so that no two keys have the same parts.
      if (digit > 0) end = at;
      number += digit * scale;
    }
    this.#number = number;
    // The last stem has its hash already.
    const stem = key.slice(0, end);
    if (stem !== this.#stem) this.#stem = stem;
  }
}
