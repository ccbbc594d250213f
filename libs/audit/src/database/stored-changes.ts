import type { Sql } from '@app/database';
import { type ChangesHead, readChanges } from '@app/journal';
import { ChangeLog } from '../changes/change-log';
import { Fault, shown } from '../fault';
import { CHUNK } from './cursor';

/** Checks the stored change log as an export's is checked. */
export async function readStoredChanges(tx: Sql, kept?: ChangesHead): Promise<ChangeLog> {
  const log = new ChangeLog(kept);
  for (;;) {
    const changes = await readChanges(tx, log.head.number, CHUNK);
    if (changes.length === 0) return log.finish();
    for (const change of changes) log.add(change);
  }
}

/** Each is a table that the ledger goes by, and what the log says it holds. Both give `subject` and then the terms. */
const LOGGED_TABLES = [
  {
    table: 'plan_versions',
    // Setting a sandbox's clock back takes its plans' times back too. That ends when the first account is opened.
    stored: `SELECT subject, monthly_credits::text, rollover_limit::text, is_pro::text,
               CASE WHEN (SELECT sandbox FROM ledger) AND changed_at <= (SELECT coalesce(min(created_at), 'infinity') FROM accounts)
                 THEN greatest(changed_at, recorded_at) ELSE changed_at END
             FROM (
               SELECT *, format('version %s of the plan %s', row_number() OVER (PARTITION BY code ORDER BY id), code) AS subject
               FROM plan_versions
             ) AS versions LEFT JOIN logged USING (subject)`,
    logged: `SELECT format('version %s of the plan %s', data ->> 'version', data ->> 'code' COLLATE "C") AS subject,
               data ->> 'monthly_credits', data ->> 'rollover_limit', data ->> 'is_pro', recorded_at
             FROM changes WHERE type = 'plan_set'`,
  },
  {
    table: 'price_versions',
    stored: `SELECT format('version %s of the price %s', version, name) AS subject, rates::jsonb FROM price_versions`,
    logged: `SELECT format('version %s of the price %s', data ->> 'version', data ->> 'name' COLLATE "C"), (data -> 'rates')::jsonb
             FROM changes WHERE type = 'price_set'`,
  },
  {
    table: 'api_keys',
    stored: `SELECT 'the key ' || id AS subject, name, to_jsonb(scopes), account_id::text, member_id::text, expires_at,
               revoked_at IS NOT NULL
             FROM api_keys`,
    logged: `SELECT 'the key ' || (data ->> 'id'), data ->> 'name', (data -> 'scopes')::jsonb, data ->> 'account_id',
               data ->> 'member_id', (data ->> 'expires_at')::timestamptz,
               data ->> 'id' IN (SELECT data ->> 'id' FROM changes WHERE type = 'key_revoked')
             FROM changes WHERE type = 'key_created'`,
  },
];

/** A row that was added, edited or removed by hand is a change that nobody answers for. */
export async function checkLoggedTables(tx: Sql): Promise<void> {
  for (const { table, stored, logged } of LOGGED_TABLES) {
    const [first] = await tx.query<{ subject: string }>(
      `WITH logged AS (${logged}), stored AS (${stored})
       SELECT subject FROM ((TABLE stored EXCEPT ALL TABLE logged) UNION ALL (TABLE logged EXCEPT ALL TABLE stored)) AS differing
       ORDER BY subject LIMIT 1`,
    );
    if (first) throw new Fault({}, `the table ${table} and the change log differ on ${shown(first.subject)}`);
  }
}
