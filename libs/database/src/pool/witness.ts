import { UserError } from '@app/settings';
import type { Sql } from '../statements/sql';

const HAS_STANDBY = `current_setting('synchronous_standby_names') <> ''`;

/**
 * An empty message in PostgreSQL's log, which needs no table, and so no other node of a cluster. It is in a block
 * because a plain SELECT needs the right to call the function even where its WHERE rules the call out.
 */
export const WITNESS = `DO $$ BEGIN
  IF ${HAS_STANDBY} THEN
    BEGIN
      PERFORM pg_logical_emit_message(true, 'credit-ledger', '');
    EXCEPTION WHEN insufficient_privilege THEN
      RAISE system_error USING MESSAGE = SQLERRM;
    END;
  END IF;
END $$`;

/** Refuses a role that lacks what it takes to wait for the synchronous standby, if there is one. */
export async function checkMayAwaitStandby(sql: Sql): Promise<void> {
  const missing = await sql.query<{ grant: string }>(
    `SELECT format('GRANT %s TO %I;', privilege, current_user) AS "grant" FROM (
       SELECT 'EXECUTE ON FUNCTION ' || oid::regprocedure AS privilege FROM pg_proc
       WHERE proname = 'pg_logical_emit_message' AND proargtypes[2] = 'text'::regtype
         AND NOT has_function_privilege(oid, 'EXECUTE')
       UNION ALL
       SELECT 'SELECT ON pg_stat_activity' WHERE NOT has_table_privilege('pg_stat_activity', 'SELECT')
     ) AS missing WHERE ${HAS_STANDBY}`,
  );
  if (missing.length === 0) return;
  const grants = missing.map(({ grant }) => grant).join(' ');
  throw new UserError(`To wait for the synchronous standby, the ledger's role needs more rights: ${grants}`);
}
