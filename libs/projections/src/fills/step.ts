import { insertAll, type Shards, type Sql, unfilledColumn } from '@app/database';
import { readStretches, type Stretch } from '@app/journal';
import { lockWallets } from '../wallets/lock';
import { type Fill, FILLS } from './list';

/** These bound how long a step keeps an account from its writers. */
const ACCOUNTS_A_STEP = 200;
const EVENTS_A_STEP = 1_000;

interface Unfilled {
  readonly account_id: string;
  /** The events up to this version are not counted yet. */
  readonly unfilled: number;
}

/**
 * Does one step of a fill in the caller's transaction. False if none is left, or another replica is at it. An account's
 * place moves with the figures, under its lock, so neither a crash nor a live write can have an event counted twice.
 */
export async function fillStep(tx: Sql, shards: Shards): Promise<boolean> {
  const [pending] = await tx.query<{ name: string; last_account: string | null }>(
    'SELECT name, last_account FROM fills ORDER BY name LIMIT 1 FOR UPDATE SKIP LOCKED',
  );
  // One that this release does not know belongs to a newer release, whose servers do it.
  const fill = FILLS.find(({ name }) => name === pending?.name);
  if (!pending || !fill) return false;

  const page = await tx.query<Unfilled>(
    `SELECT account_id, coalesce(${unfilledColumn(fill.name)}, version) AS unfilled FROM wallets
     WHERE $1::uuid IS NULL OR account_id > $1 ORDER BY account_id LIMIT ${ACCOUNTS_A_STEP}`,
    [pending.last_account],
  );
  const [accounts = []] = await shards.split(
    tx,
    page.filter(({ unfilled }) => unfilled > 0),
  );
  const [first, last] = [accounts[0], page.at(-1)];
  if (first) {
    const { key } = shards.known(first.account_id) ?? (await shards.find(first.account_id));
    const counted = await count(tx, fill, nextStretches(accounts), key);
    await tx.query('UPDATE fills SET events_done = events_done + $2 WHERE name = $1', [fill.name, counted]);
  } else if (last) await tx.query('UPDATE fills SET last_account = $2 WHERE name = $1', [fill.name, last.account_id]);
  else await tx.query('DELETE FROM fills WHERE name = $1', [fill.name]);
  return true;
}

/** Each account's newest events that are not counted, as far as a step has room. */
function nextStretches(accounts: readonly Unfilled[]): Stretch[] {
  let room = EVENTS_A_STEP;
  return accounts.flatMap(({ account_id, unfilled }) => {
    const taken = Math.min(unfilled, room);
    room -= taken;
    return taken > 0 ? [{ account_id, after: unfilled - taken, until: unfilled }] : [];
  });
}

async function count(tx: Sql, fill: Fill, stretches: readonly Stretch[], shardKey: string): Promise<number> {
  // Events never change, so they are read before any writer is kept waiting.
  const events = await readStretches(tx, stretches);
  const locked = await lockSome(
    tx,
    stretches.map(({ account_id }) => account_id),
  );
  const moved = await movePlaces(
    tx,
    unfilledColumn(fill.name),
    stretches.filter(({ account_id }) => locked.has(account_id)),
  );
  const counted = events.filter(({ account_id }) => moved.has(account_id));
  await insertAll(tx, fill.inserts(counted), shardKey);
  return counted.length;
}

/** Those that are free. If none is it waits for one, because a busy account may never be found free. */
async function lockSome(tx: Sql, ids: readonly string[]): Promise<ReadonlyMap<string, unknown>> {
  const { revisions } = await lockWallets(tx, ids, false);
  return revisions.size > 0 ? revisions : (await lockWallets(tx, ids.slice(0, 1), true)).revisions;
}

/** Returns the accounts whose place was still where it had been read. */
async function movePlaces(tx: Sql, column: string, stretches: readonly Stretch[]): Promise<Set<string>> {
  // Maps by account, since Citus 13.2 crashes on an array's subscript in a SET.
  const own = (map: string): string => `(${map}::jsonb ->> account_id::text)::bigint`;
  const mapOf = (end: 'after' | 'until'): string =>
    JSON.stringify(Object.fromEntries(stretches.map((stretch) => [stretch.account_id, stretch[end]])));
  const moved = await tx.query<{ account_id: string }>(
    `UPDATE wallets SET ${column} = ${own('$2')}
     WHERE account_id = ANY ($1::uuid[]) AND coalesce(${column}, version) = ${own('$3')} RETURNING account_id`,
    [stretches.map(({ account_id }) => account_id), mapOf('after'), mapOf('until')],
  );
  return new Set(moved.map(({ account_id }) => account_id));
}
