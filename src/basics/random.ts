// Seeded random streams: the same keys give the same draws in every process.

function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return bits ^ (bits >>> 15);
}

/** Folds whole numbers into one unsigned 32-bit seed. */
export function seedOf(...keys: number[]): number {
  return keys.reduce((seed, key) => scramble((seed + 0x9e3779b9) ^ scramble(key | 0)), 0) >>> 0;
}

export class Random {
  /** A typed array keeps the counter unboxed in hot loops. */
  private readonly counter = new Int32Array(2);

  constructor(seed: number) {
    this.counter[0] = seed;
    this.counter[1] = scramble(seed + 1);
  }

  /** In [0, 1). */
  next(): number {
    this.counter[0] += 0x9e3779b9;
    return (scramble(this.counter[0] ^ this.counter[1]) >>> 0) / 2 ** 32;
  }

  below(limit: number): number {
    return (this.next() * limit) | 0;
  }

  pick<T>(items: ArrayLike<T>): T {
    return items[this.below(items.length)];
  }

  shuffle<T>(items: T[]): T[] {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      const item = items[i];
      items[i] = items[j];
      items[j] = item;
    }
    return items;
  }
}

/** The `n`th of a sequence of shares from 0 to 1 that stays evenly spread however far it is taken. It begins at a half. */
export const evenlySpread = (n: number): number => (0.5 + (n * (Math.sqrt(5) - 1)) / 2) % 1;
