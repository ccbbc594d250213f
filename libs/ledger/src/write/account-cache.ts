import type { Sql } from '@app/database';
import { type Account, total } from '@app/domain';
import { readLiveGrants, readOpenHolds, readWallets, type Revision } from '@app/projections';
import { LRUCache } from 'lru-cache';

export interface Snapshot extends Revision {
  readonly account: Account;
}

/** Accounts, grants and holds together. */
const CAPACITY = 40_000;

/**
 * Saves reading an account's grants and holds for every command. It decides nothing: a snapshot is used only while
 * the account's lock is held, and only if the locked row still has the snapshot's revision.
 */
export class AccountCache {
  private readonly snapshots = new LRUCache<string, Snapshot>({
    maxSize: CAPACITY,
    sizeCalculation: ({ account }) => 1 + account.grants.length + account.holds.length,
  });

  /** The locked accounts, but for any whose read models contradict each other. */
  async load(tx: Sql, revisions: ReadonlyMap<string, Revision>): Promise<Map<string, Snapshot>> {
    const found = new Map<string, Snapshot>();
    const missing: string[] = [];
    revisions.forEach(({ xmin, hash }, id) => {
      const snapshot = this.snapshots.get(id);
      if (snapshot?.xmin === xmin && snapshot.hash === hash) found.set(id, snapshot);
      else missing.push(id);
    });
    if (missing.length === 0) return found;

    const wallets = await readWallets(tx, missing);
    const grants = await readLiveGrants(tx, missing);
    const holding = wallets.filter(({ wallet }) => wallet.held !== 0).map(({ wallet }) => wallet.id);
    const holds = await readOpenHolds(tx, holding);
    for (const { wallet, hash } of wallets) {
      const account = { ...wallet, grants: grants.get(wallet.id) ?? [], holds: holds.get(wallet.id) ?? [] };
      if (addsUp(account)) found.set(account.id, { account, hash, xmin: revisions.get(account.id)?.xmin ?? NaN });
    }
    return found;
  }

  /** Only for what has been committed. */
  keep(snapshot: Snapshot): void {
    this.snapshots.set(snapshot.account.id, snapshot);
  }
}

/** Deciding on rows that were edited by hand would write the damage into the journal, where no rebuild can reach it. */
function addsUp({ balance, debt, held, grants, holds }: Account): boolean {
  const inGrants = grants.reduce((sum, grant) => sum + BigInt(grant.remaining), 0n);
  const pinned = grants.reduce((sum, grant) => sum + grant.held, 0);
  return (
    BigInt(balance) === inGrants - BigInt(debt) &&
    held === total(holds) &&
    pinned === total(holds.flatMap((hold) => hold.pins))
  );
}
