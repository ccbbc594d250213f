import { insertion, type Pool, type Sql, type Statement } from '@app/database';
import { isRefusal, refuse } from '@app/domain';
import { readUsedKeys } from '@app/journal';
import { lockWallets } from '@app/projections';
import { Logger } from '@nestjs/common';
import { readPrices } from '../prices/versions';
import type { AccountCache, Snapshot } from './account-cache';
import { Bookkeeper } from './bookkeeper';
import { type Catalogue, Desk } from './desk';
import { keysOf, lookUp, lookUpAnswers, pricesOf } from './look-up';
import { register, updateProfile, writesProfile } from './profiles';
import { isOpening, type Outcome, type Turn } from './submission';

/**
 * An outcome for each of a turn's submissions. Or none was carried out, because the account is `taken` by another
 * transaction, or is still `behind` on what is due.
 */
export type TurnResult = readonly Outcome[] | 'taken' | 'behind';

interface Committed {
  readonly results: TurnResult[];
  readonly snapshots: Snapshot[];
}

const LOCK_TIMEOUT_MS = 500;
/** Lapses, expiries and refills in one transaction, shared out among its accounts, so that none makes it slow. */
const DUE_A_GROUP = 1_000;
const logger = new Logger('Writer');

/** One transaction for the commands of many accounts of one shard. Nothing is answered, or remembered, until it has committed. */
export async function commitGroup(
  pool: Pool,
  shardKey: string,
  cache: AccountCache,
  turns: readonly Turn[],
  waitForLocks: boolean,
): Promise<TurnResult[]> {
  const { results, snapshots } = await pool.pipelined((tx) => writeGroup(tx, shardKey, cache, turns, waitForLocks), {
    lockTimeoutMs: LOCK_TIMEOUT_MS,
  });
  for (const snapshot of snapshots) cache.keep(snapshot);
  return results;
}

async function writeGroup(
  tx: Sql,
  shardKey: string,
  cache: AccountCache,
  turns: readonly Turn[],
  wait: boolean,
): Promise<[Committed, Statement?]> {
  const existing = turns.filter((turn) => !isOpening(turn.submissions[0])).map((turn) => turn.accountId);
  // They go out together and run in this order, so the keys are read with the locks held.
  const [locks, usedKeys, prices] = await Promise.all([
    lockWallets(tx, existing, wait),
    readUsedKeys(tx, keysOf(turns)),
    readPrices(tx, pricesOf(turns)),
  ]);
  const loaded = await cache.load(tx, locks.revisions);
  const opened = await register(tx, turns, locks.now);

  const catalogue: Catalogue = { plans: new Map(), prices };
  const desks = new Map<string, Desk>();
  loaded.forEach((snapshot, id) => desks.set(id, new Desk(catalogue, snapshot)));
  for (const { accountId } of opened) desks.set(accountId, new Desk(catalogue));
  await lookUpAnswers(tx, usedKeys, desks);
  await lookUp(tx, turns, desks, catalogue, locks.now);

  const bookkeeper = new Bookkeeper(locks.now);
  const results = turns.map((turn): TurnResult => {
    const { accountId, submissions } = turn;
    if (isOpening(submissions[0]) && !opened.has(turn)) {
      return [refuse('account_exists', 'An account with this id or external_id already exists')];
    }
    const desk = desks.get(accountId);
    if (!desk) return wait || locks.revisions.has(accountId) ? damaged(turn) : 'taken';

    if (!bookkeeper.catchUp(desk, Math.ceil(DUE_A_GROUP / turns.length))) return 'behind';
    return bookkeeper.carryOut(turn, desk);
  });

  if (turns.some(writesProfile)) await updateProfiles(tx, turns, results);

  const snapshots: Snapshot[] = [];
  desks.forEach(({ account, hash }, id) => {
    const before = loaded.get(id);
    if (before?.hash === hash) snapshots.push(before);
    else if (account && hash) snapshots.push({ account, hash, xmin: locks.xid });
  });
  return [{ results, snapshots }, insertion(bookkeeper.inserts(), shardKey)];
}

async function updateProfiles(tx: Sql, turns: readonly Turn[], results: readonly TurnResult[]): Promise<void> {
  for (const [index, { accountId, submissions }] of turns.entries()) {
    const outcomes = results[index];
    if (typeof outcomes !== 'object') continue;
    for (const [place, { command, profile }] of submissions.entries()) {
      if (profile && command.type === 'change_terms' && !isRefusal(outcomes[place])) {
        await updateProfile(tx, accountId, profile);
      }
    }
  }
}

function damaged({ accountId, submissions }: Turn): Outcome[] {
  logger.error(`The read models of account ${accountId} are missing or do not add up. Run "credit-ledger rebuild".`);
  return submissions.map(() => refuse('unavailable', 'This account cannot be written to until the ledger is rebuilt'));
}
