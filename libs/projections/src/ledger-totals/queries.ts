import type { Sql } from '@app/database';
import { dayOf, type Instant } from '@app/domain';
import { lastInstant } from '../usage/part-days';

export interface LedgerAccountTotals {
  readonly name: string;
  readonly debits: bigint;
  readonly credits: bigint;
}

/**
 * The ledger accounts that credits have moved through, by name. With `asOf`, its day is taken whole, and what took
 * effect later that day is taken off again.
 */
export function readLedgerAccounts(sql: Sql, asOf?: Instant): Promise<LedgerAccountTotals[]> {
  return sql.query(
    `WITH moves AS (
       SELECT debit, credit, amount FROM ledger_postings WHERE day <= $1
       UNION ALL
       SELECT debit, credit, -abs(delta) FROM events
       WHERE $2::timestamptz < $3::timestamptz AND sequence IS NOT NULL
         AND ((due_at IS NULL AND recorded_at > $2 AND recorded_at <= $3) OR (due_at > $2 AND due_at <= $3))
     )
     SELECT (CASE WHEN starts_with(account, 'wallet') THEN 'wallets' ELSE account END) COLLATE "C" AS name,
       sum(debited) AS debits, sum(credited) AS credits
     FROM moves, LATERAL (VALUES (debit, amount, 0), (credit, 0, amount)) AS posting (account, debited, credited)
     GROUP BY 1 HAVING sum(debited) > 0 OR sum(credited) > 0 ORDER BY 1`,
    asOf ? [dayOf(asOf), asOf, lastInstant(dayOf(asOf))] : ['infinity', null, null],
  );
}
