import type { Sql } from '@app/database';
import { type Account, Fundings, LiveGrants, OpenHolds, total } from '@app/domain';
import { readLiveGrants, readOpenHolds, readWallets, type Revision } from '@app/projections';
import { LRUCache } from 'lru-cache';

export interface Snapshot extends Revision {
  readonly account: Account;
}

/** An account with more grants, holds and shortfalls than this is large: one of its commands may take seconds. */
export const LARGE = 1_000;

/** In grants and holds, of some 400 bytes each. That is four accounts at both of their limits, or 20,000 small ones. */
const CAPACITY = 420_000;
const WALLET_SIZE = 20;

/**
 * Saves reading an account's grants and holds for every command. It decides nothing: a snapshot is used only while
 * the account's lock is held, and only if the locked row still has the snapshot's revision.
 */
export class AccountCache {
  private readonly snapshots = new LRUCache<string, Snapshot>({
    maxSize: CAPACITY,
    // One that is larger than the cache displaces all others, rather than being read again for each command.
    sizeCalculation: ({ account }) => Math.min(WALLET_SIZE + sizeOf(account), CAPACITY / 2),
  });

  /** As far as is known. */
  isLarge(id: string): boolean {
    const snapshot = this.snapshots.peek(id);
    return snapshot !== undefined && sizeOf(snapshot.account) > LARGE;
  }

  /** The locked accounts, but for any whose read models contradict each other. */
  async load(
    tx: Sql,
    revisions: ReadonlyMap<string, Revision>,
    mayBeLarge: boolean,
  ): Promise<Map<string, Snapshot | 'large'>> {
    const found = new Map<string, Snapshot | 'large'>();
    const missing: string[] = [];
    const unlessLarge = (snapshot: Snapshot): Snapshot | 'large' =>
      mayBeLarge || sizeOf(snapshot.account) <= LARGE ? snapshot : 'large';
    revisions.forEach(({ xmin, hash }, id) => {
      const snapshot = this.snapshots.get(id);
      if (snapshot?.xmin === xmin && snapshot.hash === hash) found.set(id, unlessLarge(snapshot));
      else missing.push(id);
    });
    if (missing.length === 0) return found;

    const most = mayBeLarge ? Number.MAX_SAFE_INTEGER : LARGE + 1;
    const [wallets, grants] = await Promise.all([readWallets(tx, missing), readLiveGrants(tx, missing, most)]);
    const holding = wallets.filter(({ wallet }) => wallet.held !== 0).map(({ wallet }) => wallet.id);
    const holds = await readOpenHolds(tx, holding, most);
    for (const { wallet, hash, shortfalls } of wallets) {
      const account = {
        ...wallet,
        grants: LiveGrants.NONE.with(grants.get(wallet.id) ?? []),
        holds: OpenHolds.NONE.with(holds.get(wallet.id) ?? []),
        shortfalls: Fundings.NONE.with(shortfalls),
      };
      const snapshot = unlessLarge({ account, hash, xmin: revisions.get(account.id)?.xmin ?? NaN });
      if (snapshot === 'large' || addsUp(account)) found.set(account.id, snapshot);
    }
    return found;
  }

  /** Only for what has been committed. */
  keep(snapshot: Snapshot): void {
    this.snapshots.set(snapshot.account.id, snapshot);
  }
}

function sizeOf({ grants, holds, shortfalls }: Account): number {
  return grants.size + holds.size + shortfalls.size;
}

/** Deciding on rows that were edited by hand would write the damage into the journal, where no rebuild can reach it. */
function addsUp(account: Account): boolean {
  const [grants, holds] = [account.grants.all(), [...account.holds.all()]];
  const inGrants = grants.reduce((sum, grant) => sum + BigInt(grant.remaining), 0n);
  const pinned = grants.reduce((sum, grant) => sum + grant.held, 0);
  return (
    BigInt(account.balance) === inGrants - BigInt(account.debt) &&
    account.held === total(holds) &&
    pinned === total(holds.flatMap((hold) => hold.pins))
  );
}
