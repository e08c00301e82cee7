import { createCipheriv, createHash, type Cipher } from "node:crypto";

const ZEROS = Buffer.alloc(1 << 16);

/** The simulation's only source of chance: an AES-CTR keystream, so that one seed gives one run everywhere. */
export class Dice {
  readonly #stream: Cipher;
  #pool = Buffer.alloc(0);
  #used = 0;

  constructor(seed: number) {
    this.#stream = createCipheriv(
      "aes-256-ctr",
      createHash("sha256").update(String(seed)).digest(),
      Buffer.alloc(16),
    );
  }

  #take(length: number): number {
    if (this.#used + length > this.#pool.length) [this.#pool, this.#used] = [this.#stream.update(ZEROS), 0];
    return (this.#used += length) - length;
  }

  bytes(length: number): Buffer {
    const at = this.#take(length);
    return Buffer.from(this.#pool.subarray(at, at + length));
  }

  #fraction(): number {
    const at = this.#take(4);
    return this.#pool.readUInt32BE(at) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.#fraction() * limit);
  }

  chance(probability: number): boolean {
    return this.#fraction() < probability;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)] as T;
  }
}
