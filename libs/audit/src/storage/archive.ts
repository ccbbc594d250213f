import { randomInt } from 'node:crypto';
import { TemporaryTexts } from './temporary-texts';

const IN_MEMORY = 8 * 2 ** 20;

/** One table would hold two copies of everything while it grew. These start at different sizes, so they grow in turn. */
const TABLES = 64;
const FULLEST = 0.8;
const GROWTH = 1.5;

/** Open addressing, with two numbers a slot: a key's hash, and the place of its text or 0. */
interface Table {
  slots: Uint32Array;
  size: number;
}

/**
 * A map of texts. It takes some 12 bytes of memory for each where a `Map` takes 400, which keeps an audit of millions
 * of events under 300 MB. No key may hold U+0000.
 */
export class Archive {
  private readonly texts: TemporaryTexts;
  private readonly seed = randomInt(2 ** 31);
  private readonly tables = Array.from({ length: TABLES }, (_, n): Table => {
    return { slots: new Uint32Array(2 * (16 + (n % 8))), size: 0 };
  });

  constructor(inMemory = IN_MEMORY) {
    this.texts = new TemporaryTexts(inMemory);
  }

  get(key: string): string | undefined {
    const hash = this.hashOf(key);
    const { slots } = this.tables[hash % TABLES] as Table;
    const place = slots[this.find(slots, key, hash) + 1];
    return place ? this.texts.read(place).slice(key.length + 1) : undefined;
  }

  /** Says whether the key is new. */
  set(key: string, value: string): boolean {
    const hash = this.hashOf(key);
    const table = this.tables[hash % TABLES] as Table;
    const { slots } = table;
    const slot = this.find(slots, key, hash);
    const place = slots[slot + 1];
    const text = `${key}\0${value}`;
    slots[slot] = hash;
    slots[slot + 1] = place ? this.texts.replace(place, text) : this.texts.append(text);
    if (!place && ++table.size > (FULLEST * slots.length) / 2) table.slots = grown(slots);
    return !place;
  }

  close(): void {
    this.texts.close();
  }

  /** The key's slot, or else the empty one that it would take. */
  private find(slots: Uint32Array, key: string, hash: number): number {
    for (let slot = firstSlot(slots, hash); ; slot = nextSlot(slots, slot)) {
      const place = slots[slot + 1];
      if (!place || (slots[slot] === hash && this.texts.read(place).startsWith(`${key}\0`))) return slot;
    }
  }

  /** FNV-1a, with its high bits folded into the low ones that choose the table. */
  private hashOf(key: string): number {
    let hash = this.seed;
    for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193);
    return (hash ^ (hash >>> 15)) >>> 0;
  }
}

function firstSlot(slots: Uint32Array, hash: number): number {
  return 2 * (Math.floor(hash / TABLES) % (slots.length / 2));
}

function nextSlot(slots: Uint32Array, slot: number): number {
  return slot + 2 === slots.length ? 0 : slot + 2;
}

function grown(old: Uint32Array): Uint32Array {
  const slots = new Uint32Array(2 * Math.ceil((GROWTH * old.length) / 2));
  for (let from = 0; from < old.length; from += 2) {
    const [hash = 0, place] = [old[from], old[from + 1]];
    if (!place) continue;
    let slot = firstSlot(slots, hash);
    while (slots[slot + 1]) slot = nextSlot(slots, slot);
    slots[slot] = hash;
    slots[slot + 1] = place;
  }
  return slots;
}
