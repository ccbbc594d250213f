import { setTimeout as sleep } from 'node:timers/promises';
import { sqlState } from '../errors';
import type { Sql } from '../statements/sql';
import { asOwner, inTransaction, type Owner, type Primary } from './owner';

/** Under PostgreSQL's deadlock_timeout of a second, so that in a deadlock the upgrade gives way, and no request fails. */
const LOCK_WAIT_MS = 900;
/** For a lock that a statement takes by itself, after those of the tables. */
const LATE_LOCK_WAIT_MS = 100;
/** Lets the writes that queued behind a failed attempt through. */
const RETRY_MS = 1_000;
const POLL_MS = 100;
const HEARTBEAT_MS = 10_000;

/** A lock's timeout, a statement's, and a deadlock. */
const NOT_LOCKED = ['55P03', '57014', '40P01'];

/**
 * Runs `work` while no other replica upgrades. A second connection holds the lock in a transaction, which a pooler
 * respects. The others poll for it, because building an index waits for every running statement, and so for theirs.
 */
export function asOnlyUpgrader<T>(primary: Primary, work: () => Promise<T>): Promise<T> {
  return asOwner(primary, 'migrated', async (holder) => {
    while (!(await tryUpgradeLock(holder))) await sleep(POLL_MS);
    // Should this machine vanish, the transaction's idle timeout frees the lock.
    const heartbeat = setInterval(() => void holder.query('SELECT').catch(() => undefined), HEARTBEAT_MS);
    try {
      return await work();
    } finally {
      clearInterval(heartbeat);
      await holder.query('ROLLBACK').catch(() => undefined);
    }
  });
}

async function tryUpgradeLock(holder: Sql): Promise<boolean> {
  await holder.query(`BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL idle_in_transaction_session_timeout = '1min'`);
  const [lock] = await holder.query<{ taken: boolean }>(
    `SELECT pg_try_advisory_xact_lock(hashtextextended('credit-ledger upgrade', 0)) AS taken`,
  );
  if (!lock?.taken) await holder.query('ROLLBACK');
  return lock?.taken === true;
}

/** One transaction in which no lock is awaited for long. It is tried again until it gets them all. */
export async function briefly(
  owner: Owner,
  onRetry: () => Promise<void> | void,
  work: () => Promise<void>,
): Promise<void> {
  for (;;) {
    try {
      return await inTransaction(owner, async () => {
        await owner.query(`SET LOCAL lock_timeout = ${LOCK_WAIT_MS}`);
        await work();
      });
    } catch (error) {
      if (!NOT_LOCKED.includes(sqlState(error) ?? '')) throw error;
      await Promise.all([onRetry(), sleep(RETRY_MS)]);
    }
  }
}

/** The tables that a blocking step needs for itself: `wallets`, and those that these statements alter. */
export async function tablesToLock(sql: Sql, statements: readonly string[]): Promise<string[]> {
  return [...new Set(['wallets', ...(await alteredTables(sql, statements))])];
}

/** Stops those who change plans, prices and keys, then the writers, then these tables' readers, in one wait for all. */
export async function pauseWrites(tx: Sql, tables: readonly string[]): Promise<void> {
  // This holds up no request. It outwaits autovacuum, which gives way only after deadlock_timeout.
  await tx.query(`SET LOCAL lock_timeout = '5s'; LOCK TABLE ${tables.join()} IN SHARE UPDATE EXCLUSIVE MODE`);

  const deadline = performance.now() + LOCK_WAIT_MS;
  for (const lock of [
    `SELECT pg_advisory_xact_lock(hashtextextended('credit-ledger changes', 0))`,
    'LOCK TABLE wallets IN EXCLUSIVE MODE',
    `LOCK TABLE ${tables.join()} IN ACCESS EXCLUSIVE MODE`,
  ]) {
    await tx.query(`SET LOCAL statement_timeout = ${Math.max(Math.floor(deadline - performance.now()), 1)}`);
    await tx.query(lock);
  }
  await tx.query(`SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = ${LATE_LOCK_WAIT_MS}`);
}

/**
 * Waits for the transactions that are using these tables now, and names their processes if it has to. Without this, a
 * backup that takes hours would have writes paused again every other second.
 */
export async function outwaitUsers(
  sql: Sql,
  tables: readonly string[],
  onWait: (pids: number[]) => void,
): Promise<void> {
  const readUsers = (among: string[] | null): Promise<{ id: string; pid: number }[]> =>
    sql.query(
      `SELECT DISTINCT virtualtransaction AS id, pid FROM pg_locks
       WHERE database = (SELECT oid FROM pg_database WHERE datname = current_database())
         AND relation = ANY ($1::regclass[]) AND mode <> 'ShareUpdateExclusiveLock'
         AND ($2::text[] IS NULL OR virtualtransaction = ANY ($2))`,
      [tables, among],
    );
  let users = await readUsers(null);
  for (let polls = 1; users.length > 0; polls++) {
    await sleep(POLL_MS);
    users = await readUsers(users.map(({ id }) => id));
    if (polls === RETRY_MS / POLL_MS && users.length > 0) onWait(users.map(({ pid }) => pid));
  }
}

/** Those that exist already, in the order of the statements. */
async function alteredTables(tx: Sql, statements: readonly string[]): Promise<string[]> {
  const names = statements.flatMap((text) => /^\s*(?:ALTER TABLE|DROP TABLE|DROP INDEX) (\w+)/m.exec(text)?.[1] ?? []);
  const tables = await tx.query<{ name: string }>(
    `SELECT coalesce(indrelid, to_regclass(name))::regclass::text AS name
     FROM unnest($1::text[]) WITH ORDINALITY AS named (name, place) LEFT JOIN pg_index ON indexrelid = to_regclass(name)
     WHERE to_regclass(name) IS NOT NULL ORDER BY place`,
    [names],
  );
  return tables.map(({ name }) => name);
}
