import { offlineMigrations } from '@app/migrations';
import { UserError } from '@app/settings';
import type { QueryRunner } from 'typeorm';
import { FOR_CHANGING_TABLES } from '../cluster/layout';
import { sqlState, translate } from '../errors';
import { type Connection, Connections, type ConnectionsOptions } from '../pool/connections';
import type { Sql } from '../statements/sql';
import { readSchemaState, SCHEMA_OF_ITS_OWN } from './schema';

export type Primary = Pick<ConnectionsOptions, 'url' | 'env'>;

/** A connection of the ledger's owner. It has no deadline: its work takes as long as the tables need. */
export interface Owner extends Sql {
  readonly runner: QueryRunner;
  readonly client: Connection;
}

/** A table, a function or a type of that name exists. */
const NAME_TAKEN = ['42P07', '42723', '42710'];

/** Runs work on a connection of its own. `done` names the work in an error. */
export async function asOwner<T>({ url, env }: Primary, done: string, work: (owner: Owner) => Promise<T>): Promise<T> {
  const connections = new Connections({ name: 'migrations', url, env, size: 1, migrations: offlineMigrations });
  try {
    const runner = await connections.acquire();
    const client = (await runner.connect()) as Connection;
    const query = async <Row>(text: string, parameters?: readonly unknown[]): Promise<Row[]> =>
      [await client.query(text, parameters as unknown[])].flat().at(-1)?.rows as Row[];
    return await work({ runner, client, query }).finally(() => runner.release());
  } catch (error) {
    if (error instanceof UserError) throw error;
    const cause = translate((error as { driverError?: unknown }).driverError ?? error);
    const advice = NAME_TAKEN.includes(sqlState(cause) ?? '') ? ` ${SCHEMA_OF_ITS_OWN}` : '';
    throw new UserError(`The database could not be ${done}: ${cause.message}.${advice}`);
  } finally {
    await connections.close();
  }
}

/** One transaction that changes the schema, beside which no other such runs. */
export async function inTransaction<T>(owner: Owner, work: () => Promise<T>): Promise<T> {
  await owner.runner.startTransaction('READ COMMITTED');
  try {
    await owner.query(`
      SET LOCAL statement_timeout = 0;
      SET LOCAL lock_timeout = '10min';
      SET LOCAL idle_in_transaction_session_timeout = '1min';
      ${FOR_CHANGING_TABLES};
      SELECT pg_advisory_xact_lock(hashtextextended('credit-ledger migrations', 0))`);
    await readPending(owner);
    const result = await work();
    await owner.runner.commitTransaction();
    return result;
  } catch (error) {
    await owner.runner.rollbackTransaction().catch(() => undefined);
    throw error;
  }
}

export function changeSchema<T>(primary: Primary, done: string, work: (tx: Sql) => Promise<T>): Promise<T> {
  return asOwner(primary, done, (owner) => inTransaction(owner, () => work(owner)));
}

/** Ask under a lock, because the server ahead of this one may have been a newer release. */
export async function readPending(owner: Sql): Promise<string[]> {
  const { pending, role, owned } = await readSchemaState(owner);
  if (!owned) throw new UserError(`The role "${role}" does not own the ledger. Migrate with the owner's DATABASE_URL.`);
  return pending;
}
