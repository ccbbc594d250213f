import type { Sql } from '../statements/sql';

/** What a session must be. A property that is left out may be either. */
export interface Target {
  readonly standby?: boolean;
  readonly readOnly?: boolean;
  /** Whether its commits must not be stuck behind others that the synchronous standby has left waiting. */
  readonly commits?: boolean;
}

export interface Session {
  /** A pooler such as PgBouncer moves a client between sessions. It shows by the process id that it makes up. */
  readonly pooled: boolean;
  readonly standby: boolean;
  readonly readOnly: boolean;
  readonly stuck: boolean;
}

export const NOT_THE_PRIMARY = 'its address leads to a standby, not to the primary';

/**
 * A backend that waits for the synchronous standby does not notice that its client has given up. If each such
 * connection were replaced, they would fill the server. Cancelling them would show readers what a failover then loses.
 */
const STUCK = `SELECT FROM pg_stat_activity
  WHERE wait_event = 'SyncRep' AND datname = current_database() AND query_start < clock_timestamp() - interval '4 s'`;

/** Looks at a new connection, and leaves it in a transaction: a pooler closes the session of one that is dropped so. */
export async function inspect(sql: Sql, processId: number | undefined, { commits }: Target): Promise<Session> {
  const [found] = await sql.query<Pick<Session, 'standby' | 'readOnly'> & { pid: number; waits: boolean }>(
    `BEGIN ISOLATION LEVEL READ COMMITTED;
     SELECT pg_backend_pid() AS pid, pg_is_in_recovery() AS standby,
       current_setting('transaction_read_only')::boolean AS "readOnly",
       current_setting('synchronous_standby_names') <> '' AS waits`,
  );
  if (!found) throw new Error('The database did not describe the session');
  const stuck = commits === true && found.waits && (await sql.query(STUCK)).length > 0;
  return { standby: found.standby, readOnly: found.readOnly, stuck, pooled: found.pid !== processId };
}

/** Why a session will not do, if it will not. */
export function objection(target: Target, session: Partial<Session>): string | undefined {
  const differs = (property: 'standby' | 'readOnly'): boolean =>
    target[property] !== undefined && session[property] === !target[property];

  if (differs('standby')) {
    return session.standby
      ? NOT_THE_PRIMARY
      : 'its address leads to the primary, and target_session_attrs asks for a standby';
  }
  if (differs('readOnly'))
    return `the session is ${session.readOnly ? '' : 'not '}read-only, against target_session_attrs`;
  return session.stuck ? 'commits are waiting for the synchronous standby' : undefined;
}
