import { deserialize, serialize } from 'node:v8';
import type { Archive } from './archive';

const IN_MEMORY = 25_000;

/**
 * A map of objects that are changed in place. Past a number of them, the small ones wait in the archive: an account's
 * book takes 2 KB, so 100,000 would take most of an audit's 300 MB.
 */
export class ArchivedObjects<T> {
  size = 0;
  private readonly inMemory = new Map<string, T>();
  private limit: number;

  /** What is not small stays in memory, because putting it away and fetching it would cost more than its events do. */
  constructor(
    private readonly archive: Archive,
    private readonly isSmall: (item: T) => boolean,
    private readonly room = IN_MEMORY,
  ) {
    this.limit = room;
  }

  /** Changes to the item count until another is fetched or added. */
  get(key: string): T | undefined {
    const found = this.inMemory.get(key);
    if (found) return found;
    const fetched = this.peek(key);
    return fetched && this.keep(key, fetched);
  }

  /** Only to read. It puts nothing away, so the item in hand can still be changed. */
  peek(key: string): T | undefined {
    const found = this.inMemory.get(key);
    const stored = found ? undefined : this.archive.get(key);
    return stored === undefined ? found : (deserialize(Buffer.from(stored, 'latin1')) as T);
  }

  add(key: string, item: T): T {
    this.size += 1;
    return this.keep(key, item);
  }

  private keep(key: string, item: T): T {
    if (this.inMemory.size >= this.limit) this.makeRoom();
    this.inMemory.set(key, item);
    return item;
  }

  /** Puts away the half that has been in memory longest. */
  private makeRoom(): void {
    let wanted = this.room / 2;
    for (const [key, item] of this.inMemory) {
      if (!this.isSmall(item)) continue;
      this.archive.set(key, serialize(item).toString('latin1'));
      this.inMemory.delete(key);
      if (--wanted <= 0) break;
    }
    this.limit = Math.max(this.room, this.inMemory.size + this.room / 2);
  }
}
