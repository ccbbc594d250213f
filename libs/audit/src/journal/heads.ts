import { accountKey } from '../account-key';
import type { Head } from './check-event';

const HEAD_BYTES = 64;
const HEADS_A_PAGE = 4096;

/** The head of every account, packed into 64 bytes each: as objects, a million would take some 300 MB. */
export class Heads {
  private readonly slots = new Map<string, number>();
  private readonly pages: Buffer[] = [];

  get size(): number {
    return this.slots.size;
  }

  get(accountId: string): Head | undefined {
    const slot = this.slots.get(accountKey(accountId));
    return slot === undefined ? undefined : this.read(slot);
  }

  /** Replaces the account's head with what `next` makes of it. */
  advance(accountId: string, next: (head: Head | undefined) => Head): void {
    const key = accountKey(accountId);
    const slot = this.slots.get(key);
    const head = next(slot === undefined ? undefined : this.read(slot));
    this.write(slot ?? this.slots.size, head);
    if (slot === undefined) this.slots.set(key, this.slots.size);
  }

  private read(slot: number): Head {
    const [page, at] = this.locate(slot);
    return {
      version: page.readDoubleLE(at),
      recordedMs: page.readDoubleLE(at + 8),
      sequence: page.readDoubleLE(at + 16),
      balance: page.readDoubleLE(at + 24),
      hash: page.toString('hex', at + 32, at + HEAD_BYTES),
    };
  }

  private write(slot: number, head: Head): void {
    const [page, at] = this.locate(slot);
    page.writeDoubleLE(head.version, at);
    page.writeDoubleLE(head.recordedMs, at + 8);
    page.writeDoubleLE(head.sequence, at + 16);
    page.writeDoubleLE(head.balance, at + 24);
    page.write(head.hash, at + 32, 'hex');
  }

  private locate(slot: number): [page: Buffer, offset: number] {
    const page = (this.pages[Math.floor(slot / HEADS_A_PAGE)] ??= Buffer.alloc(HEADS_A_PAGE * HEAD_BYTES));
    return [page, (slot % HEADS_A_PAGE) * HEAD_BYTES];
  }
}
