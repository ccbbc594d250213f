import { randomInt } from 'node:crypto';
import { Tape } from './tape';

const IN_MEMORY = 8 * 2 ** 20;

/**
 * A map of texts that takes some 16 bytes of memory for each. A refund may name a consumption of years ago, so all are
 * kept, though hardly any is read again. No key may hold U+0000.
 */
export class Archive {
  private readonly tape: Tape;
  private readonly seed = randomInt(2 ** 31);
  /** Open addressing, with two numbers a slot: a key's hash, and its place on the tape or 0. */
  private slots = new Uint32Array(2 * 1024);
  private size = 0;

  constructor(inMemory = IN_MEMORY) {
    this.tape = new Tape(inMemory);
  }

  get(key: string): string | undefined {
    const place = this.slots[this.find(key, this.hashOf(key)) + 1];
    return place ? this.tape.read(place).slice(key.length + 1) : undefined;
  }

  /** Says whether the key is new. */
  set(key: string, value: string): boolean {
    const hash = this.hashOf(key);
    const slot = this.find(key, hash);
    const place = this.slots[slot + 1];
    const text = `${key}\0${value}`;
    this.slots[slot] = hash;
    this.slots[slot + 1] = place ? this.tape.replace(place, text) : this.tape.append(text);
    if (!place && ++this.size > this.slots.length * 0.375) this.grow();
    return !place;
  }

  close(): void {
    this.tape.close();
  }

  /** The key's slot, or else the empty one that it would take. */
  private find(key: string, hash: number): number {
    const { slots } = this;
    for (let slot = hash * 2; ; slot += 2) {
      slot &= slots.length - 1;
      const place = slots[slot + 1];
      if (!place || (slots[slot] === hash && this.tape.read(place).startsWith(`${key}\0`))) return slot;
    }
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Uint32Array(old.length * 2));
    for (let from = 0; from < old.length; from += 2) {
      const [hash = 0, place] = [old[from], old[from + 1]];
      if (!place) continue;
      let slot = (hash * 2) & (slots.length - 1);
      while (slots[slot + 1]) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = hash;
      slots[slot + 1] = place;
    }
  }

  /** FNV-1a, with its high bits folded into the low ones that choose the slot. */
  private hashOf(key: string): number {
    let hash = this.seed;
    for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193);
    return (hash ^ (hash >>> 15)) >>> 0;
  }
}
