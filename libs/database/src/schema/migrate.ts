import { migrations } from '@app/migrations';
import { UserError } from '@app/settings';
import { MigrationExecutor, type QueryRunner } from 'typeorm';
import { FOR_CHANGING_TABLES, layOut } from '../cluster/layout';
import { isDistributed } from '../cluster/topology';
import { Connections, type ConnectionsOptions } from '../pool/connections';
import { sqlState, translate } from '../errors';
import { grantServing, mayServe, recordObjects, revokeBlanketGrants } from './privileges';
import { notGranted, readSchemaState, SCHEMA_OF_ITS_OWN } from './schema';
import type { Sql } from '../statements/sql';

type Primary = Pick<ConnectionsOptions, 'url' | 'env'>;

/** A table, a function or a type of that name exists. */
const NAME_TAKEN = ['42P07', '42723', '42710'];
const NOT_ALLOWED = '42501';

/** What a server does at its start: as the owner it applies what is pending, and as another role it needs nothing to be. */
export async function prepareToServe(primary: Primary, sql: Sql): Promise<void> {
  const { pending, role, owned } = await readSchemaState(sql);
  if (owned) {
    if (pending.length > 0) await migrate(primary);
    return;
  }
  const granted =
    pending.length === 0 &&
    (await mayServe(sql).catch((error: Error) => (sqlState(error) === NOT_ALLOWED ? false : Promise.reject(error))));
  if (!granted) throw notGranted(role);
}

/**
 * Applies what is pending and sets the privileges, all or nothing, and names the migrations applied. Of servers that
 * start together, one migrates and the others wait.
 */
export function migrate(primary: Primary, servingRole?: string): Promise<string[]> {
  return changeSchema(primary, 'migrated', async (tx, runner) => {
    const { pending } = await readSchemaState(tx);
    await new MigrationExecutor(runner.dataSource, runner).executePendingMigrations();
    await recordObjects(tx);
    if (await isDistributed(tx)) await layOut(tx);
    await revokeBlanketGrants(tx);
    if (servingRole !== undefined) await grantServing(tx, servingRole);
    return pending;
  });
}

/** One transaction of the ledger's owner, beside which no other such runs. `done` names the work in an error. */
export async function changeSchema<T>(
  { url, env }: Primary,
  done: string,
  work: (tx: Sql, runner: QueryRunner) => Promise<T>,
): Promise<T> {
  // A connection of its own, with no deadline: it takes as long as its tables need.
  const connections = new Connections({ name: 'migrations', url, env, size: 1, migrations });
  try {
    const runner = await connections.acquire();
    return await asOwner(runner, work).finally(() => runner.release());
  } catch (error) {
    if (error instanceof UserError) throw error;
    const cause = translate((error as { driverError?: unknown }).driverError ?? error);
    const advice = NAME_TAKEN.includes(sqlState(cause) ?? '') ? ` ${SCHEMA_OF_ITS_OWN}` : '';
    throw new UserError(`The database could not be ${done}: ${cause.message}.${advice}`);
  } finally {
    await connections.close();
  }
}

async function asOwner<T>(runner: QueryRunner, work: (tx: Sql, runner: QueryRunner) => Promise<T>): Promise<T> {
  const tx: Sql = { query: (text, parameters) => runner.query(text, parameters as unknown[]) };
  await runner.startTransaction('READ COMMITTED');
  await tx.query(`
    SET LOCAL statement_timeout = 0;
    SET LOCAL lock_timeout = '10min';
    SET LOCAL idle_in_transaction_session_timeout = '1min';
    ${FOR_CHANGING_TABLES};
    SELECT pg_advisory_xact_lock(hashtextextended('credit-ledger migrations', 0))`);
  // Asked under the lock, because the server ahead of us may have been a newer release.
  const { role, owned } = await readSchemaState(tx);
  if (!owned) throw new UserError(`The role "${role}" does not own the ledger. Migrate with the owner's DATABASE_URL.`);

  const result = await work(tx, runner);
  await runner.commitTransaction();
  return result;
}
