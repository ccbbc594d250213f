import { type Migration, migrations } from '@app/migrations';
import { setTimeout as sleep } from 'node:timers/promises';
import { MigrationExecutor } from 'typeorm';
import { layOut } from '../cluster/layout';
import { isDistributed } from '../cluster/topology';
import { DatabaseUnavailable, sqlState } from '../errors';
import type { Sql } from '../statements/sql';
import { raiseFence } from './fence';
import { beginFill } from './fills';
import { buildIndex, createIndex } from './indexes';
import { asOnlyUpgrader, briefly, outwaitUsers, pauseWrites, tablesToLock } from './locks';
import { asOwner, inTransaction, type Owner, type Primary, readPending } from './owner';
import { extendServing, grantServing, mayServe, recordObjects, revokeBlanketGrants } from './privileges';
import { notGranted, NotMigrated, readSchemaState } from './schema';

export interface MigrateOptions {
  readonly servingRole?: string;
  /** Told what an upgrade is doing or waiting for, in a sentence. */
  readonly onProgress?: (message: string) => void;
  /** Called once, if the database will take a while to be ready. */
  readonly beforeWaiting?: () => Promise<void>;
}

const WAIT_MS = 100;
const LOCK_TAKEN = 'Another transaction holds a lock that the upgrade needs. It will try again.';
const NOT_ALLOWED = '42501';
/** No such column, table or function. */
const NOT_THERE_YET = ['42703', '42P01', '42883'];

/** What a server does at its start: as the owner it applies what is pending, and as another role it needs nothing to be. */
export async function prepareToServe(primary: Primary, sql: Sql, options: MigrateOptions = {}): Promise<void> {
  const { pending, owned } = await readSchemaState(sql);
  if (owned && pending.length > 0) await migrate(primary, options);
  else await checkMayServe(sql);
}

/** Changes nothing, and waits until another process has migrated the database and let this role serve it. */
export async function awaitMigration(sql: Sql, signal: AbortSignal, options: MigrateOptions): Promise<void> {
  for (let tries = 0; ; tries++) {
    try {
      return await checkMayServe(sql);
    } catch (error) {
      if (!(error instanceof NotMigrated || error instanceof DatabaseUnavailable)) throw error;
      if (tries === 0) await beginWaiting('Waiting for "credit-ledger migrate".', options);
      await sleep(WAIT_MS, undefined, { signal });
    }
  }
}

async function checkMayServe(sql: Sql): Promise<void> {
  const { pending, role, owned } = await readSchemaState(sql);
  const isRefused = (error: Error): false | Promise<never> => sqlState(error) !== NOT_ALLOWED && Promise.reject(error);
  if (pending.length > 0 || !(owned || (await mayServe(sql).catch(isRefused)))) throw notGranted(role);
}

/**
 * Applies what is pending, sets the privileges, and names the migrations applied. Of servers that start together, one
 * migrates and the others wait.
 */
export async function migrate(primary: Primary, options: MigrateOptions = {}): Promise<string[]> {
  const applied = await asOwner(primary, 'migrated', (owner) =>
    inTransaction(owner, () => migrateOffline(owner, options)),
  );
  if (applied) return applied;
  await beginWaiting('Upgrading the database, or waiting for the server that does.', options);
  return asOnlyUpgrader(primary, () => asOwner(primary, 'migrated', (owner) => upgrade(owner, options)));
}

async function beginWaiting(message: string, { beforeWaiting, onProgress }: MigrateOptions): Promise<void> {
  await beforeWaiting?.();
  onProgress?.(message);
}

/** A new database has no server yet, and one of the first release has had its servers stopped. Both take one step. */
async function migrateOffline(owner: Owner, { servingRole }: MigrateOptions): Promise<string[] | undefined> {
  const pending = await readPending(owner);
  if (pending.length > 0 && pending.length <= migrations.length) return undefined;

  if (pending.length > 0) await new MigrationExecutor(owner.runner.dataSource, owner.runner).executePendingMigrations();
  for (const migration of among(pending)) {
    const { preparation = [], indexes = [] } = migration;
    await runAll(owner, [...preparation, ...indexes.map((index) => createIndex(index)), ...blockingStep(migration)]);
  }
  await raiseFence(owner);
  await adoptNewObjects(owner, servingRole);
  return pending;
}

async function upgrade(owner: Owner, options: MigrateOptions): Promise<string[]> {
  const pending = await readPending(owner);
  // Another replica got here first. The serving role may still be this caller's to set.
  if (pending.length === 0) await inTransaction(owner, () => adoptNewObjects(owner, options.servingRole));
  for (const left = among(pending); left.length > 0;) {
    await block(owner, left.splice(0, await prepareAll(owner, left, options)).flatMap(blockingStep), options);
  }
  return pending;
}

async function block(owner: Owner, statements: string[], { servingRole, onProgress }: MigrateOptions): Promise<void> {
  const tables = await tablesToLock(owner, statements);
  const onWait = (pids: number[]): void =>
    onProgress?.(`Waiting for the transactions of PostgreSQL's processes ${pids.join(', ')} to end. Writes go on.`);
  const onRetry = (): Promise<void> => {
    onProgress?.(LOCK_TAKEN);
    return outwaitUsers(owner, tables, onWait);
  };
  onProgress?.('Pausing writes to change the tables.');
  await briefly(owner, onRetry, async () => {
    await pauseWrites(owner, tables);
    await runAll(owner, statements);
    await raiseFence(owner);
    await adoptNewObjects(owner, servingRole);
  });
  onProgress?.('The tables are changed. From now on, servers of an older release answer 503.');
}

/**
 * Does the first step of as many migrations as it can, and counts them. That is all of them, unless releases were
 * skipped and one needs what another's blocking step adds.
 */
async function prepareAll(owner: Owner, pending: readonly Migration[], options: MigrateOptions): Promise<number> {
  for (const [done, migration] of pending.entries()) {
    try {
      await prepare(owner, migration, options);
    } catch (error) {
      if (done > 0 && NOT_THERE_YET.includes(sqlState(error) ?? '')) return done;
      throw error;
    }
  }
  return pending.length;
}

async function prepare(owner: Owner, migration: Migration, options: MigrateOptions): Promise<void> {
  const { preparation = [], indexes = [] } = migration;
  const onRetry = (): void => options.onProgress?.(LOCK_TAKEN);
  for (const statement of preparation) {
    await briefly(owner, onRetry, () => owner.query(statement).then(() => adoptNewObjects(owner)));
  }
  for (const index of indexes) {
    options.onProgress?.(`Building the index ${index.name}.`);
    await buildIndex(owner, index);
  }
}

function blockingStep({ name, blocking, fills = [] }: Migration): string[] {
  return [
    ...blocking,
    ...fills.flatMap(beginFill),
    `INSERT INTO migrations (timestamp, name) VALUES (${name.slice(-13)}, '${name}')`,
  ];
}

/** Places what this transaction has created on a cluster's nodes, and sets who may use it. */
async function adoptNewObjects(tx: Sql, servingRole?: string): Promise<void> {
  await recordObjects(tx);
  if (await isDistributed(tx)) await layOut(tx);
  await revokeBlanketGrants(tx);
  await extendServing(tx);
  if (servingRole !== undefined) await grantServing(tx, servingRole);
}

function among(pending: readonly string[]): Migration[] {
  return migrations.filter(({ name }) => pending.includes(name));
}

async function runAll(tx: Sql, statements: readonly string[]): Promise<void> {
  for (const statement of statements) await tx.query(statement);
}
