import type { Row } from './rows/row';
import { Spool } from './spool';

/** A row as an earlier release read it, where that is not how it is read now. */
export interface EarlierRow {
  /** A total that was taken for an entry, or a row whose merged cells were taken for empty. */
  row: Row;
  /** For the latter: its index among the rows that are sent, and that of the last one above with no merged cell. */
  merged?: { index: number; anchor: number };
}

/** The rows of a file that may be in the ledger under other keys than they have now. They wait on disk. */
export class EarlierRows {
  private spool: Spool<EarlierRow> | undefined;
  private readonly byAccount = new Map<string, number[]>();

  get any(): boolean {
    return this.spool !== undefined;
  }

  add(earlier: EarlierRow): void {
    const { account } = earlier.row;
    const spool = (this.spool ??= new Spool());
    // The name is copied, because a slice of the file's text would keep that whole piece in memory.
    if (!this.byAccount.has(account)) this.byAccount.set(Buffer.from(account).toString(), []);
    this.byAccount.get(account)?.push(spool.length);
    spool.push(earlier);
  }

  accounts(): Iterable<string> {
    return this.byAccount.keys();
  }

  *of(account: string): Generator<EarlierRow> {
    for (const index of this.byAccount.get(account) ?? []) if (this.spool) yield this.spool.at(index);
  }

  close(): void {
    this.spool?.close();
  }
}
