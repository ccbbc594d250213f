import { insertion, type Sql, type Statement } from '@app/database';
import type { AccountCache, Snapshot } from './account-cache';
import { decideWork } from './decide';
import { load } from './load';
import { PendingWrites } from './pending-writes';
import { updateProfiles } from './profiles';
import type { AccountWork, Mode, WorkResult } from './submission';

/** How long a transaction spends on deciding, shared out among its accounts. What is left goes into the next. */
const DECIDING_MS = 200;
/** An account may always take this long for each command, so that a batch is not cut up. */
const COMMAND_MS = 0.5;

export interface GroupSettings {
  readonly shardKey: string;
  readonly mode: Mode;
  readonly cache: AccountCache;
  readonly accountLimit: number;
}

export interface GroupResult {
  readonly results: WorkResult[];
  /** The accounts as they will stand if the transaction commits. */
  readonly snapshots: Snapshot[];
}

/** The one write: the commands of many accounts of one shard, in one transaction. It ends with the statement returned. */
export async function writeGroup(
  tx: Sql,
  group: readonly AccountWork[],
  { shardKey, mode, cache, accountLimit }: GroupSettings,
): Promise<[GroupResult, Statement?]> {
  const { now, accounts, snapshots } = await load(tx, group, mode, cache);

  const pending = new PendingWrites();
  const results: WorkResult[] = [];
  for (const [place, work] of group.entries()) {
    const locked = accounts[place] ?? 'taken';
    const mostMs = Math.max(DECIDING_MS / group.length, COMMAND_MS * work.submissions.length);
    const isLoaded = typeof locked === 'object' && 'facts' in locked;
    results.push(isLoaded ? await decideWork(work, locked, { tx, now, accountLimit, pending, mostMs }) : locked);
  }

  await updateProfiles(tx, group, results);
  return [{ results, snapshots: snapshots() }, insertion(pending.inserts(), shardKey)];
}
