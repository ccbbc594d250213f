import { type Migration, migrations } from '@app/migrations';
import { MigrationExecutor } from 'typeorm';
import { layOut } from '../cluster/layout';
import { isDistributed } from '../cluster/topology';
import { sqlState } from '../errors';
import type { Sql } from '../statements/sql';
import { beginFill } from './fills';
import { buildIndex, createIndex } from './indexes';
import { asOnlyUpgrader, briefly, pauseWrites } from './locks';
import { asOwner, inTransaction, type Owner, type Primary, readPending } from './owner';
import { grantServing, mayServe, recordObjects, revokeBlanketGrants } from './privileges';
import { notGranted, readSchemaState } from './schema';

export interface MigrateOptions {
  readonly servingRole?: string;
  /** Told what an upgrade is doing or waiting for, in a sentence. */
  readonly onProgress?: (message: string) => void;
}

const NOT_ALLOWED = '42501';
/** No such column, table or function. */
const NOT_THERE_YET = ['42703', '42P01', '42883'];

/** What a server does at its start: as the owner it applies what is pending, and as another role it needs nothing to be. */
export async function prepareToServe(primary: Primary, sql: Sql, options: MigrateOptions = {}): Promise<void> {
  const { pending, role, owned } = await readSchemaState(sql);
  if (owned) {
    if (pending.length > 0) await migrate(primary, options);
    return;
  }
  const granted =
    pending.length === 0 &&
    (await mayServe(sql).catch((error: Error) => (sqlState(error) === NOT_ALLOWED ? false : Promise.reject(error))));
  if (!granted) throw notGranted(role);
}

/**
 * Applies what is pending, sets the privileges, and names the migrations applied. Of servers that start together, one
 * migrates and the others wait.
 */
export function migrate(primary: Primary, options: MigrateOptions = {}): Promise<string[]> {
  return asOwner(primary, 'migrated', async (owner) => {
    const applied = await inTransaction(owner, () => migrateOffline(owner, options));
    return applied ?? asOnlyUpgrader(primary, () => upgrade(owner, options));
  });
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
  await adoptNewObjects(owner, servingRole);
  return pending;
}

async function upgrade(owner: Owner, options: MigrateOptions): Promise<string[]> {
  const { servingRole, onProgress } = options;
  const pending = await readPending(owner);
  const left = among(pending);
  do {
    const statements = left.splice(0, await prepareAll(owner, left, options)).flatMap(blockingStep);
    if (statements.length > 0) onProgress?.('Pausing writes to change the tables.');
    await briefly(owner, retrying(options), async () => {
      if (statements.length > 0) await pauseWrites(owner, statements);
      await runAll(owner, statements);
      await adoptNewObjects(owner, servingRole);
    });
  } while (left.length > 0);
  return pending;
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

async function prepare(owner: Owner, { preparation, indexes = [] }: Migration, options: MigrateOptions): Promise<void> {
  if (preparation) {
    await briefly(owner, retrying(options), () => runAll(owner, preparation).then(() => adoptNewObjects(owner)));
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
  if (servingRole !== undefined) await grantServing(tx, servingRole);
}

function among(pending: readonly string[]): Migration[] {
  return migrations.filter(({ name }) => pending.includes(name));
}

function retrying({ onProgress }: MigrateOptions): () => void {
  return () => onProgress?.('Another transaction holds a lock that the upgrade needs. Trying again.');
}

async function runAll(tx: Sql, statements: readonly string[]): Promise<void> {
  for (const statement of statements) await tx.query(statement);
}
