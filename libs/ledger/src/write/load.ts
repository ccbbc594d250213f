import type { Sql } from '@app/database';
import { type Instant, type Needs, needsOf, needsOfDue, priceNamedBy, refuse } from '@app/domain';
import { type IdempotencyKey, readEvents, readUsedKeys, type UsedKey } from '@app/journal';
import { lockWallets } from '@app/projections';
import { Logger } from '@nestjs/common';
import { type AccountCache, LARGE, type Snapshot } from './account-cache';
import { KnownFacts } from './known-facts';
import { loadFacts, Wanted } from './load-facts';
import { LockedAccount } from './locked-account';
import { register } from './profiles';
import { type AccountWork, isOpening, type Mode, type Outcome, type WorkResult } from './submission';

export interface Loaded {
  readonly now: Instant;
  /** For each of the group's accounts: the account, or else the result of its work, since none can be done. */
  readonly accounts: readonly (LockedAccount | WorkResult)[];
  readonly snapshots: () => Snapshot[];
}

/** An account whose commands name more facts than this is large. Only so many are loaded ahead. */
const MOST_FACTS = 5 * LARGE;

const EXISTS = refuse('account_exists', 'An account with this id or external_id already exists');
const logger = new Logger('Writer');

/** Locks the group's accounts, and reads all that deciding their commands will take. */
export async function load(tx: Sql, group: readonly AccountWork[], mode: Mode, cache: AccountCache): Promise<Loaded> {
  const existing = group.filter((work) => !isOpening(work.submissions[0])).map((work) => work.accountId);
  const catalogue = new KnownFacts();
  // They go out together and run in this order, so the keys are read with the locks held.
  const [{ now, revisions, xid }, usedKeys] = await Promise.all([
    lockWallets(tx, existing, mode !== 'shared'),
    readUsedKeys(tx, keysOf(group)),
    loadFacts(tx, pricesOf(group, catalogue)),
  ]);
  const stored = await cache.load(tx, revisions, mode === 'large');
  const registered = await register(tx, group, now);

  const accounts = group.map((work): LockedAccount | WorkResult => {
    const { accountId: id } = work;
    if (isOpening(work.submissions[0])) return registered.has(work) ? new LockedAccount(id, catalogue) : [EXISTS];
    const snapshot = stored.get(id);
    if (!snapshot) return mode !== 'shared' || revisions.has(id) ? damaged(work) : 'taken';
    return snapshot === 'large' ? snapshot : new LockedAccount(id, catalogue, snapshot);
  });
  const locked = accounts.filter((account) => account instanceof LockedAccount);
  await loadAnswers(tx, usedKeys, locked);

  // One fact may lead to another, as a refund's consumption does to the grants that it drew on.
  for (let wanted = new Wanted(); ; wanted = new Wanted()) {
    for (const [place, account] of accounts.entries()) {
      if (!(account instanceof LockedAccount)) continue;
      const needs = needsAhead(account, group[place] as AccountWork, now);
      if (needs.count > MOST_FACTS && mode !== 'large') accounts[place] = 'large';
      else for (const some of needs.all) wanted.add(account.id, account.facts, some);
    }
    if (wanted.isEmpty) break;
    await loadFacts(tx, wanted);
  }
  return { now, accounts, snapshots: () => locked.flatMap((account) => account.snapshot(xid) ?? []) };
}

function needsAhead(
  { account, facts }: LockedAccount,
  work: AccountWork,
  now: Instant,
): { all: Needs[]; count: number } {
  const all = account ? [needsOfDue(account, now)] : [];
  let count = 0;
  for (const { command } of work.submissions) {
    const needs = needsOf(command, account, facts);
    all.push(needs);
    count += (needs.grant?.length ?? 0) + (needs.event?.length ?? 0);
    if (count > MOST_FACTS) break;
  }
  return { all, count };
}

/** The prices that commands name depend on no account, so they can be read in the same round trip as the locks. */
function pricesOf(group: readonly AccountWork[], catalogue: KnownFacts): Wanted {
  const wanted = new Wanted();
  for (const { accountId, submissions } of group) {
    for (const { command } of submissions) {
      if ('price' in command) wanted.add(accountId, catalogue, { price: [priceNamedBy(command)] });
    }
  }
  return wanted;
}

function keysOf(group: readonly AccountWork[]): IdempotencyKey[] {
  const keys: IdempotencyKey[] = [];
  for (const { accountId, submissions } of group) {
    for (const { origin } of submissions) {
      const { idempotency_key, idempotency_space } = origin;
      if (idempotency_key === undefined || idempotency_space === undefined) continue;
      keys.push({ account_id: accountId, idempotency_key, idempotency_space });
    }
  }
  return keys;
}

/** Gives each account the events that answered its keys before. */
async function loadAnswers(tx: Sql, used: readonly UsedKey[], accounts: readonly LockedAccount[]): Promise<void> {
  if (used.length === 0) return;
  const byId = new Map(accounts.map((account) => [account.id, account]));
  const keys = used.filter(({ account_id }) => byId.has(account_id));
  const events = new Map((await readEvents(tx, keys)).map((event) => [`${event.account_id} ${event.version}`, event]));
  for (const key of keys) {
    const event = events.get(`${key.account_id} ${key.version}`);
    if (!event) throw new Error(`The event that answered an idempotency key of account ${key.account_id} is missing`);
    byId.get(key.account_id)?.noteAnswer(key, event);
  }
}

function damaged({ accountId, submissions }: AccountWork): Outcome[] {
  logger.error(`The read models of account ${accountId} are missing or do not add up. Run "credit-ledger rebuild".`);
  return submissions.map(() => refuse('unavailable', 'This account cannot be written to until the ledger is rebuilt'));
}
