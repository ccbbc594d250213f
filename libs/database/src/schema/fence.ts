import type { Sql } from '../statements/sql';
import { knownMigrations } from './schema';

/** What PostgreSQL tells a server whose release the schema has passed. */
export const SUPERSEDED = 'a newer release has upgraded the database, so this server must be replaced';

const KNOWN = knownMigrations().length;

/** True, or else the statement fails as unavailable. The planner works it out, so a kept plan pays nothing for it. */
export const FENCE = `require_schema(${KNOWN})`;

/** The ledger's time as `now`, for a FROM. Every command and every read of an account takes it, and so is fenced. */
export const CLOCK = `(SELECT now FROM ledger_time WHERE ${FENCE}) AS clock`;

/** For a transaction that queues or sends webhooks, which reads no clock. Their tables' triggers ask for this. */
export async function passFence(tx: Sql): Promise<void> {
  await tx.query(`SELECT set_config('credit_ledger.fenced', ${FENCE}::text, true)`);
}

/** From this transaction's commit on, only a server that knows every applied migration gets past the fence. */
export async function raiseFence(tx: Sql): Promise<void> {
  const { length: applied } = await tx.query('SELECT FROM migrations');
  await tx.query(`
    CREATE OR REPLACE FUNCTION require_schema(known integer) RETURNS boolean LANGUAGE sql STABLE PARALLEL SAFE
      RETURN CASE WHEN known >= ${applied} THEN true ELSE refuse_older_server() END`);
}
